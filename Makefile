# Every target installs what it needs. docs/architecture.md lists them.

CARGO_TARGET_DIR ?= target
export CARGO_TARGET_DIR
export PATH := $(PATH):$(HOME)/.cargo/bin
export MATURIN_NO_MISSING_BUILD_BACKEND_WARNING = 1

# FLINT=system, conda or source names the first kind of FLINT to try. Who gives FEATURES chooses by those instead.
ifneq ($(origin FEATURES),undefined)
FLINT = source
endif
export FLINT

CARGO = scripts/with-flint.sh cargo
BUILD = --release --locked $(FEATURES)

# `make run FILE=…` prints a resultant, and `make run` alone solves a small problem.
EXAMPLE = data/problems/arm.txt
BINARY = $(CARGO_TARGET_DIR)/release/rescomplex
VENV = $(abspath $(CARGO_TARGET_DIR))/tools
TOOLS = $(VENV)/bin
MACAULAY2 = $$(echo $(VENV)/lib/python*/site-packages/sage_wheels/bin)/M2
WITH_TOOLS = VIRTUAL_ENV=$(VENV) PATH="$(TOOLS):$$PATH" env -u CONDA_PREFIX

.PHONY: build run install wheel develop test quick lint test-long test-macaulay2 test-install test-portable test-arm
.PHONY: speed bench compare applications roots eliminants growth python-bench record record-singular

build:
	@scripts/setup.sh
	@$(CARGO) build $(BUILD)

run: build
ifdef FILE
	@$(BINARY) $(FILE)
else
	@cat $(EXAMPLE)
	@echo
	@$(BINARY) solve $(EXAMPLE) --digits 6
endif

install: build
	@scripts/install.sh $(FEATURES)

wheel:
	@scripts/setup.sh wheel
	@scripts/wheel.sh

# Puts the Python package of this checkout into the tools' environment. Cargo goes first, so that a
# FLINT from source is compiled for this processor, and not with the wheel's flags.
develop:
	scripts/setup.sh check
	$(CARGO) build $(BUILD)
	$(WITH_TOOLS) scripts/with-flint.sh maturin develop --profile release $(FEATURES)

test: lint
	$(CARGO) test $(BUILD)
	for name in eliminant resultant roots; do "$(CARGO_TARGET_DIR)/release/examples/$$name"; done | diff examples/output.txt -
	$(TOOLS)/pytest

# The Rust tests but those in comments, or those whose names contain ARGS. Only what has changed is compiled again.
quick:
	@scripts/setup.sh
	$(CARGO) test $(BUILD) --lib --test suite -- $(ARGS)

lint: develop
	cargo fmt --all --check
	PYO3_PYTHON=$(TOOLS)/python $(CARGO) clippy $(BUILD) --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc $(BUILD) --no-deps --lib
	$(TOOLS)/ruff check .
	$(TOOLS)/ruff format --check .
	$(TOOLS)/mypy
	$(TOOLS)/python -m mypy.stubtest --mypy-config-file pyproject.toml rescomplex._core

test-macaulay2:
	scripts/setup.sh macaulay2
	MACAULAY2=$(MACAULAY2) $(CARGO) test $(BUILD) --test suite -- --ignored macaulay2

# The random tests with a fresh SEED and TIMES as many cases, and with fresh answers of Singular.
SEED := $(shell date +%s)
TIMES = 20
RECORDS = $(abspath $(CARGO_TARGET_DIR))/records
test-long:
	$(MAKE) record-singular ARGS="--seed $(SEED) --into '$(RECORDS)'"
	TEST_SEED=$(SEED) TEST_TIMES=$(TIMES) TEST_RECORDS='$(RECORDS)' FUZZ_SEED=$(SEED) $(MAKE) quick

test-install: wheel
	scripts/setup.sh install
	scripts/check-install.sh $(ARGS)

# The unit tests without the x86 kernels, and a check for ARM. Their own code is not optimised, which would take minutes.
test-portable:
	scripts/setup.sh
	$(CARGO) test $(BUILD) --features portable-kernels --config profile.release.package.rescomplex.opt-level=0 --lib
	scripts/check-portable.sh

test-arm:
	scripts/setup.sh install
	scripts/check-arm.sh $(ARGS)

# Measures the tables of docs/speed.md, all or those that ARGS names, and writes them there. After `--print` it only
# prints them, and the rest of ARGS goes to the script of the last.
speed: build
	scripts/setup.sh python
	$(TOOLS)/python benches/tables.py $(BINARY) $(ARGS)

# Other names for some of them.
bench: TABLES = stages
compare: TABLES = complexes compare
python-bench: TABLES = conversion cluster
bench compare python-bench applications roots eliminants growth: build
	scripts/setup.sh python
	$(TOOLS)/python benches/tables.py $(BINARY) $(or $(TABLES),$@) --print $(ARGS)

record:
	scripts/setup.sh macaulay2
	$(TOOLS)/python data/record.py --macaulay2 $(MACAULAY2) $(ARGS)

record-singular:
	scripts/setup.sh singular
	for kind in roots components eliminants discriminants; do $(TOOLS)/python data/record_$$kind.py $(ARGS) || exit; done
