//! The committed header is the one that `build.rs` generates.

#[test]
fn the_committed_header_is_up_to_date() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/rischan.h"));
    assert!(include_str!("../include/rischan.h") == generated, "include/rischan.h is stale: run `make header`");
}
