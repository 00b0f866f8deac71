//! Slots with a packing key, end to end, on real keys at 128-bit security.

use cipherpress::algebra::{Ring, SmallRing};
use cipherpress::bfv::{self, PackedClient, PackedModel, PackedServer, PackingKey};
use cipherpress::he::{Fault, conformance};
use cipherpress::{Digest, Entry, Error, Plan, PlanBuilder, Reason, Record, Scheme};
use cipherpress_backend_tests::bfv::{Keys, parameters};
use cipherpress_backend_tests::rng;
use fhe::bfv::Ciphertext;
use rand::{Rng, RngExt, seq::index::sample};
use std::sync::LazyLock;

const DEGREE: usize = 4096;
const SPAN: u64 = DEGREE as u64;
/// Its field numbers just ten ciphertexts.
const PRIME: u64 = 40961;

static USUAL: LazyLock<Party> = LazyLock::new(|| Party::new(Keys::new(DEGREE, PRIME)));

struct Party {
    keys: Keys,
    client: PackedClient,
    key: PackingKey,
    server: PackedServer,
}

/// A vector in the clear. Its slots go on to the end of the last ciphertext.
#[derive(Clone)]
struct Vector {
    length: u64,
    /// The flags, and then each limb.
    sources: Vec<Vec<u64>>,
    payload_bytes: usize,
    payloads: Vec<u8>,
}

impl Vector {
    /// Random entries at `positions`, random payloads everywhere, and junk past the length.
    fn new(
        party: &Party,
        length: u64,
        positions: &[u64],
        limbs: usize,
        payload_bytes: usize,
    ) -> Self {
        let mut rng = rng();
        let modulus = party.keys.parameters.plaintext();
        let slots = length.next_multiple_of(party.span());
        let mut sources = vec![vec![0; slots as usize]; 1 + limbs];
        for source in &mut sources {
            for position in positions.iter().copied().chain(length..slots) {
                source[position as usize] = rng.random_range(1..modulus);
            }
        }
        let mut payloads = vec![0; length as usize * payload_bytes];
        rng.fill_bytes(&mut payloads);
        Self { length, sources, payload_bytes, payloads }
    }

    fn builder(&self, max_nonzero: usize) -> PlanBuilder {
        Plan::builder(self.length, max_nonzero as u64)
            .limbs(self.sources.len() as u32 - 1)
            .payload_bytes(self.payload_bytes as u32)
    }

    fn positions(&self) -> Vec<u64> {
        (0..self.length).filter(|&position| self.sources[0][position as usize] != 0).collect()
    }

    fn assert_is(&self, entries: &[Entry<u64>]) {
        assert_eq!(Vec::from_iter(entries.iter().map(Entry::position)), self.positions());
        for entry in entries {
            let position = entry.position() as usize;
            let values: Vec<_> = self.sources.iter().map(|source| source[position]).collect();
            assert_eq!((entry.flag(), entry.limbs()), (&values[0], &values[1..]));
            assert_eq!(
                entry.payload(),
                &self.payloads[position * self.payload_bytes..][..self.payload_bytes]
            );
        }
    }
}

impl Party {
    fn new(keys: Keys) -> Self {
        let client = PackedClient::new(&keys.secret, &keys.parameters).unwrap();
        let sent = client.packing_key(&mut rng()).unwrap().to_bytes();
        let key = PackingKey::from_bytes(&sent).unwrap();
        let server = PackedServer::new(&keys.parameters, &key).unwrap();
        Self { keys, client, key, server }
    }

    fn span(&self) -> u64 {
        self.keys.parameters.degree() as u64
    }

    /// Each ciphertext passes through `alter`.
    fn encrypt(
        &self,
        vector: &Vector,
        alter: impl Fn(Ciphertext) -> Ciphertext,
    ) -> Vec<Record<Ciphertext>> {
        let span = self.span() as usize;
        let mut records = Vec::new();
        for start in (0..vector.length as usize).step_by(span) {
            let encrypt = |source: &Vec<u64>| alter(self.keys.encrypt(&source[start..][..span]));
            let payloads = vector.payloads[start * vector.payload_bytes..].iter().copied();
            let record = Record::new(encrypt(&vector.sources[0]))
                .with_limbs(vector.sources[1..].iter().map(encrypt))
                .with_payload(Vec::from_iter(payloads.take(span * vector.payload_bytes)));
            records.push(record);
        }
        records
    }

    fn compress(&self, plan: &Plan, records: Vec<Record<Ciphertext>>) -> Digest {
        compress(&self.server, plan, records)
    }

