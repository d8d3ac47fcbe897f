//! Feeds any bytes to the {log} front end.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    qasolve::fuzz_setlog(bytes);
});
