PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
OLDEST = $(VENV)/oldest
TESTS ?= tests

.PHONY: demo test test-windows test-oldest lint bench validate docs notebooks

demo: $(VENV)/product
	$(BIN)/railload run beijing-guangzhou -o demo.h5 --report demo.html --force

test: $(VENV)/test
	$(BIN)/pytest -n auto --maxprocesses 4 $(TESTS)

# Every test keeps the file rules of Windows. Here they also do without fork.
test-windows: $(VENV)/test
	$(BIN)/pytest -n auto --maxprocesses 4 --no-fork $(TESTS)

# The run fills the cache: under the oldest numba, fresh and cached code differ in the last digit.
test-oldest: export NUMBA_CACHE_DIR = $(abspath $(OLDEST))/compiled
test-oldest: $(OLDEST)/installed
	$(OLDEST)/bin/railload run beijing-guangzhou -o $(OLDEST)/first.h5 --force > /dev/null
	$(OLDEST)/bin/pytest $(TESTS)

lint: $(VENV)/test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy -m docs.reference
	$(BIN)/lint-imports

bench: $(VENV)/bench
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.export_memory

validate: $(VENV)/bench $(VENV)/test
	$(BIN)/python -m benchmarks.validation

docs: $(VENV)/product
	$(BIN)/python -m docs.reference

notebooks: $(VENV)/test
	$(BIN)/python -m notebooks.refresh

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/test $(VENV)/bench: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$(@F)]"
	touch $@ $(VENV)/product

# Each dependency of the product, at the lowest version that pyproject.toml allows.
$(OLDEST)/installed: pyproject.toml
	$(PYTHON) -m venv $(OLDEST)
	sed -n '/^dependencies/,/^cluster/s/.*"\([a-z0-9]*\).*>=\(.*\)".*/\1==\2/p' $< > $(OLDEST)/bounds.txt
	$(OLDEST)/bin/python -m pip install --quiet --no-compile -c $(OLDEST)/bounds.txt --editable ".[test]"
	touch $@
