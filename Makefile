# Needs Rust. Every target but `install` also needs Python 3.10 or later, and sets up .venv.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

# Folders are listed too, so that removing a file rebuilds the extension.
SOURCES := pyproject.toml Cargo.toml Cargo.lock $(shell find rust \( -name target -o -name __pycache__ \) -prune -o -print)

export PYO3_PYTHON := $(CURDIR)/$(BIN)/python

.PHONY: demo test lint fuzz bench microbench papers install clean
# The installs share one environment.
.NOTPARALLEL:

demo: $(VENV)/partita.stamp
	$(BIN)/python examples/demo.py

test: $(VENV)/partita.stamp $(VENV)/test.stamp
	cargo test --locked --workspace --exclude partita-python --exclude partita-microbench
	$(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/test.stamp
	@cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
	@cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy python fuzz

# For example: make fuzz FUZZ_SECONDS=60 TARGETS="graphs tables" JOBS=2
FUZZ_SECONDS ?= 300
JOBS ?= 1
fuzz: $(VENV)/fuzz.stamp
	$(BIN)/python -m fuzz --seconds $(FUZZ_SECONDS) --jobs $(JOBS) $(TARGETS)

bench: $(VENV)/partita.stamp $(VENV)/bench.stamp
	$(BIN)/python -m benches.race $(ARGS)

microbench: $(VENV)/partita.stamp $(VENV)/bench.stamp
	cargo bench --locked -p partita-microbench
	$(BIN)/python -m benches.engine.small_call

papers: $(VENV)/partita.stamp $(VENV)/test.stamp
	$(BIN)/python -m benches.classic $(ARGS)

# The C libraries alone. docs/c.md explains DESTDIR and REPLACE_METIS.
PREFIX ?= /usr/local
export PREFIX DESTDIR REPLACE_METIS
install:
	sh rust/capi/packaging/install.sh

clean:
	rm -rf $(VENV) target python/partita/_core.*.so python/partita/_native

$(VENV)/created.stamp:
	$(PYTHON) -m venv $(VENV)
	@touch $@

# An editable install: changes to the Python sources need no rebuild.
$(VENV)/partita.stamp: $(VENV)/created.stamp $(SOURCES)
	@echo "Building Partita. The first build takes a few minutes."
	$(INSTALL) --editable ".[mesh,plot]"
	@touch $@

$(VENV)/test.stamp: $(VENV)/created.stamp pyproject.toml
	$(INSTALL) --editable ".[test]"
	@touch $@

$(VENV)/bench.stamp: $(VENV)/created.stamp benches/requirements.txt
	$(INSTALL) --requirement benches/requirements.txt
	@touch $@

$(VENV)/fuzz.stamp: $(VENV)/created.stamp fuzz/requirements.txt
	$(INSTALL) --requirement fuzz/requirements.txt
	@touch $@
