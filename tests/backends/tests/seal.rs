//! Both back ends for SEAL, on ciphertexts that SEAL saved and on bare residues.
//!
//! The Python tests run them on larger ciphertexts of the real libraries.

use cipherpress::he::{Fault, conformance};
use cipherpress::seal::{
    self, Ciphertext, Ciphertexts, Form, PackingKey, Parameters, Reading, RecordClient,
    RecordServer, Scheme, SecretKey, SlotClient, SlotOrder, SlotServer,
};
use cipherpress::{Digest, Entry, Error, Plan, Reason, Record};
use cipherpress_backend_tests::rng;
use cipherpress_backend_tests::seal::{encrypt, encrypt_slots};
use rand::{RngExt, rngs::StdRng};
use std::cell::RefCell;

const DEGREE: usize = 128;
const PRIMES: [u64; 3] = [0x3_ffff_ffb8_0001, 0x3_ffff_fec8_0001, 0xfff_ffff_fffc_0001];

fn file(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../fixtures/seal/{name}.bin", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn fault(error: &Error) -> Option<Fault> {
    match error.reason() {
        Some(Reason::Backend(fault)) => Some(fault),
        _ => None,
    }
}

struct Party {
    parameters: Parameters,
    secret: SecretKey,
    key: PackingKey,
    rng: RefCell<StdRng>,
}

impl Party {
    fn new(secret: SecretKey) -> Self {
        let sent =
            PackingKey::generate_without_shared_masks(&secret, &mut rng()).unwrap().to_bytes();
        let key = PackingKey::from_bytes(&sent).unwrap();
        assert_eq!(key.to_bytes(), sent);
        Self { parameters: secret.parameters().clone(), secret, key, rng: rng().into() }
    }

    /// With the keys that SEAL saved in a folder.
    fn saved(parameters: &str, secret: &str) -> Self {
        let parameters = Parameters::from_bytes(&file(parameters)).unwrap();
        Self::new(SecretKey::from_bytes(&parameters, &file(secret)).unwrap())
    }

    /// As a user of their own arithmetic.
    fn bare(scheme: Scheme, modulus: u64, order: SlotOrder) -> Self {
        let builder = Parameters::builder(DEGREE, modulus, &PRIMES, order);
        let parameters = builder.scheme(scheme).build().unwrap();
        let mut rng = rng();
        let coefficients: Vec<i64> = (0..DEGREE).map(|_| rng.random_range(-1..=1)).collect();
        Self::new(SecretKey::from_coefficients(&parameters, &coefficients).unwrap())
    }

    fn read(&self, name: &str) -> Vec<Ciphertext> {
        Ciphertexts::new(&self.parameters, &file(name)[..]).map(Result::unwrap).collect()
    }

    fn encrypt(&self, coefficients: &[u64], level: usize) -> Ciphertext {
        encrypt(&self.secret, coefficients, level, &mut self.rng.borrow_mut())
    }

    fn encrypt_slots(&self, slots: &[u64], level: usize) -> Ciphertext {
        encrypt_slots(&self.secret, slots, level, &mut self.rng.borrow_mut())
    }

    /// The `input` as TenSEAL would save a vector of `length` values. It must be fresh and under `bfv`.
    fn vector(&self, input: &Ciphertext, length: usize) -> Ciphertext {
        let varint = |number: usize| [number as u8 | 0x80, (number >> 7) as u8];
        let input = input.clone().into_form(Form::Coefficients);
        let mut saved = file("bfv/plain");
        saved.truncate(saved.len() - size_of_val(input.residues()));
        saved.extend(input.residues().iter().flat_map(|word| word.to_le_bytes()));
        let fields = [&[0x0a, 2], &varint(length)[..], &[0x12], &varint(saved.len()), &saved];
        Ciphertexts::new(&self.parameters, &fields.concat()[..]).next().unwrap().unwrap()
    }

    fn slots(
        &self,
        server: &SlotServer,
        records: Vec<Record<Ciphertext>>,
        bound: u64,
    ) -> Vec<Entry<u64>> {
        let sent = cipherpress::compress(server, records, bound).unwrap().to_bytes();
        let digest = Digest::from_bytes(&sent).unwrap();
        assert_eq!(Parameters::named_by(digest.plan().identity()).unwrap(), self.parameters);
        digest.decompress(&SlotClient::new(&self.secret).unwrap()).unwrap()
    }
}

fn nonzero(slots: &[u64]) -> Vec<(u64, u64)> {
    (0..).zip(slots.iter().copied()).filter(|&(_, slot)| slot != 0).collect()
}

fn listed(entries: &[Entry<u64>]) -> Vec<(u64, u64)> {
    entries.iter().map(|entry| (entry.position(), *entry.value())).collect()
}