    /// Both with found positions and with known ones.
    fn assert_comes_back(&self, vector: &Vector, max_nonzero: usize) {
        let records = self.encrypt(vector, |fresh| fresh);
        for scheme in [Scheme::Syndrome, Scheme::KnownPositions] {
            let plan = vector.builder(max_nonzero).scheme(scheme).build(&self.server).unwrap();
            assert!(plan.failure_bits() >= 40.0);
            let digest = self.compress(&plan, records.clone());
            vector.assert_is(&digest.decompress_at(&self.client, vector.positions()).unwrap());
        }
    }
}

fn compress(server: &PackedServer, plan: &Plan, records: Vec<Record<Ciphertext>>) -> Digest {
    let mut compressor = plan.compressor(server, &mut rng()).unwrap();
    compressor.extend(records).unwrap();
    let bytes = compressor.finish(&mut rng()).unwrap().to_bytes();
    assert_eq!(bytes.len() as u64, plan.digest_bytes());
    Digest::from_bytes(&bytes).unwrap()
}

/// The first and the last position, and random ones between.
fn spread(length: u64, count: usize) -> Vec<u64> {
    let between = sample(&mut rng(), length as usize - 2, count - 2).into_iter();
    between.map(|position| position as u64 + 1).chain([0, length - 1]).collect()
}

fn fault(error: &Error) -> Option<Fault> {
    match error.reason() {
        Some(Reason::Backend(fault)) => Some(fault),
        _ => None,
    }
}

#[test]
fn the_back_end_conforms() {
    let Party { keys, client, server, .. } = &*USUAL;
    conformance::check(server, client, |slots, _| keys.encrypt(slots), &mut rng()).unwrap();
}

#[test]
fn all_entries_may_lie_in_one_slot_of_different_ciphertexts() {
    for ciphertexts in [10, 12] {
        let positions: Vec<_> = (0..ciphertexts).map(|number| number * SPAN + 77).collect();
        let vector = Vector::new(&USUAL, ciphertexts * SPAN, &positions, 1, 3);
        USUAL.assert_comes_back(&vector, positions.len());
    }
}

#[test]
fn all_entries_may_lie_in_one_ciphertext_of_many() {
    let positions: Vec<_> = (0..9).map(|slot| 3 * SPAN + slot).collect();
    USUAL.assert_comes_back(&Vector::new(&USUAL, 12 * SPAN, &positions, 1, 3), 9);
}

#[test]
fn junk_after_the_length_is_ignored() {
    for length in [3, SPAN - 1, SPAN + 1, 2 * SPAN + 1000] {
        USUAL.assert_comes_back(&Vector::new(&USUAL, length, &spread(length, 3), 2, 5), 3);
    }
}

#[test]
fn lengths_about_the_plaintext_modulus_work() {
    for length in [PRIME - 1, PRIME, PRIME + 1] {
        USUAL.assert_comes_back(&Vector::new(&USUAL, length, &spread(length, 6), 1, 2), 6);
    }
}

#[test]
fn small_bounds_and_fewer_entries_than_the_bound_work() {
    for (length, positions, bound) in
        [(0, &[][..], 0), (1, &[0], 1), (SPAN, &[], 0), (SPAN, &[], 2), (2 * SPAN, &[5000], 9)]
    {
        USUAL.assert_comes_back(&Vector::new(&USUAL, length, positions, 1, 1), bound);
    }
}

#[test]
fn payloads_of_all_zeros_and_all_ones_come_back_under_any_flag() {
    for byte in [0, 0xff] {
        let mut vector = Vector::new(&USUAL, 2 * SPAN, &[], 0, 33);
        vector.payloads.fill(byte);
        for (position, flag) in [(0, 1), (9, 2), (4096, PRIME / 2), (8191, PRIME - 1)] {
            vector.sources[0][position] = flag;
        }
        USUAL.assert_comes_back(&vector, 4);
    }
}

#[test]
fn long_payloads_share_masks_unless_the_key_lacks_that_part() {
    let vector = Vector::new(&USUAL, SPAN, &spread(SPAN, 30), 0, 300);
    let records = USUAL.encrypt(&vector, |fresh| fresh);
    let shared = vector.builder(30).build(&USUAL.server).unwrap();
    vector.assert_is(&USUAL.compress(&shared, records.clone()).decompress(&USUAL.client).unwrap());

    let small_key = USUAL.client.packing_key_without_shared_masks(&mut rng()).unwrap();
    let server = PackedServer::new(&USUAL.keys.parameters, &small_key).unwrap();
    let apart = vector.builder(30).build(&server).unwrap();
    vector.assert_is(&compress(&server, &apart, records).decompress(&USUAL.client).unwrap());
    assert!(3 * shared.digest_bytes() < 2 * apart.digest_bytes());
    let refusal = shared.compressor(&server, &mut rng()).unwrap_err();
    assert_eq!(fault(&refusal), Some(Fault::MissingKey));
}

