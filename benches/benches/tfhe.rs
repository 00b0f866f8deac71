//! A flag and 64 bits on tfhe: summing, packing and bytes, beside tfhe's own operations.
//!
//! The summed inputs are clones of LWE encryptions with the bootstrap's variance.
//! `CIPHERPRESS_SCALE` multiplies their number and the bound.

use cipherpress::he::{Backend, Model, Shape};
use cipherpress::tfhe::{Client, Input, Inputs, Parameters, Server};
use cipherpress::{Plan, Record};
use cipherpress_benches::{Bench, peak_megabytes};
use cipherpress_iblt::count_free::Code;
use cipherpress_prf::Seed;
use tfhe::core_crypto::algorithms::slice_algorithms::slice_wrapping_add_assign;
use tfhe::core_crypto::prelude::*;
use tfhe::prelude::*;
use tfhe::shortint::parameters::COMP_PARAM_MESSAGE_2_CARRY_2_KS_PBS_TUNIFORM_2M128 as LIST;

const LENGTH: u64 = 1 << 16;
const NONZERO: u64 = 64;
const BLOCKS: usize = 32;
/// The plain loop runs on this part of the vector.
const SAMPLE: usize = 2048;

fn main() {
    let (mut bench, mut rng) = (Bench::default(), rand::rng());
    let (client_key, server_key) =
        tfhe::generate_keys(tfhe::ConfigBuilder::default().enable_compression(LIST));
    let client = Client::new(&client_key).expect("default parameters");
    let packing = client.packing_key(&mut rng);
    let blocks: &tfhe::shortint::ClientKey =
        AsRef::<tfhe::integer::ClientKey>::as_ref(&client_key).as_ref();
    let native = CiphertextModulus::new_native();

    tfhe::set_server_key(server_key.clone());
    let mut list = tfhe::CompressedCiphertextListBuilder::new();
    for _ in 0..31 {
        list.push(tfhe::FheBool::encrypt(false, &client_key))
            .push(tfhe::FheUint64::encrypt(0u64, &client_key));
    }
    let list = tfhe::safe_serialization::safe_serialized_size(&list.build().expect("a list"))
        .expect("a size");
    let (record_bytes, masked) =
        (list as f64 / 31.0, Parameters::new(Inputs::masked(64)).expect("valid"));
    let digest_bytes =
        |length| Plan::builder(length, NONZERO).build(&masked).expect("a plan").digest_bytes();
    let crossover =
        (NONZERO..).find(|&length| digest_bytes(length) as f64 <= record_bytes * length as f64);
    println!(
        "digest {} bytes, tfhe's list {:.0}; the list is smaller below n = {crossover:?}",
        digest_bytes(LENGTH),
        record_bytes * LENGTH as f64
    );

    let deviation = packing.bootstrap_deviation();
    let noise = Gaussian::from_standard_dev(StandardDev(deviation / 64f64.exp2()), 0.0);
    let mut seeder = new_seeder();
    let mut generator =
        EncryptionRandomGenerator::<DefaultRandomGenerator>::new(seeder.seed(), seeder.as_mut());
    let mut encrypt = |m| {
        allocate_and_encrypt_new_lwe_ciphertext(
            &blocks.encryption_key(),
            Plaintext(m),
            noise,
            native,
            &mut generator,
        )
    };
    let zeros: Vec<Vec<_>> = (0..128).map(|_| (0..=BLOCKS).map(|_| encrypt(0)).collect()).collect();
    let entry: Vec<_> = (0..=BLOCKS).map(|_| encrypt(1 << 63)).collect();
    let record = |lwes: &Vec<LweCiphertextOwned<u64>>| {
        Record::new(Input::from(lwes[0].clone()))
            .with_limbs(lwes[1..].iter().cloned().map(Input::from))
    };
    let (zero_records, entry) = (zeros.iter().map(record).collect::<Vec<_>>(), record(&entry));

    let server =
        Server::without_server_key(&packing, Inputs::lwe_records(2, 4, BLOCKS as u32, deviation))
            .expect("raw inputs");
    let scale =
        std::env::var("CIPHERPRESS_SCALE").map_or(1, |text| text.parse().expect("a number"));
    let plan = Plan::builder(scale * LENGTH, scale * NONZERO).build(&server).expect("a plan");
    let layout = plan.layout().expect("a table");
    println!("rows {layout}, tags of {} bits, {} bytes", plan.tag_bits(), plan.digest_bytes());

    let mut shape = Shape::new(1, BLOCKS, [2048]);
    shape.push_lane(0, None);
    let shape = shape.clone().with_encoding(&server.fit(&shape, 1e-9).expect("a fit").encoding);
    let pack = || server.seal(&shape, server.start(&shape).expect("a table"), None);
    pack().expect("the key is now prepared");
    let keys = peak_megabytes();
    let compress = || {
        let mut compressor = plan.compressor(&server, &mut rand::rng()).expect("the plan's key");
        let at = |i: u64| {
            if i.is_multiple_of(LENGTH / NONZERO) {
                &entry
            } else {
                &zero_records[i as usize % 128]
            }
        };
        compressor.extend((0..plan.length()).map(at).cloned()).expect("valid inputs");
        compressor.finish(&mut rand::rng()).expect("a digest")
    };
    let start = std::time::Instant::now();
    assert_eq!(compress().decompress(&client).expect("few entries").len() as u64, scale * NONZERO);
    println!("a round trip on all threads took {:.1?}", start.elapsed());
    println!(
        "peak memory: {keys} MB with the keys and inputs, {} MB when compressing",
        peak_megabytes()
    );
    bench.run("sum/ours", 1, compress);

    let code =
        Code::new(layout, LENGTH, plan.tag_bits(), &Seed::random(&mut rng)).expect("a valid plan");
    let lanes = 1 + BLOCKS + plan.tag_bits() as usize;
    let mut table = LweCiphertextList::new(
        1,
        zeros[0][0].lwe_size(),
        LweCiphertextCount(code.map().cells() * lanes),
        native,
    );
    bench.run("sum/plain-sample", 1, || {
        let mut cells = vec![0; code.map().rows()];
        for (position, record) in (0..).zip(zeros.iter().cycle().take(SAMPLE)) {
            code.map().locate(|_| position, &mut cells);
            let tag = code.tags().entry(position, 0);
            let tagged =
                (0..plan.tag_bits() as usize).filter(|i| tag.words()[i / 64] >> (i % 64) & 1 == 1);
            for (lane, term) in
                record.iter().enumerate().chain(tagged.map(|i| (1 + BLOCKS + i, &record[0])))
            {
                for &cell in &cells {
                    slice_wrapping_add_assign(
                        table.get_mut(cell as usize * lanes + lane).as_mut(),
                        term.as_ref(),
                    );
                }
            }
        }
    });

    let shortint: &tfhe::shortint::ServerKey =
        AsRef::<tfhe::integer::ServerKey>::as_ref(&server_key).as_ref();
    let (block, identity) = (blocks.encrypt(1), shortint.generate_lookup_table(|x| x));
    bench.run("sum/bootstrap", 1, || shortint.apply_lookup_table(&block, &identity));

    bench.run("pack/ours-2048", 1, pack);
    let (key, sums) =
        (packing.to_tfhe(), zeros.iter().take(64).flat_map(|record| record[0].as_ref().to_vec()));
    let sums =
        LweCiphertextList::from_container(sums.collect::<Vec<_>>(), zeros[0][0].lwe_size(), native);
    let mut packed = GlweCiphertext::new(0, GlweSize(2), PolynomialSize(2048), native);
    bench.run("pack/tfhe-64", 1, || {
        keyswitch_lwe_ciphertext_list_and_pack_in_glwe_ciphertext(&key, &sums, &mut packed)
    });

    let (length, sample) = (plan.length() as f64, SAMPLE as f64);
    bench.ratio_each(("sum/plain-sample", sample), ("sum/ours", length));
    bench.ratio_each(("sum/ours", length), ("sum/bootstrap", 1.0));
    bench.ratio_each(("pack/tfhe-64", 64.0), ("pack/ours-2048", 2048.0));
}
