# Every target installs what it needs. All use the release profile, because FLINT is compiled once
# for each profile.

CARGO_TARGET_DIR ?= target
export CARGO_TARGET_DIR
export PATH := $(PATH):$(HOME)/.cargo/bin
# FLINT's default, the exact processor, is not understood by every compiler.
export CFLAGS ?= -O2 -fPIC $(shell grep -qsw avx2 /proc/cpuinfo && echo -march=x86-64-v3)

FILE ?= complexes/sturmfels.json
BINARY = $(CARGO_TARGET_DIR)/release/rescomplex
TOOLS = $(CARGO_TARGET_DIR)/tools/bin
PEERS = $$(echo $(CARGO_TARGET_DIR)/tools/lib/python*/site-packages/sage_wheels/bin)
MACAULAY2 = $(PEERS)/M2

.PHONY: build run test bench compare applications growth record test-macaulay2

build:
	@scripts/setup.sh
	@cargo build --release --locked

run: build
	@$(BINARY) $(FILE)

test:
	scripts/setup.sh check
	cargo fmt --check
	cargo clippy --release --locked --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --release --locked --no-deps --lib
	$(TOOLS)/ruff check .
	$(TOOLS)/ruff format --check .
	$(TOOLS)/mypy --strict --no-warn-unused-ignores --no-site-packages data benches
	cargo test --release --locked

bench:
	scripts/setup.sh
	cargo bench --locked --bench stages

compare: build
	scripts/setup.sh peers
	$(TOOLS)/python benches/complexes.py $(MACAULAY2)
	$(TOOLS)/python benches/compare.py --rescomplex $(BINARY) --macaulay2 $(MACAULAY2) $(ARGS)

applications: build
	scripts/setup.sh peers
	$(TOOLS)/python benches/applications.py $(BINARY) --msolve $(PEERS)/msolve $(ARGS)

growth: build
	scripts/setup.sh peers
	$(TOOLS)/python benches/growth.py $(BINARY)

record:
	scripts/setup.sh peers
	$(TOOLS)/python data/record.py --macaulay2 $(MACAULAY2) $(ARGS)

test-macaulay2:
	scripts/setup.sh peers
	MACAULAY2=$(MACAULAY2) cargo test --release --locked --test suite -- --ignored macaulay2
