#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| lrx::invariants::rare_bitmap(data));
