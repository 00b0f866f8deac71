//! A use of each public item that `cipherpress-he` gained in 0.1.1.
//!
//! Generated once from the rustdoc of that release, and never edited: if this file stops compiling,
//! so does a program of some user, and the library is what must change.

use super::checks::is_hash;
use crate::checks::{
    is_clone, is_copy, is_debug, is_eq, is_from, is_partial_eq, is_ref_unwind_safe, is_send,
    is_sync, is_unpin, is_unwind_safe,
};

fn construct_error_out_of_memory(field: cipherpress_limits::OutOfMemory) -> cipherpress_he::Error {
    cipherpress_he::Error::OutOfMemory(field)
}

fn match_error(this: cipherpress_he::Error) {
    match this {
        cipherpress_he::Error::OutOfMemory(field) => {
            let _: cipherpress_limits::OutOfMemory = field;
        }
        _ => {}
    }
}

fn error_new(fault: cipherpress_he::Fault, text: impl std::fmt::Display) -> cipherpress_he::Error {
    cipherpress_he::Error::new(fault, text)
}

fn error_fault(this: &cipherpress_he::Error) -> cipherpress_he::Fault {
    cipherpress_he::Error::fault(this)
}

fn error_traits() {
    is_from::<cipherpress_he::Error, cipherpress_limits::OutOfMemory>();
}

fn construct_fault_invalid_input() -> cipherpress_he::Fault {
    cipherpress_he::Fault::InvalidInput
}

fn construct_fault_other_key() -> cipherpress_he::Fault {
    cipherpress_he::Fault::OtherKey
}

fn construct_fault_undeclared_input() -> cipherpress_he::Fault {
    cipherpress_he::Fault::UndeclaredInput
}

fn construct_fault_level() -> cipherpress_he::Fault {
    cipherpress_he::Fault::Level
}

fn construct_fault_not_relinearized() -> cipherpress_he::Fault {
    cipherpress_he::Fault::NotRelinearized
}

fn construct_fault_exponent() -> cipherpress_he::Fault {
    cipherpress_he::Fault::Exponent
}

fn construct_fault_noisy_input() -> cipherpress_he::Fault {
    cipherpress_he::Fault::NoisyInput
}

fn construct_fault_missing_key() -> cipherpress_he::Fault {
    cipherpress_he::Fault::MissingKey
}

fn construct_fault_noise_budget() -> cipherpress_he::Fault {
    cipherpress_he::Fault::NoiseBudget
}

fn construct_fault_small_parameters() -> cipherpress_he::Fault {
    cipherpress_he::Fault::SmallParameters
}

fn construct_fault_unsupported_job() -> cipherpress_he::Fault {
    cipherpress_he::Fault::UnsupportedJob
}

fn construct_fault_plan_for_other_inputs() -> cipherpress_he::Fault {
    cipherpress_he::Fault::PlanForOtherInputs
}

fn construct_fault_too_many_sums() -> cipherpress_he::Fault {
    cipherpress_he::Fault::TooManySums
}

fn construct_fault_out_of_memory() -> cipherpress_he::Fault {
    cipherpress_he::Fault::OutOfMemory
}

fn construct_fault_malformed() -> cipherpress_he::Fault {
    cipherpress_he::Fault::Malformed
}

fn construct_fault_noisy_sums() -> cipherpress_he::Fault {
    cipherpress_he::Fault::NoisySums
}

fn construct_fault_beyond_bounds() -> cipherpress_he::Fault {
    cipherpress_he::Fault::BeyondBounds
}

fn construct_fault_undecodable() -> cipherpress_he::Fault {
    cipherpress_he::Fault::Undecodable
}

fn match_fault(this: cipherpress_he::Fault) {
    match this {
        cipherpress_he::Fault::InvalidInput => {}
        cipherpress_he::Fault::OtherKey => {}
        cipherpress_he::Fault::UndeclaredInput => {}
        cipherpress_he::Fault::Level => {}
        cipherpress_he::Fault::NotRelinearized => {}
        cipherpress_he::Fault::Exponent => {}
        cipherpress_he::Fault::NoisyInput => {}
        cipherpress_he::Fault::MissingKey => {}
        cipherpress_he::Fault::NoiseBudget => {}
        cipherpress_he::Fault::SmallParameters => {}
        cipherpress_he::Fault::UnsupportedJob => {}
        cipherpress_he::Fault::PlanForOtherInputs => {}
        cipherpress_he::Fault::TooManySums => {}
        cipherpress_he::Fault::OutOfMemory => {}
        cipherpress_he::Fault::Malformed => {}
        cipherpress_he::Fault::NoisySums => {}
        cipherpress_he::Fault::BeyondBounds => {}
        cipherpress_he::Fault::Undecodable => {}
        _ => {}
    }
}

fn fault_traits() {
    is_send::<cipherpress_he::Fault>();
    is_sync::<cipherpress_he::Fault>();
    is_unpin::<cipherpress_he::Fault>();
    is_unwind_safe::<cipherpress_he::Fault>();
    is_ref_unwind_safe::<cipherpress_he::Fault>();
    is_clone::<cipherpress_he::Fault>();
    is_debug::<cipherpress_he::Fault>();
    is_hash::<cipherpress_he::Fault>();
    is_partial_eq::<cipherpress_he::Fault>();
    is_copy::<cipherpress_he::Fault>();
    is_eq::<cipherpress_he::Fault>();
}

fn fit_field_noise_budget(this: cipherpress_he::Fit) -> Option<u32> {
    this.noise_budget
}

fn record_with_payloads<C>(
    this: cipherpress_he::Record<C>,
    payloads: impl IntoIterator<Item = impl AsRef<[u8]>>,
) -> cipherpress_he::Record<C> {
    cipherpress_he::Record::<C>::with_payloads(this, payloads)
}
