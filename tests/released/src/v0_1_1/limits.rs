//! A use of each public item that `cipherpress-limits` gained in 0.1.1.
//!
//! Generated once from the rustdoc of that release, and never edited: if this file stops compiling,
//! so does a program of some user, and the library is what must change.

use crate::checks::{
    is_clone, is_debug, is_display, is_eq, is_error, is_partial_eq, is_ref_unwind_safe, is_send,
    is_sync, is_unpin, is_unwind_safe, same_type,
};

fn out_of_memory_bytes(this: &cipherpress_limits::OutOfMemory) -> u64 {
    cipherpress_limits::OutOfMemory::bytes(this)
}

fn out_of_memory_traits() {
    is_send::<cipherpress_limits::OutOfMemory>();
    is_sync::<cipherpress_limits::OutOfMemory>();
    is_unpin::<cipherpress_limits::OutOfMemory>();
    is_unwind_safe::<cipherpress_limits::OutOfMemory>();
    is_ref_unwind_safe::<cipherpress_limits::OutOfMemory>();
    is_clone::<cipherpress_limits::OutOfMemory>();
    is_debug::<cipherpress_limits::OutOfMemory>();
    is_display::<cipherpress_limits::OutOfMemory>();
    is_error::<cipherpress_limits::OutOfMemory>();
    is_partial_eq::<cipherpress_limits::OutOfMemory>();
    is_eq::<cipherpress_limits::OutOfMemory>();
}

fn out_of_range_is_reexported() {
    same_type::<cipherpress_limits::OutOfRange, cipherpress_iblt::OutOfRange>();
}
