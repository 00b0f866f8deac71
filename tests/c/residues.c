/* Bare residues, from a BFV of this file's own whose slots go by the powers of 5. It is far too small to be secure. */
#include "support.h"

#include <stdio.h>
#include <stdlib.h>

enum { DEGREE = 128, LENGTH = 2 * DEGREE - 28, PAYLOAD_BYTES = 4 };
static const uint64_t PLAINTEXT_MODULUS = 65537;
static const uint64_t PRIME = 1152921504606830593;
/* 3 generates the units modulo 65537, so this power of it has the order 2·DEGREE. It is not the least that has. */
static const uint64_t ROOT_EXPONENT = 65536 / (2 * DEGREE);

static uint64_t secret_residues[DEGREE];

static uint64_t draw(void) {
    /* Knuth's linear congruential generator, without its weak low bits. */
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return state >> 4;
}

static uint64_t power(uint64_t base, uint64_t exponent, uint64_t modulus) {
    uint64_t result = 1;
    for (; exponent > 0; exponent /= 2) {
        result = exponent % 2 == 1 ? result * base % modulus : result;
        base = base * base % modulus;
    }
    return result;
}

/* Coefficient `place` of the polynomial that has `value` in `slot`, and zero in the others. */
static uint64_t encoded(uint64_t slot, uint64_t value, uint64_t place) {
    const uint64_t order = 2 * DEGREE;
    const uint64_t in_row = power(5, slot % (DEGREE / 2), order);
    const uint64_t inverse_exponent = slot < DEGREE / 2 ? order - in_row : in_row;
    const uint64_t root_power = power(3, ROOT_EXPONENT * inverse_exponent * place, PLAINTEXT_MODULUS);
    return value * root_power * power(DEGREE, PLAINTEXT_MODULUS - 2, PLAINTEXT_MODULUS) % PLAINTEXT_MODULUS;
}

/* Stages an encryption of `value` in `slot`, with errors below `noise`. */
static void stage(cipherpress_compressor *compressor, uint64_t slot, uint64_t value, uint64_t noise) {
    uint64_t body[DEGREE];
    uint64_t mask[DEGREE];
    for (size_t place = 0; place < DEGREE; place++) {
        const uint64_t message = encoded(slot, value, place);
        const uint64_t rounding = PRIME % PLAINTEXT_MODULUS * message / PLAINTEXT_MODULUS;
        body[place] = (PRIME / PLAINTEXT_MODULUS * message + rounding + draw() % noise) % PRIME;
        mask[place] = draw() % PRIME;
    }
    /* The body loses mask·secret, modulo X^DEGREE + 1. */
    for (size_t left = 0; left < DEGREE; left++) {
        for (size_t right = 0; right < DEGREE; right++) {
            if (secret_residues[right] != 0) {
                const int is_positive = (secret_residues[right] == 1) == (left + right < DEGREE);
                uint64_t *word = &body[(left + right) % DEGREE];
                *word = (*word + (is_positive ? PRIME - mask[left] : mask[left])) % PRIME;
            }
        }
    }
    OK(cipherpress_stage_residues(compressor, body, mask, DEGREE, CIPHERPRESS_FORM_COEFFICIENTS, 1));
}

static cipherpress_status secret_with(const uint64_t *options, size_t option_words, cipherpress_secret **secret) {
    return cipherpress_secret_from_residues(DEGREE, PLAINTEXT_MODULUS, &PRIME, 1, secret_residues, DEGREE,
                                            CIPHERPRESS_FORM_COEFFICIENTS, options, option_words, secret);
}

/* The shard of one ciphertext, whose flag in `slot` is 9 and whose limb there is 65536. */
static cipherpress_bytes *shard(const cipherpress_key *key, const cipherpress_plan *plan, uint64_t start, uint64_t slot,
                                uint64_t noise) {
    const size_t positions = start + DEGREE < LENGTH ? DEGREE : LENGTH - start;
    char payloads[DEGREE * PAYLOAD_BYTES + 1];
    for (size_t index = 0; index < positions; index++) {
        sprintf(payloads + index * PAYLOAD_BYTES, "%04u", (unsigned)((start + index) % 10000));
    }
    cipherpress_compressor *compressor = shard_from(key, plan, start);
    stage(compressor, slot, 9, noise);
    stage(compressor, slot, 65536, noise);
    OK(cipherpress_push(compressor, (const uint8_t *)payloads, positions * PAYLOAD_BYTES));
    return finished(compressor);
}