#[test]
fn inputs_may_be_at_any_level_or_empty() {
    let vector = Vector::new(&USUAL, 3 * SPAN, &[1, SPAN + 2], 0, 0);
    let mut inputs: Vec<_> =
        vector.sources[0].chunks(DEGREE).map(|slots| USUAL.keys.encrypt(slots)).collect();
    inputs[1].switch_down().unwrap();
    inputs[2] = Ciphertext::zero(&USUAL.keys.parameters);
    let digest = cipherpress::compress(&USUAL.server, inputs, 2).unwrap();
    vector.assert_is(&digest.decompress(&USUAL.client).unwrap());
}

/// The records of `vector`, with their payloads given one by one.
fn with_each_payload(vector: &Vector) -> Vec<Record<Ciphertext>> {
    let mut records = Vec::new();
    for record in USUAL.encrypt(vector, |fresh| fresh) {
        let payloads = record.payload().to_vec();
        records.push(record.with_payloads(payloads.chunks(vector.payload_bytes)));
    }
    records
}

#[test]
fn one_call_takes_payloads_and_ends_with_them() {
    // The payloads of the first would also make two bytes for every slot.
    for length in [SPAN / 2, SPAN + 1000, 2 * SPAN] {
        let vector = Vector::new(&USUAL, length, &[7, length - 1], 1, 4);
        let digest = cipherpress::compress(&USUAL.server, with_each_payload(&vector), 2).unwrap();
        assert_eq!(digest.plan().length(), length);
        vector.assert_is(&digest.decompress(&USUAL.client).unwrap());
    }
}

#[test]
fn one_call_does_not_guess_where_payloads_end() {
    let record = Record::new(USUAL.keys.encrypt(&[1]));
    let uneven: [&[u8]; 3] = [b"ab", b"", b"cd"];
    for (record, remedy) in [
        (record.clone().with_payload(vec![0; 2 * DEGREE]), "Record::with_payloads"),
        (record.clone().with_payloads(uneven), "a payload of 0 bytes, but the plan is for 2"),
        (record.with_payloads(vec![b"ab"; DEGREE + 1]), "give all records one size"),
    ] {
        let refusal = cipherpress::compress(&USUAL.server, [record], 2).unwrap_err();
        assert_eq!(refusal.reason(), Some(Reason::RecordSize));
        assert!(refusal.to_string().contains(remedy), "{refusal}");
    }
}

#[test]
fn large_degrees_and_plaintext_moduli_work() {
    for (degree, prime) in [(8192, 1_032_193), (8192, 0xfff0_0001), (65536, 786_433)] {
        let party = Party::new(Keys::new(degree, prime));
        let length = degree as u64 + 9;
        party.assert_comes_back(&Vector::new(&party, length, &spread(length, 4), 1, 9), 5);
    }
}

#[test]
fn the_longest_vectors_can_be_planned_at_every_size_of_parameters() {
    for degree in [4096, 65536] {
        // The largest prime with slots for each kind of key.
        for bits in [20, 21, 32] {
            let candidates = (1..(1 << bits) / (2 * degree as u64)).rev();
            let is_prime = |&number: &u64| SmallRing::new(number).unwrap().scalars().is_field();
            let prime = candidates.map(|i| 2 * degree as u64 * i + 1).find(is_prime).unwrap();
            let model = PackedModel::new(&parameters(degree, prime)).unwrap();
            for payload_bytes in [0, 612] {
                let builder =
                    Plan::builder(1 << 26, 128).payload_bytes(payload_bytes).max_shards(64);
                let plan = builder.build(&model);
                // A secure modulus of this degree has no room for two products by 32 bits.
                if (degree, bits) == (4096, 32) && payload_bytes > 0 {
                    assert_eq!(fault(&plan.unwrap_err()), Some(Fault::SmallParameters));
                } else {
                    assert!(plan.is_ok(), "{degree}, {prime}, {payload_bytes}: {plan:?}");
                }
            }
        }
    }
}

