project('hering', meson_version: '>=1.1', default_options: ['optimization=2'])

py = import('python').find_installation(pure: false)

py.install_sources(
  'src/hering/__init__.py', 'src/hering/__main__.py', 'src/hering/py.typed',
  subdir: 'hering',
)
# The real folders, not the links in src/hering/, which git may not have made.
foreach folder : ['decks', 'harness', 'legacy', 'port', 'solver']
  skipped = ['__pycache__']
  foreach inner : [
    'api', 'bench', 'bench/mutation', 'cards', 'cli', 'compare', 'formats', 'formats/tables',
    'compare/engines', 'compare/suite', 'compare/printouts', 'compare/programs', 'compare/random', 'keypunch', 'render', 'running',
    'system', 'thesis', 'thesis/rebuild', 'thesis/reproduce',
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
