//! The header's constants, without their prefix. It says what each means.

/// Defines each constant, and a list of them for messages.
macro_rules! constants {
    ($($name:ident = $number:literal,)*) => {
        $(pub(crate) const $name: u64 = $number;)*
        const ALL: &[(u64, &str)] = &[$(($name, stringify!($name))),*];
    };
}

constants! {
    LIMBS = 1001,
    PAYLOAD_BYTES = 1002,
    FAILURE_BITS = 1003,
    MAX_SHARDS = 1004,
    SCHEME = 1005,
    PREFER = 1006,

    RECORDS = 1101,
    SPAN = 1102,
    NOISE_BUDGET = 1103,

    VALUE_BITS = 1201,
    FRACTION_BITS = 1202,
    MIXED_EXPONENTS = 1203,

    FACTOR_BITS = 1301,
    MAX_WEIGHT_BITS = 1302,

    SLOT_ORDER = 1401,
    BGV = 1402,
    ROOT = 1403,
    SLOT_ROOT = 1404,

    RECORDS_ONLY = 1501,
    NO_SHARED_MASKS = 1502,

    SHARD_START = 1601,
    NO_RERANDOMIZE = 1602,

    COEFFICIENTS = 1701,

    LENGTH = 2001,
    MAX_NONZERO = 2002,
    DIGEST_BYTES = 2003,

    SUMS = 2101,
    MODULUS = 2102,
    MODULUS_WORDS = 2103,
    MAX_MULTIPLIER = 2104,
    MAX_TERMS = 2105,
    MAX_TERMS_OF_POSITION = 2106,

    COUNT = 2201,

    POSITION = 2301,

    SCHEME_AUTO = 101,
    SCHEME_STACKED = 102,
    SCHEME_PAPER = 103,
    SCHEME_SYNDROME = 104,
    SCHEME_KNOWN_POSITIONS = 105,

    PREFER_BALANCED = 201,
    PREFER_SIZE = 202,
    PREFER_SPEED = 203,

    FORM_COEFFICIENTS = 301,
    FORM_NTT = 302,
}

/// A constant as a C program spells it, or else the bare number.
pub(crate) fn spelled(number: u64) -> String {
    match ALL.iter().find(|(known, _)| *known == number) {
        Some((_, name)) => format!("CIPHERPRESS_{name}"),
        None => number.to_string(),
    }
}