static void slots_come_back_from_shards(const cipherpress_secret *secret, const cipherpress_key *key) {
    const uint64_t options[] = {CIPHERPRESS_LIMBS, 1, CIPHERPRESS_PAYLOAD_BYTES, PAYLOAD_BYTES, CIPHERPRESS_MAX_SHARDS, 2};
    cipherpress_plan *plan;
    OK(cipherpress_plan_new(key, LENGTH, 3, options, COUNT(options), &plan));
    plan = shared(plan);
    CHECK(fact(plan, CIPHERPRESS_SPAN) == DEGREE && fact(plan, CIPHERPRESS_RECORDS) == 0);
    CHECK(fact(plan, CIPHERPRESS_MAX_SHARDS) == 2 && fact(plan, CIPHERPRESS_NOISE_BUDGET) > 0);

    cipherpress_bytes *low = shard(key, plan, 0, 17, 2);
    cipherpress_bytes *high = shard(key, plan, DEGREE, 90, 2);
    cipherpress_bytes *digest;
    OK(merge_two(key, low, high, &digest));
    cipherpress_entries *entries;
    OK(decompress(secret, digest, plan, &entries));
    const uint64_t flag = 9;
    const uint64_t limb = 65536;
    CHECK(fact(entries, CIPHERPRESS_COUNT) == 2);
    CHECK(has_entry(entries, 0, 17, "0017", PAYLOAD_BYTES) && has_entry(entries, 1, 218, "0218", PAYLOAD_BYTES));
    CHECK(has_value(entries, 1, 0, &flag, 1) && has_value(entries, 1, 1, &limb, 1));
    FREE(entries, digest, high);

    cipherpress_bytes *noisy = shard(key, plan, DEGREE, 90, PRIME / PLAINTEXT_MODULUS / 4);
    OK(merge_two(key, low, noisy, &digest));
    FAILS(decompress(secret, digest, plan, &entries), UNDECODABLE, "noisier than planned");
    FREE(digest, low, noisy, plan);
}

static void options_reach_the_server(const cipherpress_key *key) {
    const uint64_t span[] = {CIPHERPRESS_SPAN, 100};
    const uint64_t budget[] = {CIPHERPRESS_NOISE_BUDGET, 2, CIPHERPRESS_RECORDS, 1};
    cipherpress_plan *plan;
    FAILS(cipherpress_plan_new(key, LENGTH, 3, budget, 2, &plan), INFEASIBLE, "budget");
    FAILS(cipherpress_plan_new(key, LENGTH, 3, budget, 4, &plan), INFEASIBLE, "budget");
    OK(cipherpress_plan_new(key, LENGTH, 3, span, COUNT(span), &plan));
    CHECK(fact(plan, CIPHERPRESS_SPAN) == 100);

    cipherpress_compressor *compressor;
    OK(cipherpress_compressor_new(key, plan, NULL, 0, &compressor));
    const uint64_t zeros[DEGREE] = {0};
    const uint64_t unreduced[DEGREE] = {PRIME};
    const uint64_t form = CIPHERPRESS_FORM_NTT;
    FAILS(cipherpress_stage_residues(compressor, zeros, zeros, DEGREE - 1, form, 1), INPUT, "127 words");
    FAILS(cipherpress_stage_residues(compressor, zeros, unreduced, DEGREE, form, 1), INPUT, "not below its prime");
    FAILS(cipherpress_stage_residues(compressor, zeros, zeros, DEGREE, form, 2), INPUT, "correction factor");
    FAILS(cipherpress_stage_residues(compressor, zeros, zeros, DEGREE, 1, 1), USAGE, "CIPHERPRESS_FORM_NTT");
    FAILS(cipherpress_stage_paillier(compressor, zeros, DEGREE, 0), USAGE, "cipherpress_stage_residues");
    FREE(compressor, plan);
}

static void a_secret_is_checked_against_its_options(void) {
    const uint64_t root[] = {CIPHERPRESS_SLOT_ORDER, 5, CIPHERPRESS_ROOT, 2};
    const uint64_t bgv[] = {CIPHERPRESS_SLOT_ORDER, 3, CIPHERPRESS_BGV, 2};
    cipherpress_secret *secret;
    FAILS(secret_with(NULL, 0, &secret), USAGE, "CIPHERPRESS_SLOT_ORDER is missing");
    FAILS(secret_with(root, COUNT(root), &secret), INPUT, "a root is 2");
    FAILS(secret_with(bgv, COUNT(bgv), &secret), USAGE, "CIPHERPRESS_BGV is 2");
    secret_residues[0] = 2;
    FAILS(secret_with(root, 2, &secret), INPUT, "ternary");
}

int main(void) {
    for (size_t place = 0; place < DEGREE; place++) {
        secret_residues[place] = (PRIME - 1 + draw() % 3) % PRIME;
    }
    const uint64_t root = power(3, ROOT_EXPONENT, PLAINTEXT_MODULUS);
    const uint64_t options[] = {CIPHERPRESS_SLOT_ORDER, 5, CIPHERPRESS_SLOT_ROOT, root};
    cipherpress_secret *secret;
    OK(secret_with(options, COUNT(options), &secret));
    const uint64_t key_options[] = {CIPHERPRESS_NO_SHARED_MASKS, 1};
    cipherpress_key *key = key_of(secret, key_options, COUNT(key_options));

    slots_come_back_from_shards(secret, key);
    options_reach_the_server(key);
    a_secret_is_checked_against_its_options();

    FREE(secret, key);
    return 0;
}
