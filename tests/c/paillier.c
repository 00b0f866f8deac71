/* python-paillier's ciphertexts: records, shards on threads, plans, and what a fork inherits. */
#define _POSIX_C_SOURCE 200809L
#include "support.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static uint64_t *flags;
static uint64_t *limbs;
static cipherpress_secret *secret;
static cipherpress_key *key;

static cipherpress_plan *plan_with(uint64_t max_nonzero, const uint64_t *options, size_t option_words) {
    cipherpress_plan *plan;
    OK(cipherpress_plan_new(key, PAILLIER_LENGTH, max_nonzero, options, option_words, &plan));
    return plan;
}

/* A position's payload, if the plan has one, is its number. */
static void push_range(cipherpress_compressor *compressor, size_t start, size_t end, int32_t exponent) {
    for (size_t position = start; position < end; position++) {
        OK(cipherpress_stage_paillier(compressor, flags + position * CIPHERTEXT_WORDS, CIPHERTEXT_WORDS, exponent));
        if (fact(compressor, CIPHERPRESS_LIMBS) == 1) {
            OK(cipherpress_stage_paillier(compressor, limbs + position * CIPHERTEXT_WORDS, CIPHERTEXT_WORDS, 0));
        }
        const uint8_t payload = (uint8_t)position;
        OK(cipherpress_push(compressor, &payload, fact(compressor, CIPHERPRESS_PAYLOAD_BYTES)));
    }
}

static cipherpress_bytes *digest_of(const cipherpress_plan *plan, uint64_t no_rerandomize) {
    const uint64_t options[] = {CIPHERPRESS_NO_RERANDOMIZE, no_rerandomize};
    cipherpress_compressor *compressor;
    OK(cipherpress_compressor_new(key, plan, options, COUNT(options), &compressor));
    push_range(compressor, 0, PAILLIER_LENGTH, 0);
    return finished(compressor);
}

static int are_equal(view first, view second) {
    return first.size == second.size && memcmp(first.data, second.data, first.size) == 0;
}

static void check_flags(const cipherpress_entries *entries) {
    const uint64_t seven[MODULUS_WORDS] = {7};
    uint64_t *minus_42 = read_file("modulus", NULL);
    uint64_t modulus[MODULUS_WORDS];
    OK(cipherpress_get(entries, CIPHERPRESS_MODULUS, modulus, MODULUS_WORDS));
    CHECK(memcmp(modulus, minus_42, sizeof modulus) == 0);
    minus_42[0] -= 42;
    CHECK(fact(entries, CIPHERPRESS_COUNT) == 2);
    CHECK(has_value(entries, 0, 0, seven, MODULUS_WORDS));
    CHECK(has_value(entries, 1, 0, minus_42, MODULUS_WORDS));
    free(minus_42);
}

typedef struct {
    const cipherpress_plan *plan;
    size_t start;
    cipherpress_bytes *shard;
} half;

static void *compress_half(void *argument) {
    half *work = argument;
    CHECK(strcmp(cipherpress_message(), "") == 0);
    cipherpress_compressor *compressor = shard_from(key, work->plan, work->start);
    push_range(compressor, work->start, work->start + PAILLIER_LENGTH / 2, 0);
    work->shard = finished(compressor);
    FAILS(cipherpress_set_threads(2000), INFEASIBLE, "2000");
    return NULL;
}

