#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| lrx::oracle::encoder(data, data.len() as u8));
