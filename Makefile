PYTHON ?= python3
BIN := .venv/bin
# make's own default for FC is f77.
COMPILER := $(if $(filter default undefined,$(origin FC)),gfortran,$(FC))
# The tests fill the cores already, and threads of BLAS would only wait for each other.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --dist worksteal
QUICK := tests/port tests/harness/running tests/harness/cards --ignore tests/harness/cards/test_one_reading.py \
	$(addprefix tests/harness/compare/,printouts test_compare.py test_inventory.py test_locating.py)

.PHONY: reproduce test test-builds test-long quick archive mutation statements random lint decks \
	executable install develop compiler

reproduce: install
	@$(BIN)/hering reproduce

test: develop
	$(PYTEST) -m "not builds"

# The tests that build something: installs in fresh environments, and mutants.
test-builds: develop
	$(PYTEST) -m builds

# Whole campaigns where the others run a sample, and property tests with a new seed.
test-long: develop
	$(PYTEST) --hypothesis-profile long

quick: develop
	$(PYTEST) -m "not builds" -q $(QUICK)

archive: install
	$(BIN)/python -m tools.archive.deposit dist

mutation: install
	$(BIN)/python -m tools.mutation --port tests/data/porter.c --search $(or $(SEARCH),0) \
		$(if $(CHOOSE),--choose $(CHOOSE),--write)

statements: install
	$(BIN)/python -m tools.mutation.statements

random: install
	$(BIN)/hering transcribe $(THESIS) -o .venv/listing.f
	$(BIN)/hering compare --random 100000 --against .venv/listing.f --exact

lint: develop
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy -p tools
	PYTHONPATH=src $(BIN)/lint-imports --no-cache --no-logo
ifneq ($(or $(CI),$(shell command -v npm)),)
	cd tools/javascript && npm install --silent --no-package-lock --no-audit --no-fund
	cd tools/javascript && npm run --silent lint
else
	@echo "npm is missing, so the scripts of the keypunch page are not checked." >&2
endif

decks: develop
	$(BIN)/hering rebuild decks

executable: compiler
	mkdir -p build
	$(COMPILER) @legacy/gfortran.flags legacy/*.f legacy/units.f90 -o build/hering1970

install: compiler
	@$(PYTHON) tools/environment.py

develop: compiler
	@$(PYTHON) tools/environment.py --tools

# Without a compiler everything but the compiled engine installs, except in CI.
compiler:
	@command -v $(firstword $(COMPILER)) >/dev/null || { \
		[ "$(COMPILER)" = gfortran ] && [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null && \
		echo "Installing gfortran" && \
		apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq gfortran >/dev/null; \
	} || { \
		if command -v brew >/dev/null; then how="brew install gcc"; \
		elif command -v dnf >/dev/null; then how="sudo dnf install gcc-gfortran"; \
		else how="sudo apt-get install gfortran"; fi; \
		echo "$(COMPILER) is missing, so the Fortran will run in the emulator. To get gfortran: $$how" >&2; \
		[ -z "$$CI" ]; \
	}
