//! Feeds any bytes to the SMT-LIB front end.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    qasolve::fuzz_smtlib(bytes);
});