#[test]
fn digests_and_keys_keep_their_sizes() {
    let party = Party::new(Keys::new(8192, 65537));
    for (length, max_nonzero, payload_bytes, most) in [
        (1 << 14, 16, 0, 8500),
        (1 << 14, 128, 0, 8500),
        (1 << 20, 128, 0, 10_000),
        (1 << 16, 50, 612, 50_000),
    ] {
        let builder = Plan::builder(length, max_nonzero).payload_bytes(payload_bytes);
        let bytes = builder.build(&party.server).unwrap().digest_bytes();
        assert!(bytes <= most, "{bytes}");
        let model = PackedModel::new(&party.keys.parameters).unwrap();
        assert_eq!(builder.build(&model).unwrap().digest_bytes(), bytes);
    }
    assert!(party.key.to_bytes().len() <= 8_000_000);
    let small_key = party.client.packing_key_without_shared_masks(&mut rng()).unwrap();
    assert!(small_key.to_bytes().len() < 1_000_000);
}

/// The inputs are all one ciphertext, with just the budget that the plan needs.
#[test]
fn shards_of_identical_inputs_merge() {
    const SHARDS: u64 = 24;
    let positions: Vec<_> = (0..SHARDS).map(|number| number * SPAN + 5).collect();
    let mut vector = Vector::new(&USUAL, SHARDS * SPAN, &positions, 0, 2);
    vector.payloads.fill(0xa5);
    for &position in &positions {
        vector.sources[0][position as usize] = 1;
    }
    let plan =
        vector.builder(positions.len()).max_shards(SHARDS as u32).build(&USUAL.server).unwrap();
    let mut input = USUAL.keys.encrypt(&vector.sources[0][..DEGREE]);
    let mut noise = USUAL.keys.encrypt(&[]);
    while USUAL.client.noise_budget(&(&input + &noise)).unwrap() > plan.noise_budget().unwrap() {
        noise = &noise + &noise;
    }
    input += &noise;

    let shared = plan.share(&mut rng());
    let mut shards = Vec::new();
    for number in (0..SHARDS).rev() {
        let mut compressor = shared.shard(&USUAL.server, number * SPAN).unwrap();
        compressor.push(Record::new(input.clone()).with_payload(vec![0xa5; 2 * DEGREE])).unwrap();
        shards.push(compressor.finish(&mut rng()).unwrap());
    }
    let merged = Digest::merge(&USUAL.server, &shards).unwrap();
    vector.assert_is(&merged.decompress(&USUAL.client).unwrap());
}

/// Until the input itself decrypts to something else, the answer is right or an error.
#[test]
fn noise_doubled_step_by_step_gives_an_error_and_never_wrong_values() {
    let jobs = [
        (SPAN, 0, Scheme::KnownPositions),
        (SPAN, 1, Scheme::KnownPositions),
        (2 * SPAN, 1, Scheme::Syndrome),
    ];
    for (length, payload_bytes, scheme) in jobs {
        let vector = Vector::new(&USUAL, length, &[9], 0, payload_bytes);
        let plan = vector.builder(1).scheme(scheme).build(&USUAL.server).unwrap();
        let needed = plan.noise_budget().unwrap();
        let mut noise = USUAL.keys.encrypt(&[]);
        let mut errors = 0;
        for _ in 0..USUAL.client.noise_budget(&noise).unwrap() {
            noise = &noise + &noise;
            let records = USUAL.encrypt(&vector, |fresh| &fresh + &noise);
            let budget = USUAL.client.noise_budget(records[0].flag()).unwrap();
            match USUAL.compress(&plan, records).decompress_at(&USUAL.client, [9]) {
                Ok(entries) => vector.assert_is(&entries),
                Err(error) => {
                    assert!(budget < needed, "{error} with {budget} of {needed} bits");
                    errors += 1;
                }
            }
        }
        assert!(errors > 0 && needed < errors + 16, "{errors} errors below {needed} bits");
    }
}

/// One sum holds the payload. A client cannot tell by its noise that it has moved to another value.
#[test]
fn a_payload_whose_sum_has_changed_is_an_error() {
    const CHECKSUM_BYTES: usize = 16;
    let vector = Vector::new(&USUAL, SPAN, &[9], 0, 1);
    let plan = vector.builder(1).build(&USUAL.server).unwrap();
    let bytes = USUAL.compress(&plan, USUAL.encrypt(&vector, |fresh| fresh)).to_bytes();
    let end = bytes.len() - CHECKSUM_BYTES;
    let mut by_hash = 0;
    // The sums are the last bytes, and are fewer than these.
    for bit in 8 * (end - 40)..8 * end {
        let mut changed = bytes[..end].to_vec();
        changed[bit / 8] ^= 1 << (bit % 8);
        changed.extend(cipherpress_wire::checksum(&changed));
        match Digest::from_bytes(&changed).unwrap().decompress(&USUAL.client) {
            Ok(entries) => vector.assert_is(&entries),
            Err(error) => by_hash += u32::from(error.to_string().contains("payloads' sums")),
        }
    }
    assert!(by_hash > 10, "{by_hash}");
}

