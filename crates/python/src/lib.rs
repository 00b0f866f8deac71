//! The module `cipherpress._native`. The package around it documents and types what users call.

mod compress;
mod digest;
mod error;
mod numbers;
mod plan;
mod rates;
mod worker;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::compress::{compress, compress_file, count};
    #[pymodule_export]
    use crate::digest::{Digest, decompress, merge};
    #[pymodule_export]
    use crate::error::{DecodingError, Error, FormatError, InputError, WrongKeyError};
    #[pymodule_export]
    use crate::plan::{Plan, SharedPlan, plan};
    #[pymodule_export]
    use crate::rates::{Rates, rates};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
