PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n 4 --dist worksteal
INSTALLED := .venv/.installed
READY := .venv/.ready

.PHONY: demo test corpus lint wheels messages promises screenshot bench

demo: $(INSTALLED)
	$(BIN)/rendszo demo

# Compiling first spares each process that the tests start from doing it.
test: $(READY)
	$(BIN)/python -m compileall -q thesaurus authority tui
	$(PYTEST) -m "not corpus"

corpus: $(READY)
	$(PYTEST) -m corpus

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheels: $(INSTALLED)
	$(BIN)/python -m tests.wheels

# Lists new messages in the Hungarian catalogue, and compiles it.
messages: $(READY)
	$(BIN)/python -m tests.catalogue

# Adds what is new in the public interface to tests/promises.txt. It never removes a line.
promises: $(READY)
	$(BIN)/python -m tests.promises

screenshot: $(READY)
	$(BIN)/python docs/screenshot.py

bench: $(READY)
	$(BIN)/python -m benchmarks $(ARGS)

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e .
	touch $@

$(READY): $(INSTALLED)
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[dev]"
	touch $@
