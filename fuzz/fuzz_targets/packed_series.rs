#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| lrx::app::invariants::packed_series(data));
