#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| lrx::invariants::release_rates(data));
