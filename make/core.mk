# The Rust crate, the header and the C examples.

PACKAGES += g++ python3-venv valgrind
PYTHON_PACKAGES += ruff
LINTS += lint-rust lint-python
TESTS += test-rust test-header test-examples
.PHONY: lint-rust lint-python test-rust test-header test-examples conformance

lint-rust:
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --lib -- -D warnings
	$(CARGO) clippy --locked --all-targets --all-features -- -D warnings

PYTHON_PACKAGES += mypy numpy matplotlib
lint-python:
	$(PYTHON_BIN)/ruff check --no-cache .
	$(PYTHON_BIN)/ruff format --no-cache --check .
	$(PYTHON_BIN)/mypy --cache-dir $(BUILD)/mypy --strict --ignore-missing-imports $(wildcard benches/*.py docs/*/*.py)

test-rust:
	$(CARGO) test --locked --all-features

test-header:
	$(COMPILE_C) -fsyntax-only -x c include/rischan.h
	$(COMPILE_CXX) -fsyntax-only -x c++ include/rischan.h

VALGRIND := valgrind -q --error-exitcode=1 --leak-check=full --errors-for-leak-kinds=definite,indirect
EXAMPLES := link

test-examples: $(EXAMPLES:%=$(BUILD)/examples/c/%)
	$(VALGRIND) $(BUILD)/examples/c/link examples/scenarios/street.toml

# Compares with reference data, which is not part of the project: make conformance REFERENCE=folder
conformance:
	$(if $(REFERENCE),,$(error give the folder of the reference files as REFERENCE=folder))
	REFERENCE=$(abspath $(REFERENCE)) $(CARGO) test --locked --all-features --test conformance -- --nocapture
