use crate::noise::MODULUS;
use crate::{Error, MESSAGES};
use cipherpress_wire::{self as wire, Reader, Writer};
use tfhe::core_crypto::commons::noise_formulas::lwe_multi_bit_programmable_bootstrap::*;
use tfhe::core_crypto::commons::noise_formulas::lwe_programmable_bootstrap::*;
use tfhe::core_crypto::commons::noise_formulas::secure_noise::*;
use tfhe::core_crypto::prelude::*;
use tfhe::shortint::{PBSParameters, ShortintParameterSet};

const MAX_DIMENSION: usize = 8192;
/// tfhe's bootstrap multiplies in `f64`.
const MANTISSA_BITS: f64 = 53.0;

/// What the noise model needs to know of the client's parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct KeyParameters {
    /// Of the LWE key that blocks are encrypted under.
    pub(crate) dimension: usize,
    /// On the torus.
    pub(crate) bootstrap_variance: f64,
    /// The probability that one bootstrap gives a wrong value.
    pub(crate) bootstrap_failure: f64,
}

impl KeyParameters {
    pub(crate) fn new(set: &ShortintParameterSet) -> Result<Self, Error> {
        let require = |holds: bool, what| if holds { Ok(()) } else { Err(Error::Parameters(what)) };
        let log2_p_fail = set.log2_p_fail().ok_or(Error::Parameters("they have no bootstrap"))?;
        require(
            [set.message_modulus().0, set.carry_modulus().0] == [MESSAGES; 2],
            "blocks need two bits of message and two of carry",
        )?;
        require(
            set.encryption_key_choice() == EncryptionKeyChoice::Big,
            "the keyswitch must come before the bootstrap",
        )?;
        require(
            set.ciphertext_modulus().is_native_modulus(),
            "the ciphertext modulus must be 2^64",
        )?;
        let dimension = set.encryption_lwe_dimension().0;
        require((1..=MAX_DIMENSION).contains(&dimension), "the LWE dimension is above 8192")?;

        let (k, n) = (set.glwe_dimension(), set.polynomial_size());
        let (gaussian, variance, assumed) = match set.glwe_noise_distribution() {
            DynamicDistribution::Gaussian(noise) => (
                true,
                noise.std.powi(2),
                minimal_glwe_variance_for_132_bits_security_gaussian(k, n, MODULUS),
            ),
            DynamicDistribution::TUniform(noise) => (
                false,
                noise.variance(MODULUS).0,
                minimal_glwe_variance_for_132_bits_security_tuniform(k, n, MODULUS),
            ),
        };
        let grouping = match set.pbs_parameters() {
            Some(PBSParameters::MultiBitPBS(multi_bit)) => multi_bit.grouping_factor.0,
            _ => 1,
        };
        let formula = match (gaussian, grouping) {
            (true, 1) => pbs_variance_132_bits_security_gaussian_fft_mul,
            (true, 2) => multi_bit_pbs_variance_132_bits_security_gaussian_gf_2_fft_mul,
            (true, 3) => multi_bit_pbs_variance_132_bits_security_gaussian_gf_3_fft_mul,
            (true, 4) => multi_bit_pbs_variance_132_bits_security_gaussian_gf_4_fft_mul,
            (false, 1) => pbs_variance_132_bits_security_tuniform_fft_mul,
            (false, 2) => multi_bit_pbs_variance_132_bits_security_tuniform_gf_2_fft_mul,
            (false, 3) => multi_bit_pbs_variance_132_bits_security_tuniform_gf_3_fft_mul,
            (false, 4) => multi_bit_pbs_variance_132_bits_security_tuniform_gf_4_fft_mul,
            _ => {
                return Err(Error::Parameters(
                    "tfhe has no noise formula for this grouping factor",
                ));
            }
        };
        let bootstrap = formula(
            set.lwe_dimension(),
            k,
            n,
            set.pbs_base_log(),
            set.pbs_level(),
            MANTISSA_BITS,
            MODULUS,
        );
        // The formulas assume the least secure noise in the key. More noise scales them at most.
        let bootstrap_variance = bootstrap.0 * (variance / assumed.0).max(1.0);
        Ok(Self { dimension, bootstrap_variance, bootstrap_failure: log2_p_fail.exp2() })
    }

    pub(super) fn write(&self, writer: &mut Writer) {
        writer.u32(self.dimension as u32);
        writer.u64(self.bootstrap_variance.to_bits()).u64(self.bootstrap_failure.to_bits());
    }

    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Self, wire::Error> {
        let dimension = reader.u32("dimension")? as usize;
        reader.require((1..=MAX_DIMENSION).contains(&dimension), "dimension")?;
        let mut fraction = |field| {
            let value = f64::from_bits(reader.u64(field)?);
            reader.require((0.0..=1.0).contains(&value), field).map(|()| value)
        };
        Ok(Self {
            dimension,
            bootstrap_variance: fraction("variance")?,
            bootstrap_failure: fraction("failure")?,
        })
    }
}
