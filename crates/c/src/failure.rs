//! A failure becomes a status, and a message that its thread can ask for.

use cipherpress::he::Fault;
use cipherpress::{OutOfMemory, OutOfRange, Reason, paillier, seal};
use std::any::Any;
use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};

pub(crate) type Result<T, E = Failure> = std::result::Result<T, E>;

/// C's `cipherpress_status`. The header says what each means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub(crate) enum Status {
    Ok = 0,
    Usage = 1,
    ShortBuffer = 2,
    Infeasible = 3,
    Input = 4,
    WrongKey = 5,
    TooManyEntries = 6,
    Undecodable = 7,
    Memory = 8,
    System = 9,
    Internal = 10,
    Broken = 11,
}

#[derive(Debug)]
pub(crate) struct Failure {
    status: Status,
    message: String,
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

impl Failure {
    pub(crate) fn new(status: Status, message: impl Display) -> Self {
        Self { status, message: message.to_string() }
    }

    pub(crate) fn usage(message: impl Display) -> Self {
        Self::new(Status::Usage, message)
    }

    /// The same failure, with the `place` where it was met.
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self::new(self.status, format_args!("{place}: {}", self.message))
    }

    fn of_panic(cause: &(dyn Any + Send)) -> Self {
        let formatted = cause.downcast_ref::<String>().map(String::as_str);
        let text = formatted.or(cause.downcast_ref::<&str>().copied()).unwrap_or("no cause given");
        Self::new(Status::Internal, format!("cipherpress has a fault ({text}): please report it"))
    }
}

/// Runs the `work` of one function, and tells C how it went.
pub(crate) fn guard(work: impl FnOnce() -> Result<()>) -> Status {
    // Only a compressor can be left half changed by a panic, and its lock is then poisoned.
    let failure = match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) => return Status::Ok,
        Ok(Err(failure)) => failure,
        Err(cause) => Failure::of_panic(&*cause),
    };
    let message = CString::new(failure.message.replace('\0', "\\0")).unwrap_or_default();
    // A thread that is ending has no room for a message, as in the destructor of a C++ static.
    let _ = MESSAGE.try_with(|last| last.replace(message));
    failure.status
}

#[unsafe(no_mangle)]
extern "C" fn cipherpress_message() -> *const c_char {
    MESSAGE.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

fn status_of_fault(fault: Fault) -> Status {
    match fault {
        Fault::OtherKey => Status::WrongKey,
        Fault::OutOfMemory => Status::Memory,
        Fault::MissingKey
        | Fault::NoiseBudget
        | Fault::SmallParameters
        | Fault::UnsupportedJob
        | Fault::PlanForOtherInputs
        | Fault::TooManySums => Status::Infeasible,
        _ => Status::Input,
    }
}

impl From<cipherpress::Error> for Failure {
    fn from(error: cipherpress::Error) -> Self {
        use cipherpress::Error;

        if error.reason() == Some(Reason::RecordSize) {
            let options = "CIPHERPRESS_LIMBS and CIPHERPRESS_PAYLOAD_BYTES";
            return Self::new(
                Status::Input,
                format!("{error}. The options for that are {options}"),
            );
        }
        let status = match &error {
            Error::TooManyEntries { .. } => Status::TooManyEntries,
            _ if error.is_decoding_failure() => Status::Undecodable,
            Error::OutOfRange(_) | Error::Infeasible(_) => Status::Infeasible,
            Error::WrongKey { .. } => Status::WrongKey,
            Error::OutOfMemory(_) => Status::Memory,
            Error::Randomness { .. } => Status::System,
            _ => match error.reason() {
                Some(Reason::Backend(fault)) => status_of_fault(fault),
                _ => Status::Input,
            },
        };
        Self::new(status, error)
    }
}

impl From<seal::Error> for Failure {
    fn from(error: seal::Error) -> Self {
        let status = match error {
            seal::Error::OutOfRange(_) => Status::Infeasible,
            _ => status_of_fault(cipherpress::he::Error::from(error.clone()).fault()),
        };
        Self::new(status, error)
    }
}

impl From<paillier::Error> for Failure {
    fn from(error: paillier::Error) -> Self {
        let status = match error {
            paillier::Error::ModulusSize { .. } => Status::Infeasible,
            paillier::Error::OutOfMemory(_) => Status::Memory,
            _ => Status::Input,
        };
        Self::new(status, error)
    }
}

impl From<OutOfRange> for Failure {
    fn from(error: OutOfRange) -> Self {
        Self::new(Status::Infeasible, error)
    }
}

impl From<OutOfMemory> for Failure {
    fn from(error: OutOfMemory) -> Self {
        Self::new(Status::Memory, error)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system::Pool;

    fn message() -> String {
        MESSAGE.with_borrow(|last| last.to_string_lossy().into_owned())
    }

    #[test]
    fn a_panic_is_a_status_even_on_another_thread() {
        assert_eq!(guard(|| panic!("plain")), Status::Internal);
        assert!(message().contains("(plain)"));

        let threads = rayon::current_num_threads;
        assert_eq!(guard(|| Pool::new()?.run(|| panic!("among {}", threads()))), Status::Internal);
        assert!(message().contains("(among "));
    }

    #[test]
    fn a_zero_byte_does_not_cut_a_message() {
        guard(|| Err(Failure::usage("a\0b")));
        assert_eq!(message(), "a\\0b");
    }
}
