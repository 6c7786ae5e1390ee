project('hering', meson_version: '>=1.1', default_options: ['optimization=2'])

py = import('python').find_installation(pure: false)

py.install_sources(
  'harness/root/__init__.py', 'harness/root/__main__.py', 'harness/root/py.typed',
  subdir: 'hering',
)
foreach folder : ['decks', 'harness', 'legacy', 'port']
  skipped = ['__pycache__', 'root']
  foreach inner : [
    'bench', 'cards', 'cli', 'compare', 'extended', 'formats', 'formats/tables', 'render',
    'running', 'thesis',
  ]
    skipped += inner / '__pycache__'
  endforeach
  install_subdir(
    folder,
    install_dir: py.get_install_dir() / 'hering',
    exclude_directories: skipped,
    exclude_files: ['meson.build'],
    install_tag: 'python-runtime',
  )
endforeach

# Without compilers or Python's headers the package installs with the port alone.
wanted = get_option('legacy')
if add_languages('c', 'fortran', required: wanted, native: false)
  if meson.get_compiler('fortran').get_id() != 'gcc'
    assert(not wanted.enabled(), 'The legacy engine needs gfortran.')
  elif py.dependency(required: wanted).found()
    subdir('legacy')
  endif
endif
