/* Files that SEAL wrote, as records, against what SEAL itself decrypts them to. This links the static library. */
#include "support.h"

#include <stdlib.h>

static cipherpress_status stage_file(cipherpress_compressor *compressor, const char *path) {
    size_t size;
    uint8_t *saved = read_file(path, &size);
    const cipherpress_status status = cipherpress_stage_seal(compressor, saved, size);
    free(saved);
    return status;
}

static int has_file(const cipherpress_entries *entries, size_t index, size_t source, const char *path) {
    size_t size;
    uint64_t *expected = read_file(path, &size);
    const int has = has_value(entries, index, source, expected, size / sizeof *expected);
    free(expected);
    return has;
}

static cipherpress_bytes *compress(cipherpress_compressor *compressor) {
    /* A limb that is refused takes its flag with it. */
    OK(stage_file(compressor, "bfv/rotated.bin"));
    FAILS(stage_file(compressor, "bfv/unrelinearized.bin"), INPUT, "position 0: the ciphertext is a product");
    FAILS(stage_file(compressor, "bfv/galois.bin"), INPUT, "Galois keys");

    OK(stage_file(compressor, "bfv/fresh.bin"));
    OK(stage_file(compressor, "bfv/seeded.bin"));
    OK(cipherpress_push(compressor, (const uint8_t *)"one", 3));
    OK(stage_file(compressor, "bfv/ntt.bin"));
    OK(stage_file(compressor, "bfv/product.bin"));
    OK(cipherpress_push(compressor, (const uint8_t *)"two", 3));
    return finished(compressor);
}

static void check_entries(const cipherpress_secret *secret, const cipherpress_bytes *digest) {
    cipherpress_entries *entries;
    OK(decompress(secret, digest, NULL, &entries));
    CHECK(fact(entries, CIPHERPRESS_COUNT) == 2 && fact(entries, CIPHERPRESS_RECORDS) == 1);
    CHECK(has_entry(entries, 0, 0, "one", 3) && has_entry(entries, 1, 1, "two", 3));
    CHECK(has_file(entries, 0, 0, "bfv/fresh.slots") && has_file(entries, 0, 1, "bfv/seeded.slots"));
    CHECK(has_file(entries, 1, 0, "bfv/ntt.slots") && has_file(entries, 1, 1, "bfv/product.slots"));
    FREE(entries);

    const uint64_t options[] = {CIPHERPRESS_COEFFICIENTS, 1};
    const view whole = view_of(digest);
    OK(cipherpress_decompress(secret, whole.data, whole.size, NULL, NULL, 0, options, COUNT(options), &entries));
    CHECK(has_file(entries, 1, 1, "bfv/product.coefficients"));
    FREE(entries);

    cipherpress_secret *other = seal_secret("bfv/other-secret.bin");
    cipherpress_secret *paillier = paillier_secret("secret.json");
    FAILS(decompress(other, digest, NULL, &entries), WRONG_KEY, "matching key");
    FAILS(decompress(paillier, digest, NULL, &entries), WRONG_KEY, "matching key");
    FREE(other, paillier);
}

static void mixed_levels_give_no_digest(const cipherpress_key *key, const cipherpress_plan *plan) {
    cipherpress_compressor *compressor;
    OK(cipherpress_compressor_new(key, plan, NULL, 0, &compressor));
    for (int record = 0; record < 2; record++) {
        OK(stage_file(compressor, "bfv/fresh.bin"));
        OK(stage_file(compressor, "bfv/level-2.bin"));
        OK(cipherpress_push(compressor, (const uint8_t *)"any", 3));
    }
    cipherpress_bytes *digest;
    FAILS(cipherpress_finish(compressor, &digest), INPUT, "mixed levels");
    FREE(compressor);
}

static void a_failed_batch_breaks_the_compressor(const cipherpress_key *key) {
    const uint64_t options[] = {CIPHERPRESS_RECORDS, 1};
    const uint64_t only_for_paillier[] = {CIPHERPRESS_NO_RERANDOMIZE, 1};
    cipherpress_plan *plan;
    cipherpress_compressor *compressor;
    OK(cipherpress_plan_new(key, 10000, 1, options, COUNT(options), &plan));
    FAILS(cipherpress_compressor_new(key, plan, only_for_paillier, 2, &compressor), USAGE, "NO_RERANDOMIZE");
    OK(cipherpress_compressor_new(key, plan, NULL, 0, &compressor));

    cipherpress_status status = CIPHERPRESS_OK;
    for (uint64_t position = 0; status == CIPHERPRESS_OK; position++) {
        CHECK(fact(compressor, CIPHERPRESS_POSITION) == position);
        OK(stage_file(compressor, position == 3 ? "bfv/level-2.bin" : "bfv/plain.bin"));
        status = cipherpress_push(compressor, NULL, 0);
    }
    cipherpress_bytes *digest;
    FAILS(status, BROKEN, "mixed levels");
    FAILS(stage_file(compressor, "bfv/plain.bin"), BROKEN, "mixed levels");
    FAILS(cipherpress_finish(compressor, &digest), BROKEN, "mixed levels");
    FREE(compressor, plan);
}

static void seals_own_keys_are_no_packing_key(void) {
    size_t size;
    uint8_t *saved = read_file("bfv/galois.bin", &size);
    cipherpress_key *key;
    FAILS(cipherpress_key_from_bytes(saved, size, &key), INPUT, "Galois keys: give the bytes that cipherpress_make_key");
    free(saved);
}

static void a_key_for_records_has_no_masks(const cipherpress_secret *secret) {
    const uint64_t both[] = {CIPHERPRESS_RECORDS_ONLY, 1, CIPHERPRESS_NO_SHARED_MASKS, 1};
    cipherpress_bytes *key;
    FAILS(cipherpress_make_key(secret, both, COUNT(both), &key), USAGE, "NO_SHARED_MASKS does not apply");
}

int main(void) {
    const uint64_t key_options[] = {CIPHERPRESS_RECORDS_ONLY, 1};
    const uint64_t options[] = {CIPHERPRESS_RECORDS, 1, CIPHERPRESS_LIMBS, 1, CIPHERPRESS_PAYLOAD_BYTES, 3};
    cipherpress_secret *secret = seal_secret("bfv/secret.bin");
    cipherpress_key *key = key_of(secret, key_options, COUNT(key_options));
    cipherpress_plan *plan;
    FAILS(cipherpress_plan_new(key, 2, 2, NULL, 0, &plan), INFEASIBLE, "for records alone");
    OK(cipherpress_plan_new(key, 2, 2, options, COUNT(options), &plan));
    mixed_levels_give_no_digest(key, plan);
    a_failed_batch_breaks_the_compressor(key);
    seals_own_keys_are_no_packing_key();
    a_key_for_records_has_no_masks(secret);

    /* A compressor outlives what it was made from. */
    cipherpress_compressor *compressor;
    OK(cipherpress_compressor_new(key, plan, NULL, 0, &compressor));
    FREE(key, plan);
    cipherpress_bytes *digest = compress(compressor);
    check_entries(secret, digest);
    FREE(digest, secret);
    return 0;
}
