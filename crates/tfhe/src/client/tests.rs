//! The noise of real sums against the model. Every input is a clone of a real bootstrap's output.

use super::*;
use crate::encoding::Form;
use crate::noise::SumNoise;
use crate::reencode::{Lwe, Reencoder, Tables, bootstraps};
use crate::{Input, Server};
use cipherpress_he::{Backend, Batch, Columns};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use tfhe::prelude::FheEncrypt;

fn mean_square(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.map(|value| value * value).sum::<f64>() / count
}

#[test]
fn measured_noise_matches_the_model() {
    let mut rng = StdRng::seed_from_u64(1);
    let (client_key, server_key) = tfhe::generate_keys(tfhe::ConfigBuilder::default());
    let client = Client::new(&client_key).unwrap();
    let packing = client.packing_key(&mut rng);
    let key = AsRef::<tfhe::integer::ServerKey>::as_ref(&server_key).as_ref();

    let flags =
        Encoding { inputs: Inputs::flags(), form: Form::Whole, mask_bits: 32, body_bits: 32 };
    let reencoder = Reencoder { key, tables: &Tables::new(key, &flags), encoding: &flags };
    let zero = |_| {
        let flag = Input::from(tfhe::FheBool::encrypt(false, &client_key));
        reencoder.symbols(&[&flag], &[(0, 0)]).unwrap().remove(0)
    };
    let zeros: Vec<Lwe> = (0..256).into_par_iter().map(zero).collect();
    let secret = LweSecretKey::from_container(client.block_key.as_slice());
    let square = |zeros: &[Lwe]| {
        mean_square(
            zeros.iter().map(|z| decrypt_lwe_ciphertext(&secret, z).0 as i64 as f64 / MODULUS),
        )
    };
    let ratio = square(&zeros) / client.parameters.bootstrap_variance;
    println!("bootstrap variance over tfhe's formula: {ratio:.2}");
    assert!((0.5..1.55).contains(&ratio));

    let loudest = zeros
        .iter()
        .max_by(|a, b| square(std::slice::from_ref(a)).total_cmp(&square(std::slice::from_ref(b))));
    let length = 1 << 16;
    // Rounding noise is correlated along one packed ciphertext, so measuring it takes many.
    let clones = std::slice::from_ref(loudest.unwrap());
    for (pool, mask_bits, cells) in
        [(&zeros[..], 32, 4096), (clones, 32, 4096), (&zeros[..], 9, 32768)]
    {
        let inputs = Inputs::lwe(2, square(pool).sqrt() * MODULUS);
        let encoding = Encoding { inputs, form: Form::Unchanged, mask_bits, body_bits: 32 };
        let mut shape =
            Shape::new(length as u64, 0, [cells as u64]).with_encoding(&encoding.to_bytes());
        shape.push_lane(0, None);
        let mut columns = Columns::new(&shape, length);
        columns.cells.fill_with(|| rng.random_range(0..cells as u32));
        columns.negated.fill_with(|| rng.random());
        let pool: Vec<_> = pool.iter().cloned().map(Input::from).collect();
        let records: Vec<_> = pool.iter().cycle().take(length).cloned().collect();

        let server = Server::without_server_key(&packing, inputs).unwrap();
        let mut sums = server.start(&shape).unwrap();
        server.accumulate(&mut sums, &Batch::new(&shape, 0, &records, &columns).unwrap()).unwrap();
        let symbols =
            client.symbols(&shape, &encoding, &server.seal(&shape, sums, None).unwrap()).unwrap();
        assert!(symbols.iter().all(|symbol| symbol.0 == 0));
        let model = SumNoise::new(&client.parameters, &encoding, 0, (length / cells) as f64, 1);
        let ratio = mean_square(symbols.iter().map(|symbol| symbol.1 / 4.0))
            / (model.inputs + model.gaussian);
        println!(
            "{} distinct inputs, {mask_bits} mask bits: variance over the model's {ratio:.2}",
            pool.len()
        );
        assert!(if mask_bits == 9 { 0.6..1.9 } else { 0.85..1.15 }.contains(&ratio));
    }
}

#[test]
fn masking_and_reencoding_share_their_bootstraps() {
    let count = |inputs: Inputs, form| {
        let encoding = Encoding { inputs, form, mask_bits: 9, body_bits: 9 };
        let mut shape = Shape::new(1, inputs.limbs as usize, [1]);
        (0..shape.sources()).for_each(|source| shape.push_lane(source, None));
        bootstraps(&encoding, &encoding.slots(&shape))
    };
    assert_eq!(count(Inputs::masked(64), Form::Whole), 32);
    assert_eq!(count(Inputs::masked(64), Form::Split), 33);
    assert_eq!(count(Inputs::premasked(64), Form::Unchanged), 0);
    assert_eq!(count(Inputs::sparse(64), Form::Unchanged), 10);
}

#[test]
fn phases_equal_tfhes_decryption() {
    let mut rng = StdRng::seed_from_u64(1);
    let key: Vec<u64> = (0..PACKED).map(|_| rng.random_range(0..2)).collect();
    let words: Vec<u32> = (0..2 * PACKED).map(|_| rng.random()).collect();
    let widen = |words: &[u32]| words.iter().map(|&word| u64::from(word) << 32).collect::<Vec<_>>();

    let size = PolynomialSize(PACKED);
    let glwe = GlweCiphertext::from_container(widen(&words), size, CiphertextModulus::new_native());
    let mut expected = PlaintextList::new(0, PlaintextCount(PACKED));
    decrypt_glwe_ciphertext(
        &GlweSecretKey::from_container(key.as_slice(), size),
        &glwe,
        &mut expected,
    );
    let expected = expected.into_container();
    for sums in [1, 77, PACKED] {
        assert_eq!(widen(&phases(&key, &words[..PACKED + sums])), expected[..sums]);
    }
}
