PYTHON ?= python3
BIN := .venv/bin
# The install is editable, so only a change to the Fortran or the build needs a new one.
SOURCES := pyproject.toml meson.build meson.options $(wildcard backend/*.py legacy/*.f legacy/*.f90 \
	legacy/*.pyf legacy/*.flags) legacy/meson.build
# CI tests the pinned versions.
PIP := $(if $(CI),PIP_CONSTRAINT=constraints.txt) $(BIN)/pip install --quiet --disable-pip-version-check $(if $(CI),-Csetup-args=-Dlegacy=enabled)
REQUIRE_PYTHON := import sys; sys.version_info >= (3, 11) or sys.exit("hering needs Python 3.11 \
	or later, and this is Python %d.%d. Name another: make PYTHON=python3.11" % sys.version_info[:2])
# Python knows stale bytecode by its source's size and second, which a quick edit can keep.
BY_CONTENT := $(BIN)/python -m compileall -qf --invalidation-mode checked-hash port
QUICK := tests/port tests/harness/running tests/harness/cards --ignore tests/harness/cards/test_one_reading.py \
	$(addprefix tests/harness/compare/,printouts test_compare.py test_inventory.py test_locating.py)
FORTRAN := $(shell command -v gfortran)

.PHONY: reproduce test quick archive mutation random lint decks executable install develop compiler python

reproduce: install
	@$(BIN)/hering reproduce

# The tests fill the cores already, and threads of BLAS would only wait for each other.
test: .venv/tools install
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --dist worksteal

quick: .venv/tools install
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --dist worksteal -q $(QUICK)

archive: install
	$(BIN)/python archive/deposit.py dist

mutation: install
	$(BIN)/python -m tools.mutation --port tests/data/porter.c --search $(or $(SEARCH),0) \
		$(if $(CHOOSE),--choose $(CHOOSE),--write)

random: install
	$(BIN)/hering transcribe $(THESIS) -o .venv/listing.f
	$(BIN)/hering compare --random 100000 --against .venv/listing.f --exact

lint: .venv/tools install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy backend
	MYPYPATH=src $(BIN)/mypy archive
	PYTHONPATH=src $(BIN)/lint-imports --no-cache --no-logo
ifneq ($(or $(CI),$(shell command -v npm)),)
	npm install --silent --no-package-lock --no-audit --no-fund
	npm run --silent lint
else
	@echo "npm is missing, so the scripts of the keypunch page are not checked." >&2
endif

decks: .venv/tools install
	$(BIN)/hering rebuild decks

executable: compiler
	mkdir -p build
	gfortran @legacy/gfortran.flags legacy/*.f legacy/units.f90 -o build/hering1970

install: .venv/editable

develop: .venv/tools install

# Without a compiler the port still installs, except in CI.
compiler:
	@command -v gfortran >/dev/null || { \
		[ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null && echo "Installing gfortran" && \
		apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq gfortran >/dev/null; \
	} || { \
		if command -v brew >/dev/null; then how="brew install gcc"; \
		elif command -v dnf >/dev/null; then how="sudo dnf install gcc-gfortran"; \
		else how="sudo apt-get install gfortran"; fi; \
		echo "gfortran is missing, so only the Python port will run. To get it: $$how" >&2; \
		[ -z "$$CI" ]; \
	}

# A .venv that an older Python made is made again.
$(BIN)/pip: $(shell $(BIN)/python -c '$(REQUIRE_PYTHON)' 2>/dev/null || echo python)
	$(PYTHON) -m venv --clear .venv

python:
	@$(PYTHON) -c '$(REQUIRE_PYTHON)'

# A compiler that has come since the last install is a reason to install again.
.venv/editable: $(SOURCES) $(if $(and $(FORTRAN),$(wildcard .venv/editable)),$(if $(wildcard .venv/lib/*/*/_hering_program.*),,compiler)) | $(BIN)/pip compiler
	@echo "Installing hering into .venv" >&2
	@$(PIP) --editable . >&2
	@$(BY_CONTENT)
	@touch $@

# This installs the package too, so it comes first and saves a build.
.venv/tools: pyproject.toml constraints.txt | $(BIN)/pip compiler
	$(PIP) --editable '.[test,lint]'
	@$(BY_CONTENT)
	@touch $@ .venv/editable
