//! The JSON in which python-paillier's `pheutil` keeps keys and ciphertexts.

use crate::{Ciphertext, Error, MAX_MODULUS_BITS, PublicKey, SecretKey};
use base64ct::{Base64UrlUnpadded, Encoding};
use num_bigint::BigUint;
use serde::Deserialize;
use serde_json::value::RawValue;
use zeroize::Zeroizing;

/// The most decimal digits in a ciphertext: `log₁₀ 2 < 0.302`.
const MAX_DIGITS: usize = 2 * MAX_MODULUS_BITS as usize * 302 / 1000 + 1;

/// Fields borrow from the text, so that no copy of a secret is left behind.
#[derive(Deserialize)]
struct Key<'a> {
    kty: Option<&'a str>,
    alg: Option<&'a str>,
    n: Option<&'a str>,
    p: Option<&'a str>,
    q: Option<&'a str>,
    #[serde(borrow, rename = "pub")]
    public: Option<Box<Key<'a>>>,
}

#[derive(Deserialize)]
struct Encrypted<'a> {
    #[serde(borrow)]
    v: &'a RawValue,
    #[serde(borrow)]
    e: &'a RawValue,
}

fn not_a(expected: &'static str, cause: impl ToString) -> Error {
    Error::Json { expected, cause: cause.to_string() }
}

impl<'a> Key<'a> {
    fn parse(text: &'a str) -> Result<Self, Error> {
        // serde's own message could quote a secret, so only its place is kept.
        let key: Self = serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|e| {
            not_a(
                "key",
                format!("expected one JSON key object (line {}, column {})", e.line(), e.column()),
            )
        })?;
        if key.kty != Some("DAJ") {
            return Err(not_a("key", r#"its "kty" must be "DAJ""#));
        }
        Ok(key)
    }

    fn public(&self) -> Result<PublicKey, Error> {
        if self.alg != Some("PAI-GN1") {
            return Err(not_a("key", r#"its "alg" must be "PAI-GN1""#));
        }
        PublicKey::from_modulus(BigUint::from_bytes_be(&decode("n", self.n)?))
    }
}

/// A ciphertext's digits and its exponent.
fn fields(text: &str) -> Result<(&str, i16), Error> {
    let Encrypted { v, e } = serde_json::from_str(text).map_err(|error| {
        // The place within one object would be mistaken for a place in the file.
        not_a("ciphertext", error.to_string().split(" at line ").next().unwrap_or_default())
    })?;
    let [v, e] = [v, e].map(|field| field.get().trim_matches('"').trim());
    let exponent =
        e.strip_suffix(".0").unwrap_or(e).parse().map_err(|_| {
            not_a("ciphertext", r#""e" must be a whole number from -32768 to 32767"#)
        })?;
    Ok((v, exponent))
}

fn decode(name: &str, field: Option<&str>) -> Result<Zeroizing<Vec<u8>>, Error> {
    let bytes =
        field.and_then(|text| Base64UrlUnpadded::decode_vec(text.trim_end_matches('=')).ok());
    bytes.map(Zeroizing::new).ok_or_else(|| not_a("key", format!("{name:?} must hold base64url")))
}

impl PublicKey {
    /// Reads a public key as `pheutil extract` writes it.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let key = Key::parse(text)?;
        if key.p.is_some() || key.q.is_some() { Err(Error::SecretForPublic) } else { key.public() }
    }

    /// The key as `pheutil` reads it.
    pub fn to_json(&self) -> String {
        let n = Base64UrlUnpadded::encode_string(&self.modulus().to_bytes_be());
        format!(
            r#"{{"kty": "DAJ", "alg": "PAI-GN1", "key_ops": ["encrypt"], "n": "{n}", "kid": "Paillier public key"}}"#
        )
    }

    /// Reads `{"v": "<decimal>", "e": <exponent>}`. Either number may be quoted or bare.
    pub fn ciphertext_from_json(&self, text: &str) -> Result<Ciphertext, Error> {
        let (v, exponent) = fields(text)?;
        let digits = v.strip_prefix('-').unwrap_or(v);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(not_a(
                "ciphertext",
                r#""v" must hold all its decimal digits, as a string"#,
            ));
        }
        let integer = (v.len() <= MAX_DIGITS).then(|| v.parse().ok()).flatten();
        Ok(self.ciphertext(&integer.ok_or(Error::CiphertextRange)?)?.with_exponent(exponent))
    }
}

impl SecretKey {
    /// Reads a secret key as `pheutil genpkey` writes it.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let key = Key::parse(text)?;
        if key.p.is_none() && key.n.is_some() {
            return Err(Error::PublicForSecret);
        }
        let secret = Self::from_primes(&decode("p", key.p)?, &decode("q", key.q)?)?;
        match key.public {
            Some(stated) if stated.public()? != *secret.public() => {
                Err(Error::InvalidKey { reason: "its primes do not multiply to its modulus" })
            }
            _ => Ok(secret),
        }
    }

    /// The key as `pheutil` reads it. The text is wiped when dropped.
    pub fn to_json(&self) -> Zeroizing<String> {
        let [p, q] = self.primes().map(|bytes| {
            let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
            Zeroizing::new(Base64UrlUnpadded::encode_string(&bytes[zeros..]))
        });
        // `concat` allocates once, where `format!` would leave copies as it grows.
        let parts = [
            r#"{"kty": "DAJ", "key_ops": ["decrypt"], "p": ""#,
            &p,
            r#"", "q": ""#,
            &q,
            r#"", "pub": "#,
            &self.public().to_json(),
            r#", "kid": "Paillier private key"}"#,
        ];
        Zeroizing::new(parts.concat())
    }
}

impl Ciphertext {
    /// The exponent of a ciphertext in JSON, which is much quicker to read than the rest.
    pub(crate) fn exponent_from_json(text: &str) -> Result<i16, Error> {
        fields(text).map(|(_, exponent)| exponent)
    }

    /// The ciphertext as `pheutil` reads it, on one line.
    pub fn to_json(&self) -> String {
        format!(r#"{{"v": "{}", "e": {}}}"#, self.to_integer(), self.exponent)
    }
}
