numpy_folders = run_command(
  py, '-c', 'import numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  check: true,
).stdout().strip().split('\n')

wrappers = custom_target(
  input: 'program.pyf',
  output: ['_hering_programmodule.c', '_hering_program-f2pywrappers.f'],
  command: [py, '-m', 'numpy.f2py', '@INPUT@', '--build-dir', '@OUTDIR@', '--quiet'],
)
fortran_object = configure_file(
  input: numpy_folders[1] / 'fortranobject.c', output: 'fortranobject.c', copy: true,
)

# It stands beside the package, so that the package can be imported from a checkout.
py.extension_module(
  '_hering_program',
  wrappers, fortran_object,
  'ahead.f', 'cards.f', 'links.f', 'pages.f', 'savings.f', 'search.f', 'steps.f', 'trucks.f',
  'work.f', 'units.f90', 'options.f90',
  c_args: ['-I' + numpy_folders[0], '-I' + numpy_folders[1]],
  # They come after the user's own flags, and so win.
  fortran_args: import('fs').read('gfortran.flags').split() + ['-fno-semantic-interposition'],
  link_language: 'fortran',
  install: true,
)

# By this the engine notices that its sources have changed.
configure_file(
  output: '_hering_program.sha256',
  command: [py, files('build_digest.py')],
  capture: true,
  install_dir: py.get_install_dir(),
  install_tag: 'python-runtime',
)
