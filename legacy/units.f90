! This modern file does for units 1 and 3 what job control did in 1970.

! Both files hold lines. The cards must be padded, or BLANK='ZERO' misses their last field.
subroutine attach(cards, printer, ierr)
  implicit none
  character(*), intent(in) :: cards, printer
  integer, intent(out) :: ierr
  open (1, file=cards, status='old', action='read', blank='zero', iostat=ierr)
  if (ierr == 0) open (3, file=printer, status='replace', action='write', iostat=ierr)
end subroutine

subroutine detach()
  implicit none
  integer :: ignored
  close (1, iostat=ignored)
  close (3, iostat=ignored)
end subroutine

! The executable reads fort.1 and writes fort.3. An argument of 2 drops the third decision.
subroutine batch(ndec)
  implicit none
  integer, intent(out) :: ndec
  integer :: ierr
  character(8) :: argument
  call get_command_argument(1, argument)
  ndec = merge(2, 3, argument == '2')
  call attach('fort.1', 'fort.3', ierr)
  if (ierr /= 0) stop 2
end subroutine