#[test]
fn both_back_ends_conform_under_both_schemes_and_slot_orders() {
    for (scheme, order, level) in
        [(Scheme::Bfv, SlotOrder::PowersOfThree, 3), (Scheme::Bgv, SlotOrder::PowersOfFive, 2)]
    {
        let party = Party::bare(scheme, 65537, order);
        let server = SlotServer::new(&party.key).unwrap();
        let client = SlotClient::new(&party.secret).unwrap();
        let encrypt = |slots: &[u64], _| party.encrypt_slots(slots, level);
        conformance::check(&server, &client, encrypt, &mut rng()).unwrap();

        for modulus in [65537, 1 << 20, (1 << 59) + 1] {
            let party = Party::bare(scheme, modulus, order);
            let server = RecordServer::new(&party.key).unwrap();
            let client = RecordClient::new(&party.secret, Reading::Coefficients).unwrap();
            let encrypt = |coefficients: &[u64], _| party.encrypt(coefficients, 3);
            conformance::check(&server, &client, encrypt, &mut rng()).unwrap();
        }
    }
}

/// The fixtures are full, so the bound is their length.
#[test]
fn what_seal_saved_comes_back_as_seal_decrypts_it() {
    let bfv = [["fresh", "ntt"], ["product", "rotated"], ["seeded", "zlib"], ["level-1"; 2]];
    let bgv = [["fresh", "product"], ["square", "version-4.0-coefficients"], ["level-1"; 2]];
    for (folder, pairs) in [("bfv", &bfv[..]), ("bgv", &bgv)] {
        let party = Party::saved(&format!("{folder}/parameters"), &format!("{folder}/secret"));
        for pair in pairs {
            let inputs = pair.map(|name| party.read(&format!("{folder}/{name}")).remove(0));
            let expected =
                inputs.each_ref().map(|input| party.secret.decrypt_slots(input).unwrap());

            // The last level has no noise budget for payloads.
            let each = if inputs[0].level() > 1 { 2 } else { 0 };
            let payloads: Vec<u8> = (0..=255).take(each * DEGREE).collect();
            let record =
                |input: &Ciphertext| Record::new(input.clone()).with_payloads(payloads.chunks(2));
            let server = SlotServer::new(&party.key).unwrap();
            let entries = party.slots(&server, inputs.iter().map(record).collect(), 256);
            assert_eq!(listed(&entries), nonzero(&expected.concat()), "{pair:?}");
            for entry in entries {
                assert_eq!(
                    entry.payload(),
                    &payloads[entry.position() as usize % DEGREE * each..][..each]
                );
            }

            let server = RecordServer::new(&party.key).unwrap();
            let digest = cipherpress::compress(&server, inputs, 2).unwrap();
            let client = RecordClient::new(&party.secret, Reading::Slots).unwrap();
            let entries = digest.decompress(&client).unwrap();
            assert!(entries.iter().map(Entry::value).eq(&expected), "{pair:?}");
        }
    }
}

#[test]
fn tenseals_short_vectors_come_back_without_their_copies() {
    // TenSEAL's own fixture has too small a modulus to be masked, so this wraps another as it would.
    let party = Party::saved("bfv/parameters", "bfv/secret");
    let short = party.vector(&party.read("bfv/plain")[0], 3);
    let values = party.secret.decrypt_slots(&short).unwrap()[..3].to_vec();

    let server = SlotServer::new(&party.key).unwrap();
    assert_eq!(listed(&party.slots(&server, vec![short.clone().into()], 3)), nonzero(&values));
    // A vector in the middle is refused, unless all have its size.
    let refusal = cipherpress::compress(&server, [short.clone(), short.clone()], 6).unwrap_err();
    assert!(refusal.to_string().contains("has 3 values"), "{refusal}");

    let server = RecordServer::new(&party.key).unwrap();
    let client = RecordClient::new(&party.secret, Reading::Slots).unwrap();
    for scheme in ["stacked", "syndrome", "known-positions"] {
        let plan = Plan::builder(1, 1).scheme(scheme.parse().unwrap()).build(&server).unwrap();
        let mut compressor = plan.compressor(&server, &mut rng()).unwrap();
        compressor.push(short.clone()).unwrap();
        let entries = compressor.finish(&mut rng()).unwrap().decompress_at(&client, [0]).unwrap();
        assert_eq!(*entries[0].value(), values);
    }
}

#[test]
fn a_vector_longer_than_the_span_is_refused() {
    let party = Party::saved("bfv/parameters", "bfv/secret");
    let server = SlotServer::new(&party.key).unwrap().with_span(3).unwrap();
    let input = party.encrypt_slots(&[0, 0, 0, 0, 9], 3);
    for length in [5, DEGREE] {
        let vectors = [party.vector(&input, 3), party.vector(&input, length)];
        let refusal = cipherpress::compress(&server, vectors, 2).unwrap_err();
        assert!(refusal.to_string().contains(&format!("has {length} values")), "{refusal}");
    }
}

