! Only for the f2py module, which has no Fortran main program to pass the flags to the library.
subroutine prepare()
  use iso_c_binding, only: c_int
  implicit none
  interface
    subroutine set_options(count, options) bind(c, name="_gfortran_set_options")
      import c_int
      integer(c_int), value :: count
      integer(c_int) :: options(*)
    end subroutine
  end interface
  ! Any standard, no backtrace, and no sign on a zero.
  call set_options(5, [0, -1, 0, 0, 0])
end subroutine
