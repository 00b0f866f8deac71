//! Plans, with and without a seed.

use crate::error::{Error, bad_key, raise};
use crate::numbers::public_key;
use crate::worker::Worker;
use cipherpress::Prefer;
use cipherpress::paillier::{Parameters, PublicKey};
use pyo3::prelude::*;

/// What `__reduce__` gives: a function, and the bytes to call it on.
pub(crate) type Reduced<'py> = PyResult<(Bound<'py, PyAny>, (Vec<u8>,))>;

pub(crate) fn key_of(plan: &cipherpress::Plan) -> PyResult<PublicKey> {
    PublicKey::from_identity(plan.identity())
        .map_err(|_| Error::new_err("the plan holds no Paillier key: plan with a public key"))
}

pub(crate) fn preference(name: &str) -> PyResult<Prefer> {
    match name {
        "size" => Ok(Prefer::Size),
        "balanced" => Ok(Prefer::Balanced),
        "speed" => Ok(Prefer::Speed),
        _ => Err(Error::new_err(format!("prefer is {name:?}: choose size, balanced or speed"))),
    }
}

/// The keyword arguments of `cipherpress.plan`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options {
    scheme: String,
    prefer: String,
    failure_bits: u32,
    value_bits: Option<u32>,
    mixed_exponents: bool,
    modulus_bits: u32,
}

#[pyfunction]
pub(crate) fn plan(
    py: Python<'_>,
    modulus: Option<&[u8]>,
    length: u64,
    max_nonzero: u64,
    options: Options,
) -> PyResult<Plan> {
    let builder = cipherpress::Plan::builder(length, max_nonzero)
        .scheme(options.scheme.parse().map_err(raise)?)
        .prefer(preference(&options.prefer)?)
        .failure_bits(options.failure_bits)
        .mixed_exponents(options.mixed_exponents);
    let builder = options.value_bits.into_iter().fold(builder, |b, bits| b.value_bits(bits));
    let key = modulus.map(public_key).transpose()?;
    let worker = Worker::start(Some(1), move |_| {
        let plan = match key {
            Some(key) => builder.build(&key),
            None => builder.build(&Parameters::new(options.modulus_bits).map_err(bad_key)?),
        };
        plan.map(Plan).map_err(raise)
    });
    worker?.wait(py)
}

/// The sizes and the failure probability of a job. It can be used many times.
#[pyclass(module = "cipherpress", frozen, eq)]
#[derive(PartialEq)]
pub(crate) struct Plan(pub(crate) cipherpress::Plan);

#[pymethods]
impl Plan {
    /// The number of positions.
    #[getter]
    fn length(&self) -> u64 {
        self.0.length()
    }

    /// The bound on non-zero positions.
    #[getter]
    fn max_nonzero(&self) -> u64 {
        self.0.max_nonzero()
    }

    /// The scheme's name.
    #[getter]
    fn scheme(&self) -> String {
        self.0.scheme().to_string()
    }

    /// The width of each row, if the scheme has a table.
    #[getter]
    fn rows(&self) -> Vec<u64> {
        self.0.layout().into_iter().flat_map(|layout| layout.widths()).collect()
    }

    /// The width of a tag, or 0.
    #[getter]
    fn tag_bits(&self) -> u32 {
        self.0.tag_bits()
    }

    /// The ciphertexts in a digest.
    #[getter]
    fn ciphertexts(&self) -> u64 {
        self.0.ciphertexts()
    }

    /// The exact size of a digest.
    #[getter]
    fn digest_bytes(&self) -> u64 {
        self.0.digest_bytes()
    }

    /// The size of the vector.
    #[getter]
    fn input_bytes(&self) -> u64 {
        self.0.input_bytes()
    }

    /// A digest fails with probability at most 2 ** -failure_bits.
    #[getter]
    fn failure_bits(&self) -> f64 {
        self.0.failure_bits()
    }

    /// Draws the seed for one digest, so that its shards can be made apart.
    fn share(&self) -> SharedPlan {
        SharedPlan(self.0.share(&mut rand::rng()))
    }

    /// A plan is stored with a seed. A pickle ignores that seed.
    #[staticmethod]
    fn _from_shared_bytes(data: &[u8]) -> PyResult<Self> {
        Ok(SharedPlan::from_bytes(data)?.plan())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Reduced<'py> {
        Ok((py.get_type::<Self>().getattr("_from_shared_bytes")?, (self.share().to_bytes(),)))
    }

    fn __repr__(&self) -> String {
        let (scheme, length, most) = (self.scheme(), self.length(), self.max_nonzero());
        format!("<Plan: {scheme}, {most} of {length} positions in {} bytes>", self.digest_bytes())
    }
}

/// A plan with the seed of one digest. Share a plan afresh for each vector.
#[pyclass(module = "cipherpress", frozen, eq)]
#[derive(PartialEq)]
pub(crate) struct SharedPlan(pub(crate) cipherpress::SharedPlan);

#[pymethods]
impl SharedPlan {
    /// The plan.
    #[getter]
    fn plan(&self) -> Plan {
        Plan(self.0.plan().clone())
    }

    /// The bytes that `cipherpress compress --plan` reads.
    fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    /// Reads what `to_bytes` or `cipherpress plan -o` wrote.
    #[staticmethod]
    fn from_bytes(data: &[u8]) -> PyResult<Self> {
        cipherpress::SharedPlan::from_bytes(data).map(Self).map_err(raise)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Reduced<'py> {
        Ok((py.get_type::<Self>().getattr("from_bytes")?, (self.to_bytes(),)))
    }
}
