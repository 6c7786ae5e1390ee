PYTHON ?= python3
BIN := .venv/bin
SOURCES := pyproject.toml meson.build meson.options \
	$(shell find decks harness legacy port -type f -not -path '*/__pycache__/*')
FORTRAN := $(shell command -v gfortran)

.PHONY: reproduce test lint decks executable install compiler

reproduce: install
	@$(BIN)/hering reproduce

test: install .venv/tools
	$(BIN)/pytest -n auto --dist worksteal

# mypy needs the four folders under one name.
lint: install .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/typed && mkdir -p build/typed/hering
	cd build/typed/hering && ln -s ../../../decks ../../../harness ../../../legacy ../../../port \
		../../../harness/root/__*.py .
	cd build/typed && ../../$(BIN)/mypy --config-file ../../pyproject.toml -p hering

decks: install .venv/tools
	$(BIN)/hering rebuild decks

executable: compiler
	mkdir -p build
	gfortran -std=legacy -w -O2 -ffp-contract=off -fno-sign-zero legacy/*.f legacy/units.f90 \
		-o build/hering1970

install: .venv/hering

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

$(BIN)/pip:
	$(PYTHON) -m venv .venv

# A compiler that has come since the last install is a reason to install again.
.venv/hering: $(SOURCES) $(if $(FORTRAN),$(if $(wildcard .venv/lib/*/*/hering/legacy/_program*),,compiler)) | compiler $(BIN)/pip
	@echo "Installing hering into .venv" >&2
	@$(BIN)/pip install --quiet --disable-pip-version-check . $(if $(CI),-Csetup-args=-Dlegacy=enabled) >&2
	@touch $@

.venv/tools: pyproject.toml | .venv/hering
	$(BIN)/pip install --quiet --disable-pip-version-check '.[test,lint]'
	@touch $@