static void shards_of_records_are_made_on_two_threads(void) {
    const uint64_t options[] = {CIPHERPRESS_LIMBS, 1, CIPHERPRESS_PAYLOAD_BYTES, 1};
    cipherpress_plan *plan = shared(plan_with(2, options, COUNT(options)));
    half halves[] = {{plan, 0, NULL}, {plan, PAILLIER_LENGTH / 2, NULL}};
    pthread_t threads[COUNT(halves)];
    FAILS(cipherpress_set_threads(3000), INFEASIBLE, "3000");
    for (size_t index = 0; index < COUNT(halves); index++) {
        CHECK(pthread_create(&threads[index], NULL, compress_half, &halves[index]) == 0);
    }
    for (size_t index = 0; index < COUNT(halves); index++) {
        CHECK(pthread_join(threads[index], NULL) == 0);
    }
    CHECK(strstr(cipherpress_message(), "3000") != NULL);

    cipherpress_bytes *digest;
    cipherpress_entries *entries;
    FAILS(merge_two(key, halves[0].shard, halves[0].shard, &digest), INPUT, "in two shards");
    FAILS(decompress(secret, halves[0].shard, plan, &entries), INPUT, "in no shard");
    OK(merge_two(key, halves[1].shard, halves[0].shard, &digest));
    OK(decompress(secret, digest, plan, &entries));
    check_flags(entries);
    const uint64_t limb[MODULUS_WORDS] = {2000};
    CHECK(has_entry(entries, 0, 3, "\x03", 1) && has_entry(entries, 1, 20, "\x14", 1));
    CHECK(has_value(entries, 1, 1, limb, MODULUS_WORDS));
    FREE(entries, digest, halves[0].shard, halves[1].shard, plan);
}

static void exponents_come_back(void) {
    const uint64_t options[] = {CIPHERPRESS_MIXED_EXPONENTS, 1, CIPHERPRESS_SCHEME, CIPHERPRESS_SCHEME_SYNDROME};
    cipherpress_plan *plan = plan_with(2, options, COUNT(options));
    cipherpress_compressor *compressor;
    OK(cipherpress_compressor_new(key, plan, NULL, 0, &compressor));
    push_range(compressor, 0, 10, 2);
    FAILS(cipherpress_stage_paillier(compressor, flags, CIPHERTEXT_WORDS, 40000), INPUT, "position 10: the exponent");
    push_range(compressor, 10, PAILLIER_LENGTH, -13);
    cipherpress_bytes *digest = finished(compressor);

    cipherpress_entries *entries;
    OK(decompress(secret, digest, plan, &entries));
    check_flags(entries);
    int32_t exponents[2];
    OK(cipherpress_entry_exponent(entries, 0, 0, &exponents[0]));
    OK(cipherpress_entry_exponent(entries, 1, 0, &exponents[1]));
    CHECK(exponents[0] == 2 && exponents[1] == -13);
    FREE(entries, digest, plan);
}

static void options_reach_the_planner(void) {
    const uint64_t narrow[] = {CIPHERPRESS_VALUE_BITS, 8, CIPHERPRESS_FRACTION_BITS, 4};
    const uint64_t strict[] = {CIPHERPRESS_FAILURE_BITS, 100, CIPHERPRESS_SCHEME, CIPHERPRESS_SCHEME_STACKED};
    cipherpress_plan *plain = plan_with(8, NULL, 0);
    cipherpress_plan *packed = plan_with(8, narrow, COUNT(narrow));
    cipherpress_plan *safer = plan_with(8, strict, COUNT(strict));
    CHECK(fact(plain, CIPHERPRESS_LENGTH) == PAILLIER_LENGTH && fact(plain, CIPHERPRESS_MAX_NONZERO) == 8);
    CHECK(fact(plain, CIPHERPRESS_FAILURE_BITS) >= 40 && fact(safer, CIPHERPRESS_FAILURE_BITS) >= 100);
    CHECK(fact(safer, CIPHERPRESS_SCHEME) == CIPHERPRESS_SCHEME_STACKED);
    CHECK(fact(packed, CIPHERPRESS_DIGEST_BYTES) < fact(plain, CIPHERPRESS_DIGEST_BYTES));
    FREE(plain, packed, safer);
    FAILS(cipherpress_plan_new(key, PAILLIER_LENGTH, 8, narrow + 2, 2, &plain), INFEASIBLE, "declare both");
}