#[test]
fn a_stated_budget_that_is_too_low_is_refused_at_planning() {
    let builder = Plan::builder(2 * SPAN, 4).payload_bytes(8);
    let plan = builder.build(&USUAL.server).unwrap();
    let noisy = USUAL.server.clone().with_noise_budget(plan.noise_budget().unwrap() - 5);
    assert_eq!(fault(&builder.build(&noisy).unwrap_err()), Some(Fault::NoiseBudget));
    let refusal = plan.compressor(&noisy, &mut rng()).unwrap_err();
    assert_eq!(fault(&refusal), Some(Fault::PlanForOtherInputs));
}

#[test]
fn a_packing_key_of_another_secret_gives_an_error_to_both_clients() {
    let other = Party::new(Keys::from_seed(DEGREE, PRIME, 2));
    let vector = Vector::new(&USUAL, SPAN, &[9], 0, 0);
    let plan = vector.builder(8).build(&other.server).unwrap();
    let digest = other.compress(&plan, USUAL.encrypt(&vector, |fresh| fresh));
    assert!(matches!(digest.decompress(&USUAL.client), Err(Error::WrongKey { .. })));
    assert_eq!(fault(&digest.decompress(&other.client).unwrap_err()), Some(Fault::NoisySums));

    let refusal = PackedServer::new(&parameters(DEGREE, 65537), &USUAL.key).unwrap_err();
    assert_eq!(refusal, bfv::Error::Mismatch("packing key"));
}

#[test]
fn too_many_entries_and_stray_limbs_are_errors() {
    let decode = |vector: &Vector, scheme, known: &[u64]| {
        let plan = vector.builder(2).scheme(scheme).build(&USUAL.server).unwrap();
        let digest = USUAL.compress(&plan, USUAL.encrypt(vector, |fresh| fresh));
        digest.decompress_at(&USUAL.client, known.iter().copied()).unwrap_err()
    };
    let overfull = Vector::new(&USUAL, 2 * SPAN, &[1, 2, 5000], 1, 2);
    assert!(matches!(decode(&overfull, Scheme::Syndrome, &[]), Error::TooManyEntries { .. }));
    assert_eq!(decode(&overfull, Scheme::KnownPositions, &[1, 2]), Error::EntryOutside);

    let mut stray = Vector::new(&USUAL, 2 * SPAN, &[1], 1, 2);
    stray.sources[1][6000] = 1;
    assert_eq!(decode(&stray, Scheme::Syndrome, &[1]), Error::StrayPayload);
    for known in [[1, 2], [1, 6000]] {
        assert_eq!(decode(&stray, Scheme::KnownPositions, &known), Error::StrayPayload);
    }
}

/// A plaintext with one high coefficient has no slot that is zero, and yet all its first power sums are.
#[test]
fn a_full_vector_with_a_syndrome_of_zeros_is_an_error() {
    let mut monomial = vec![0; DEGREE];
    monomial[3000] = 1;
    let input = USUAL.keys.encrypt_as(&monomial, fhe::bfv::Encoding::poly());
    let digest = cipherpress::compress(&USUAL.server, [input], 16).unwrap();
    assert!(matches!(digest.decompress(&USUAL.client), Err(Error::TooManyEntries { .. })));
}

#[test]
fn payloads_of_another_size_are_refused() {
    let plan = Plan::builder(SPAN + 2, 1).payload_bytes(3).build(&USUAL.server).unwrap();
    let mut compressor = plan.compressor(&USUAL.server, &mut rng()).unwrap();
    let record = |bytes| Record::new(USUAL.keys.encrypt(&[])).with_payload(vec![0; bytes]);
    let refusal = compressor.push(record(3)).unwrap_err();
    assert_eq!(refusal.reason(), Some(Reason::RecordSize));
    assert!(refusal.to_string().contains("3 for each position"), "{refusal}");
    compressor.push(record(3 * DEGREE)).unwrap();
    assert!(compressor.push(record(9)).is_err());
    compressor.push(record(3 * DEGREE)).unwrap();
}

#[test]
fn the_digest_does_not_depend_on_the_threads() {
    let vector = Vector::new(&USUAL, 5 * SPAN, &spread(5 * SPAN, 40), 1, 7);
    let records = USUAL.encrypt(&vector, |fresh| fresh);
    let plan = vector.builder(40).build(&USUAL.server).unwrap();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| USUAL.compress(&plan, records.clone()))
    };
    assert_eq!(on(1), on(3));
}
