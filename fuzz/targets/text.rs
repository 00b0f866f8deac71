//! Keys and vectors in JSON, in any text encoding.
#![no_main]

use cipherpress_stored_tests::targets::accepts;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    accepts("json", bytes);
    accepts("jsonl", bytes);
});