static void digests_differ_unless_seed_and_sums_are_kept(void) {
    cipherpress_plan *unshared = plan_with(2, NULL, 0);
    cipherpress_plan *plan = shared(plan_with(2, NULL, 0));
    cipherpress_bytes *first = digest_of(plan, 1);
    cipherpress_bytes *again = digest_of(plan, 1);
    cipherpress_bytes *rerandomized = digest_of(plan, 0);
    cipherpress_bytes *seeded = digest_of(unshared, 1);
    cipherpress_bytes *reseeded = digest_of(unshared, 1);
    CHECK(are_equal(view_of(first), view_of(again)));
    CHECK(!are_equal(view_of(first), view_of(rerandomized)));
    CHECK(!are_equal(view_of(seeded), view_of(reseeded)));

    cipherpress_entries *entries;
    FAILS(decompress(secret, seeded, plan, &entries), INPUT, "seed");
    FREE(first, again, rerandomized, seeded, reseeded, plan, unshared);
}

static void failures_to_decompress_have_their_statuses(void) {
    cipherpress_plan *small = plan_with(1, NULL, 0);
    cipherpress_plan *larger = plan_with(2, NULL, 0);
    cipherpress_secret *other = paillier_secret("other.json");
    cipherpress_bytes *digest = digest_of(small, 1);
    const view whole = view_of(digest);
    cipherpress_entries *entries;
    FAILS(decompress(secret, digest, NULL, &entries), TOO_MANY_ENTRIES, "raise the bound");
    FAILS(decompress(secret, digest, larger, &entries), INPUT, "bound on entries");
    FAILS(decompress(other, digest, NULL, &entries), WRONG_KEY, "matching key");
    FAILS(cipherpress_decompress(secret, whole.data, whole.size - 1, NULL, NULL, 0, NULL, 0, &entries), INPUT, "digest");
    FREE(digest, other, small, larger);
}

static void positions_may_be_known(void) {
    const uint64_t options[] = {CIPHERPRESS_SCHEME, CIPHERPRESS_SCHEME_KNOWN_POSITIONS};
    const uint64_t positions[] = {20, 3, 11};
    cipherpress_plan *plan = plan_with(3, options, COUNT(options));
    cipherpress_bytes *digest = digest_of(plan, 1);
    const view whole = view_of(digest);
    cipherpress_entries *entries;
    FAILS(decompress(secret, digest, NULL, &entries), INPUT, "holds no positions");
    FAILS(cipherpress_decompress(secret, whole.data, whole.size, NULL, positions, 0, NULL, 0, &entries), UNDECODABLE,
          "outside the positions");
    OK(cipherpress_decompress(secret, whole.data, whole.size, NULL, positions, COUNT(positions), NULL, 0, &entries));
    check_flags(entries);
    FREE(entries, digest, plan);
}

/* The parent has used threads and drawn seeds by now. A child must not wait for the former, or repeat the latter. */
static void a_child_works_and_draws_its_own_seed(void) {
    cipherpress_plan *plan = plan_with(2, NULL, 0);
    int ends[2];
    CHECK(pipe(ends) == 0);
    const pid_t child = fork();
    CHECK(child >= 0);
    cipherpress_bytes *digest = digest_of(plan, 1);
    const view own = view_of(digest);
    if (child == 0) {
        CHECK(write(ends[1], own.data, own.size) == (ssize_t)own.size);
        FREE(digest, plan);
        exit(0);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    uint8_t *received = malloc(own.size);
    CHECK(read(ends[0], received, own.size) == (ssize_t)own.size);
    CHECK(!are_equal(own, (view){received, own.size}));
    free(received);
    FREE(digest, plan);
}

int main(void) {
    flags = read_file("flags", NULL);
    limbs = read_file("limbs", NULL);
    secret = paillier_secret("secret.json");
    key = key_of(secret, NULL, 0);
    OK(cipherpress_set_threads(2));

    shards_of_records_are_made_on_two_threads();
    exponents_come_back();
    options_reach_the_planner();
    digests_differ_unless_seed_and_sums_are_kept();
    failures_to_decompress_have_their_statuses();
    positions_may_be_known();
    a_child_works_and_draws_its_own_seed();

    FREE(secret, key);
    free(flags);
    free(limbs);
    return 0;
}
