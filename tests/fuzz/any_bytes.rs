//! Run with the command in docs/architecture.md.
#![no_main]

#[path = "../support/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    invariants::hold_for(bytes);
    invariants::hold_for_hosts(bytes);
});
