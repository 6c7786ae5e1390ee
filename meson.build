project('hering', meson_version: '>=1.2', default_options: ['optimization=2'])

py = import('python').find_installation(pure: false)

# Without compilers or Python's headers the package is pure Python, and fits any system.
wanted = get_option('legacy')
is_compiled = false
if add_languages('c', 'fortran', required: wanted, native: false)
  if meson.get_compiler('fortran').get_id() != 'gcc'
    assert(not wanted.enabled(), 'The legacy engine needs gfortran.')
  else
    is_compiled = py.dependency(required: wanted).found()
  endif
endif

py.install_sources(
  'src/hering/__init__.py', 'src/hering/__main__.py', 'src/hering/py.typed',
  subdir: 'hering',
  pure: not is_compiled,
)

contents = [py, files('tools/backend/contents.py')]
foreach folder : run_command(contents, check: true).stdout().split()
  litter = run_command(contents, folder, check: true).stdout().splitlines()
  install_subdir(
    folder,
    install_dir: py.get_install_dir(pure: not is_compiled) / 'hering',
    exclude_directories: litter,
    exclude_files: litter,
    install_tag: 'python-runtime',
  )
endforeach

if is_compiled
  subdir('legacy')
endif
