PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
# The tests already run in parallel, and their matrices are small. They start many processes, which should not
# each compile the project again. tests/conftest.py chooses the order of the files.
PYTEST := OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/pytest --dist loadfile --no-loadscope-reorder

.PHONY: run test test-all lint

run: .venv/installed
	$(BIN)/holdfast serve --demo $(if $(PORT),--port $(PORT))

test: .venv/installed-test
	$(PYTEST) --numprocesses 2 -m "not slow" $(TESTS)

# The slow tests spend much of their time waiting, so a third worker keeps two cores busy.
test-all: .venv/installed-test
	$(PYTEST) --numprocesses 3 $(TESTS)

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	HOLDFAST_DATA_DIR=.mypy_cache/data $(BIN)/mypy api assessment config inventory workers

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("Holdfast needs Python 3.11 or later: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv; the first time takes a minute or two."
	$(INSTALL) --editable .
	touch $@

.venv/installed-%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[$*]'
	touch $@ .venv/installed
