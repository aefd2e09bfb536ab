# The rischan command, system-level tests and the 3GPP calibration.

COMMAND := $(LIBRARY_DIR)/rischan
.PHONY: command

# This reuses the library that `library` built.
command: library
	$(CARGO) build --release --locked

$(COMMAND): command ;
