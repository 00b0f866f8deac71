//! A use of each public item that `cipherpress-iblt` gained in 0.1.1.
//!
//! Generated once from the rustdoc of that release, and never edited: if this file stops compiling,
//! so does a program of some user, and the library is what must change.

use crate::checks::is_from;

fn construct_decode_error_out_of_memory(
    field: cipherpress_limits::OutOfMemory,
) -> cipherpress_iblt::DecodeError {
    cipherpress_iblt::DecodeError::OutOfMemory(field)
}

fn match_decode_error(this: cipherpress_iblt::DecodeError) {
    match this {
        cipherpress_iblt::DecodeError::OutOfMemory(field) => {
            let _: cipherpress_limits::OutOfMemory = field;
        }
        _ => {}
    }
}

fn decode_error_traits() {
    is_from::<cipherpress_iblt::DecodeError, cipherpress_limits::OutOfMemory>();
}

fn construct_sketch_error_out_of_memory(
    field: cipherpress_limits::OutOfMemory,
) -> cipherpress_iblt::sketch::Error {
    cipherpress_iblt::sketch::Error::OutOfMemory(field)
}

fn match_sketch_error(this: cipherpress_iblt::sketch::Error) {
    match this {
        cipherpress_iblt::sketch::Error::OutOfMemory(field) => {
            let _: cipherpress_limits::OutOfMemory = field;
        }
        _ => {}
    }
}

fn sketch_error_traits() {
    is_from::<cipherpress_iblt::sketch::Error, cipherpress_limits::OutOfMemory>();
}
