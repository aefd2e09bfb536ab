#!/bin/sh
# Stands in for cargo in a clone of $CHECKOUT. Cargo would compile a clone anew, which takes minutes; so this checks
# that the clone has the same sources, and runs the same command in the checkout.
set -eu
for source in Cargo.toml Cargo.lock build.rs include src; do diff -r "$source" "$CHECKOUT/$source"; done
cd "$CHECKOUT"
exec cargo "$@"