#[test]
fn a_short_vector_longer_than_the_plan_is_refused() {
    let party = Party::saved("bfv/parameters", "bfv/secret");
    let server = SlotServer::new(&party.key).unwrap();
    let plan = Plan::builder(3, 2).build(&server).unwrap();
    let mut compressor = plan.compressor(&server, &mut rng()).unwrap();
    let vector = party.vector(&party.encrypt_slots(&[0, 0, 0, 0, 9], 3), 5);
    let outcome = compressor.push(vector).and_then(|()| compressor.finish(&mut rng()));
    let refusal = outcome.unwrap_err().to_string();
    assert!(refusal.contains("has 5 values, and the plan takes 3"), "{refusal}");
}

/// TenSEAL leaves such slots when it subtracts a plain vector, or sums a vector.
#[test]
fn a_short_record_is_what_its_visible_slots_are() {
    let party = Party::saved("bfv/parameters", "bfv/secret");
    let server = RecordServer::new(&party.key).unwrap();
    let client = RecordClient::new(&party.secret, Reading::Slots).unwrap();
    let short = |slots: &[u64], length| party.vector(&party.encrypt_slots(slots, 3), length);
    let record =
        |flag: &[u64], limb: &[u64]| Record::new(short(flag, 2)).with_limbs([short(limb, 2)]);
    let decompress =
        |records: Vec<_>| cipherpress::compress(&server, records, 2)?.decompress(&client);

    let present = record(&[0, 4, 7], &[5, 6, 7]);
    let entries = decompress(vec![record(&[0, 0, 7], &[0, 0, 7]), present.clone()]).unwrap();
    assert_eq!(entries.len(), 1);
    assert_eq!((entries[0].position(), entries[0].value()), (1, &vec![0, 4]));
    assert_eq!(entries[0].limbs(), [vec![5, 6]]);

    let stray = decompress(vec![record(&[0, 0, 7], &[1]), present]);
    assert!(matches!(stray, Err(Error::StrayPayload)));
    let uneven = decompress(vec![Record::new(short(&[1], 2)).with_limbs([short(&[1], 3)])]);
    assert_eq!(uneven.unwrap_err().reason(), Some(Reason::MixedLabels));
}

#[test]
fn a_server_with_no_key_does_not_compress() {
    let party = Party::bare(Scheme::Bfv, 65537, SlotOrder::PowersOfThree);
    let input = [party.encrypt_slots(&[1], 3)];
    let records = RecordServer::for_planning(&party.parameters).unwrap();
    let slots = SlotServer::for_planning(&party.parameters).unwrap();
    let refusals = [
        cipherpress::compress(&records, input.clone(), 1),
        cipherpress::compress(&slots, input, 1),
    ];
    for refusal in refusals {
        assert_eq!(fault(&refusal.unwrap_err()), Some(Fault::MissingKey));
    }
}

#[test]
fn a_span_makes_short_vectors_follow_each_other() {
    const SPAN: usize = 10;
    let party = Party::bare(Scheme::Bgv, 257, SlotOrder::PowersOfThree);
    let mut flags = [0; 4 * SPAN];
    for (position, flag) in [(0, 1), (9, 256), (10, 3), (39, 4)] {
        flags[position] = flag;
    }
    let record = |own: &[u64]| {
        let input = party.encrypt_slots(&own.repeat(DEGREE / SPAN), 2);
        Record::new(input.clone()).with_limbs([input]).with_payloads(b"0123456789".chunks(1))
    };
    let server = SlotServer::new(&party.key).unwrap().with_span(SPAN as u64).unwrap();
    let entries = party.slots(&server, flags.chunks(SPAN).map(record).collect(), 4);
    assert_eq!(listed(&entries), nonzero(&flags));
    for entry in entries {
        assert_eq!(entry.limbs(), [*entry.flag()]);
        assert_eq!(entry.payload(), [b'0' + (entry.position() % 10) as u8]);
    }
    assert!(server.with_span(DEGREE as u64 + 1).is_err());
}

