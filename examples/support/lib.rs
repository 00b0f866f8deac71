//! What the example protocols share: arguments, files of lines and tables, cuckoo hashing and BFV parameters.

mod command_line;
mod hashing;
mod table;

pub use command_line::{Result, lines, option, run};
pub use hashing::{Cuckoo, bins, fingerprint};
pub use table::{Row, Table, folded};

/// The bytes in a list of serialised ciphertexts.
pub fn size(ciphertexts: &[Vec<u8>]) -> usize {
    ciphertexts.iter().map(Vec::len).sum()
}

/// `fhe`'s moduli for 128-bit security at `degree`, with our own plaintext modulus.
#[cfg(feature = "bfv")]
pub fn bfv_parameters(
    degree: usize,
    plaintext_modulus: u64,
) -> Result<std::sync::Arc<fhe::bfv::BfvParameters>> {
    use fhe::bfv::{BfvParameters, BfvParametersBuilder};

    /// `fhe` wants a size for its own plaintext modulus, which is then replaced.
    const PLAINTEXT_BITS: usize = 17;

    let mut standards = BfvParameters::default_parameters_128(PLAINTEXT_BITS)?;
    let standard =
        standards.find(|standard| standard.degree() == degree).ok_or("no such degree")?;
    let parameters = BfvParametersBuilder::new()
        .set_degree(degree)
        .set_plaintext_modulus(plaintext_modulus)
        .set_moduli(standard.moduli())
        .build_arc()?;
    Ok(parameters)
}

/// The programs in the manual run as tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/client-and-server.md")]
    struct ClientAndServer;
    #[doc = include_str!("../../docs/sketches.md")]
    struct Sketches;
    #[doc = include_str!("../../docs/seal.md")]
    struct Seal;
    #[doc = include_str!("../../docs/seal-reference.md")]
    struct SealReference;
    #[doc = include_str!("../../docs/paillier.md")]
    struct Paillier;
    #[doc = include_str!("../../docs/own-backend.md")]
    struct OwnBackend;
    #[doc = include_str!("../../docs/open-map.md")]
    struct OpenMap;
    #[cfg(feature = "bfv")]
    #[doc = include_str!("../../docs/slots.md")]
    struct Slots;
    #[cfg(feature = "bfv")]
    #[doc = include_str!("../../docs/bfv.md")]
    struct Bfv;
    #[cfg(feature = "bfv")]
    #[doc = include_str!("../../docs/bfv-rotations.md")]
    struct BfvRotations;
    #[cfg(feature = "tfhe")]
    #[doc = include_str!("../../docs/tfhe.md")]
    struct Tfhe;
}
