// SEAL's own objects through the C++ header. The degree is small, as the leak checker is slow.
#include "throws.hpp"

using namespace cipherpress;

constexpr size_t DEGREE = 256;

static seal::SEALContext make_context(seal::scheme_type scheme, uint64_t plaintext_modulus) {
    seal::EncryptionParameters parameters(scheme);
    parameters.set_poly_modulus_degree(DEGREE);
    parameters.set_coeff_modulus(seal::CoeffModulus::Create(DEGREE, {50, 50, 50, 50}));
    parameters.set_plain_modulus(plaintext_modulus);
    parameters.set_random_generator(std::make_shared<seal::Blake2xbPRNGFactory>(seal::prng_seed_type{1}));
    return seal::SEALContext(parameters, true, seal::sec_level_type::none);
}

struct Party {
    seal::SEALContext context;
    seal::KeyGenerator keys{context};
    seal::Evaluator evaluator{context};

    explicit Party(seal::scheme_type scheme, uint64_t modulus = 65537) : context(make_context(scheme, modulus)) {}

    // It is switched down once, which gives BGV a correction factor.
    seal::Ciphertext encrypt(size_t slot, uint64_t value) const {
        Words slots(DEGREE);
        slots[slot] = value;
        seal::Plaintext plaintext;
        seal::BatchEncoder(context).encode(slots, plaintext);
        seal::Ciphertext ciphertext;
        seal::Encryptor(context, keys.secret_key()).encrypt_symmetric(plaintext, ciphertext);
        evaluator.mod_switch_to_next_inplace(ciphertext);
        return ciphertext;
    }
};

// The first ciphertext goes by its saved form, and the others by their residues.
static void slots_come_back(const Party &party, const Secret &secret) {
    const Key key(secret.make_key({{CIPHERPRESS_NO_SHARED_MASKS, 1}}));
    const size_t length = 2 * DEGREE + 10;
    std::vector<seal::Ciphertext> flags{party.encrypt(200, 1), party.encrypt(5, 2), party.encrypt(9, 3)};
    party.evaluator.transform_to_ntt_inplace(flags[2]);
    Bytes payloads;
    for (size_t position = 0; position < length; position++) {
        payloads.push_back(static_cast<uint8_t>(position % 251));
    }

    const Plan plan(key, length, 3, {{CIPHERPRESS_PAYLOAD_BYTES, 1}});
    Compressor compressor(key, plan);
    compressor.extend(flags, payloads);
    const std::vector<Entry> entries = secret.decompress(compressor.finish(), &plan);
    const Words positions{200, DEGREE + 5, 2 * DEGREE + 9};
    CHECK(entries.size() == positions.size());
    for (size_t index = 0; index < positions.size(); index++) {
        CHECK(entries[index].position == positions[index] && entries[index].value.words == Words{1 + index});
        CHECK(entries[index].payload == Bytes{payloads[positions[index]]});
    }

    THROWS(Compressor(key, plan).extend(flags, View(payloads.data(), DEGREE + 1)), INPUT, "payload bytes");
    THROWS(Compressor(key, plan).extend(flags), INPUT, "CIPHERPRESS_PAYLOAD_BYTES");
    payloads.push_back(0);
    THROWS(Compressor(key, plan).extend(flags, payloads), INPUT, "payload bytes");
}

static void records_come_back(const Party &party, const Secret &secret, const Party &stranger) {
    const Key key(secret.make_key({{CIPHERPRESS_RECORDS_ONLY, 1}}));
    const Plan plan(key, 8, 1, {{CIPHERPRESS_RECORDS, 1}, {CIPHERPRESS_LIMBS, 1}});
    const seal::Ciphertext zero = party.encrypt(0, 0);
    Compressor compressor(key, plan);
    for (int position = 0; position < 7; position++) {
        compressor.stage(zero).stage(zero).push();
    }

    // Reading residues in place passes over none of these.
    seal::Ciphertext product;
    party.evaluator.square(zero, product);
    THROWS(compressor.stage(product), INPUT, "relinearise");
    THROWS(compressor.stage(stranger.encrypt(0, 0)), WRONG_KEY, "other parameters");
    THROWS(compressor.stage(seal::Ciphertext()), INPUT, "position 7");

    compressor.stage(party.encrypt(3, 1)).stage(party.encrypt(255, 65536)).push();
    const std::vector<Entry> entries = secret.decompress(compressor.finish());
    Words limb(DEGREE);
    limb[255] = 65536;
    CHECK(entries.size() == 1 && entries[0].position == 7 && entries[0].limbs[0].words == limb);
}

static Secret bare_secret(const Party &party, bool is_bgv) {
    const seal::EncryptionParameters &parameters = party.context.first_context_data()->parms();
    Words primes;
    Options options{{CIPHERPRESS_SLOT_ORDER, 3}, {CIPHERPRESS_BGV, is_bgv}};
    for (const seal::Modulus &prime : parameters.coeff_modulus()) {
        options.add(CIPHERPRESS_ROOT, party.context.first_context_data()->small_ntt_tables()[primes.size()].get_root());
        primes.push_back(prime.value());
    }
    const uint64_t *residues = party.keys.secret_key().data().data();
    return Secret::from_residues(DEGREE, parameters.plain_modulus().value(), primes, residues, DEGREE,
                                 CIPHERPRESS_FORM_NTT, options);
}

static void residues_come_back(const Party &party, const Secret &secret) {
    const Key key(secret.make_key({{CIPHERPRESS_RECORDS_ONLY, 1}}));
    const seal::Ciphertext flag = party.encrypt(77, 5);
    Compressor compressor(key, Plan(key, 1, 1, {{CIPHERPRESS_RECORDS, 1}}));
    compressor.stage_residues(flag.data(0), flag.data(1), DEGREE * flag.coeff_modulus_size(),
                              CIPHERPRESS_FORM_COEFFICIENTS, flag.correction_factor());
    compressor.push();
    CHECK(secret.decompress(compressor.finish()).at(0).value.words[77] == 5);
}

int main() {
    for (const seal::scheme_type scheme : {seal::scheme_type::bfv, seal::scheme_type::bgv}) {
        const Party party(scheme);
        const Party stranger(scheme, 40961);
        const Secret secret(party.context, party.keys.secret_key());
        slots_come_back(party, secret);
        records_come_back(party, secret, stranger);
        residues_come_back(party, bare_secret(party, scheme == seal::scheme_type::bgv));
        THROWS(Secret(stranger.context.key_context_data()->parms(), party.keys.secret_key()), WRONG_KEY, "parameters");
    }
}