#[test]
fn shards_merge_with_no_key() {
    let party = Party::bare(Scheme::Bfv, 65537, SlotOrder::PowersOfThree);
    let inputs = [party.encrypt_slots(&[0, 7], 3), party.encrypt_slots(&[], 2)];
    fn merged<B: cipherpress::he::Backend<Ciphertext = Ciphertext>>(
        server: &B,
        merger: impl Fn(&cipherpress::he::Identity) -> Result<B, seal::Error>,
        inputs: &[Ciphertext],
    ) -> Digest {
        let span = server.profile().span;
        let plan = Plan::builder(2 * span, 1).max_shards(2).build(server).unwrap();
        assert!(plan.noise_budget().is_some());
        let shared = plan.share(&mut rng());
        let mut shards = Vec::new();
        for (number, input) in (0..).zip(inputs) {
            let mut compressor = shared.shard(server, number * span).unwrap();
            compressor.push(input.clone()).unwrap();
            shards.push(compressor.finish(&mut rng()).unwrap());
        }
        Digest::merge(&merger(plan.identity()).unwrap(), &shards).unwrap()
    }
    let digest = merged(&SlotServer::new(&party.key).unwrap(), SlotServer::for_merging, &inputs);
    assert_eq!(
        listed(&digest.decompress(&SlotClient::new(&party.secret).unwrap()).unwrap()),
        [(1, 7)]
    );
    let digest =
        merged(&RecordServer::new(&party.key).unwrap(), RecordServer::for_merging, &inputs);
    let entries = digest.decompress(&RecordClient::new(&party.secret, Reading::Slots).unwrap());
    assert_eq!(entries.unwrap()[0].value()[..3], [0, 7, 0]);
}

#[test]
fn mixed_levels_other_parameters_and_other_secrets_are_errors_of_their_own() {
    let party = Party::saved("bfv/parameters", "bfv/secret");
    let other = Party::saved("bfv/parameters", "bfv/other-secret");
    let fresh = party.read("bfv/fresh").remove(0);
    let mixed = [fresh.clone(), party.read("bfv/level-2").remove(0)];
    let foreign = Party::saved("bgv/parameters", "bgv/secret").read("bgv/fresh");

    let slots = SlotServer::new(&party.key).unwrap();
    let records = RecordServer::new(&party.key).unwrap();
    for (inputs, expected) in [(&mixed[..], Fault::Level), (&foreign, Fault::OtherKey)] {
        let refusal = cipherpress::compress(&slots, inputs.to_vec(), 1).unwrap_err();
        assert_eq!(fault(&refusal), Some(expected));
        let refusal = cipherpress::compress(&records, inputs.to_vec(), 1).unwrap_err();
        assert_eq!(fault(&refusal), Some(expected));
    }

    // The digest names the secret of its key, which here is not that of the input.
    let client = |party: &Party| RecordClient::new(&party.secret, Reading::Slots).unwrap();
    let digest =
        cipherpress::compress(&RecordServer::new(&other.key).unwrap(), [fresh], 1).unwrap();
    assert!(matches!(digest.decompress(&client(&party)), Err(Error::WrongKey { .. })));
    assert_eq!(fault(&digest.decompress(&client(&other)).unwrap_err()), Some(Fault::NoisySums));
}

#[test]
fn a_key_for_records_is_small_and_packs_no_slots() {
    let party = Party::saved("default/parameters", "default/secret");
    let key = PackingKey::from_bytes(&PackingKey::for_records(&party.secret).unwrap().to_bytes())
        .unwrap();
    assert!(key.to_bytes().len() < 128);
    assert_eq!(SlotServer::new(&key).unwrap_err(), seal::Error::KeyForRecords);
    let digest =
        cipherpress::compress(&RecordServer::new(&key).unwrap(), party.read("default/fresh"), 1);
    let client = RecordClient::new(&party.secret, Reading::Coefficients).unwrap();
    assert_eq!(digest.unwrap().decompress(&client).unwrap().len(), 1);

    let no_slots = Party::bare(Scheme::Bfv, 1 << 20, SlotOrder::PowersOfThree);
    assert!(matches!(SlotServer::new(&no_slots.key), Err(seal::Error::NoSlots { .. })));
}

#[test]
fn digests_under_seals_default_parameters_keep_their_sizes() {
    let primes = [0x7fffffd8001, 0x7fffffc8001, 0xfffffffc001, 0xffffff6c001, 0xfffffebc001];
    let builder = Parameters::builder(8192, 65537, &primes, SlotOrder::PowersOfThree);
    let model =
        SlotServer::for_planning(&builder.last_prime_is_special().build().unwrap()).unwrap();
    for (length, max_nonzero, payload_bytes, most) in [
        (1 << 14, 16, 0, 8500),
        (1 << 14, 128, 0, 8500),
        (1 << 20, 128, 0, 10_000),
        (1 << 16, 50, 612, 50_000),
    ] {
        let plan =
            Plan::builder(length, max_nonzero).payload_bytes(payload_bytes).build(&model).unwrap();
        assert!(plan.digest_bytes() <= most, "{}", plan.digest_bytes());
        assert_eq!(
            fault(&plan.compressor(&model, &mut rng()).unwrap_err()),
            Some(Fault::MissingKey)
        );
    }
}
