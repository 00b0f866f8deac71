/* cipherpress shrinks a long vector of homomorphic ciphertexts, few of them non-zero, to a digest.
 *
 * Failures  A function gives CIPHERPRESS_OK, or another status and a cipherpress_message().
 * Handles   A function that makes one writes it through its last argument, or NULL if it fails. Free
 *           each with cipherpress_free, in any order. Nothing keeps a pointer that it was given.
 * Pointers  None may be NULL, unless its array is empty or its function says so.
 * Numbers   A big number is an array of 64-bit words, lowest first.
 * Options   They are an array of words: a name, its value, the next name, and so on.
 * Threads   Any thread may use any handle. Many may at once, unless it is a compressor.
 *
 * Later releases keep every name and its meaning, and may add functions, options, facts and statuses.
 */
#ifndef CIPHERPRESS_H
#define CIPHERPRESS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct cipherpress_bytes cipherpress_bytes;           /* Something to store or send */
typedef struct cipherpress_secret cipherpress_secret;         /* The client's key, wiped when freed */
typedef struct cipherpress_key cipherpress_key;               /* All that a server needs of its client */
typedef struct cipherpress_plan cipherpress_plan;             /* A job's sizes and failure bound */
typedef struct cipherpress_compressor cipherpress_compressor; /* A digest in the making */
typedef struct cipherpress_entries cipherpress_entries;       /* The non-zero positions, ascending */
typedef struct cipherpress_map cipherpress_map;               /* A plan's terms, for another library */

typedef int cipherpress_status;

enum {
    CIPHERPRESS_OK = 0,
    /* A null pointer, a handle of another kind, an option or index that does not apply, or a call out of turn. */
    CIPHERPRESS_ERROR_USAGE = 1,
    /* The result does not fit the room that was given for it. */
    CIPHERPRESS_ERROR_SHORT_BUFFER = 2,
    /* The job is beyond a limit, or beyond what its plan, parameters or noise budget allow. */
    CIPHERPRESS_ERROR_INFEASIBLE = 3,
    /* Bytes, records, shards, positions or sums are malformed, or do not fit the plan. */
    CIPHERPRESS_ERROR_INPUT = 4,
    /* Something was made for another key, or under other parameters. */
    CIPHERPRESS_ERROR_WRONG_KEY = 5,
    /* The vector has more than max_nonzero entries. */
    CIPHERPRESS_ERROR_TOO_MANY_ENTRIES = 6,
    /* The sums did not decode for another cause, such as noise. */
    CIPHERPRESS_ERROR_UNDECODABLE = 7,
    /* The system refused memory. */
    CIPHERPRESS_ERROR_MEMORY = 8,
    /* The system refused a thread or random bytes. */
    CIPHERPRESS_ERROR_SYSTEM = 9,
    /* A fault in cipherpress. */
    CIPHERPRESS_ERROR_INTERNAL = 10,
    /* A batch of records has failed, as for mixed levels. The compressor can give no digest any more. */
    CIPHERPRESS_ERROR_BROKEN = 11
};

/* The names of options, and of the facts that cipherpress_get tells. A switch is 0 or 1, and 0 by default. */
enum {
    /* Options of every plan. All but the last are also its facts. */
    CIPHERPRESS_LIMBS = 1001,         /* Ciphertexts in a record beside its flag */
    CIPHERPRESS_PAYLOAD_BYTES = 1002, /* Clear bytes of each position */
    CIPHERPRESS_FAILURE_BITS = 1003,  /* It fails with probability at most 2^-bits. The default is 40 */
    CIPHERPRESS_MAX_SHARDS = 1004,    /* Shards to leave room for. The default is 1 with noise, and else 2^32 - 1 */
    CIPHERPRESS_SCHEME = 1005,        /* A CIPHERPRESS_SCHEME_ below. The default is AUTO */
    CIPHERPRESS_PREFER = 1006,        /* A CIPHERPRESS_PREFER_ below. The default is BALANCED */

    /* Options of a plan for BFV or BGV, and facts of every plan. */
    CIPHERPRESS_RECORDS = 1101,      /* A switch: a position is a whole ciphertext, not a slot */
    CIPHERPRESS_SPAN = 1102,         /* Positions in a ciphertext. The default is every slot */
    CIPHERPRESS_NOISE_BUDGET = 1103, /* As an option, the bits that inputs have. As a fact, those they need */

    /* Options of a plan for Paillier. */
    CIPHERPRESS_VALUE_BITS = 1201,      /* Every value's magnitude is below 2^bits, so sums can be packed */
    CIPHERPRESS_FRACTION_BITS = 1202,   /* So many of those bits lie after the binary point */
    CIPHERPRESS_MIXED_EXPONENTS = 1203, /* A switch: the inputs' exponents may differ */

    /* Options of a plan for the open map. */
    CIPHERPRESS_FACTOR_BITS = 1301,     /* The modulus is odd, and no prime factor is below 2^bits */
    CIPHERPRESS_MAX_WEIGHT_BITS = 1302, /* MAX_TERMS times MAX_MULTIPLIER is at most 2^bits */

    /* Options of cipherpress_secret_from_residues. */
    CIPHERPRESS_SLOT_ORDER = 1401, /* Required: slots go by the powers of 3 (SEAL) or 5 (OpenFHE) */
    CIPHERPRESS_BGV = 1402,        /* A switch: the scheme is BGV, not BFV */
    CIPHERPRESS_ROOT = 1403,       /* Once for each prime: the root of NTT form. The default is the least */
    CIPHERPRESS_SLOT_ROOT = 1404,  /* The root at which slot 0 lies. The default is the least */

    /* Options of cipherpress_make_key for BFV or BGV. */
    CIPHERPRESS_RECORDS_ONLY = 1501,    /* A switch: a key of 100 bytes, which cannot pack slots */
    CIPHERPRESS_NO_SHARED_MASKS = 1502, /* A switch: a smaller key, and larger digests of long payloads */

    /* Options of a compressor. */
    CIPHERPRESS_SHARD_START = 1601,    /* It makes a shard from this position, to where its input ends */
    CIPHERPRESS_NO_RERANDOMIZE = 1602, /* A switch for Paillier alone: its sums are left as they are, which is faster */

    /* An option of cipherpress_decompress for BFV or BGV. */
    CIPHERPRESS_COEFFICIENTS = 1701, /* A switch: records come back as coefficients, even if they have slots */

    /* More facts of a plan. A compressor and a map have those of their plan. */
    CIPHERPRESS_LENGTH = 2001,
    CIPHERPRESS_MAX_NONZERO = 2002,
    CIPHERPRESS_DIGEST_BYTES = 2003,

    /* Facts of a map. */
    CIPHERPRESS_SUMS = 2101,
    CIPHERPRESS_MODULUS = 2102,
    CIPHERPRESS_MODULUS_WORDS = 2103,         /* Words in the modulus, and in each multiplier and residue */
    CIPHERPRESS_MAX_MULTIPLIER = 2104,        /* No multiplier is larger */
    CIPHERPRESS_MAX_TERMS = 2105,             /* No sum has more terms */
    CIPHERPRESS_MAX_TERMS_OF_POSITION = 2106, /* No position has more terms */

    /* A fact of entries, beside MODULUS, MODULUS_WORDS and the facts of their plan. */
    CIPHERPRESS_COUNT = 2201,

    /* A fact of a compressor that can take records: the first position of the next. */
    CIPHERPRESS_POSITION = 2301
};

enum {
    CIPHERPRESS_SCHEME_AUTO = 101,
    CIPHERPRESS_SCHEME_STACKED = 102,
    CIPHERPRESS_SCHEME_PAPER = 103,
    CIPHERPRESS_SCHEME_SYNDROME = 104,
    CIPHERPRESS_SCHEME_KNOWN_POSITIONS = 105,

    CIPHERPRESS_PREFER_BALANCED = 201,
    CIPHERPRESS_PREFER_SIZE = 202,
    CIPHERPRESS_PREFER_SPEED = 203,

    /* How residues stand for a polynomial. */
    CIPHERPRESS_FORM_COEFFICIENTS = 301,
    CIPHERPRESS_FORM_NTT = 302
};

/* ---- For all handles ---- */

/* The library's version, such as "1.2.3". */
const char *cipherpress_version(void);

/* The cause and the remedy of this thread's last failure, in UTF-8. It lasts until the thread's next. */
const char *cipherpress_message(void);

/* Has each later call, compressor and map work on so many threads. 0, the default, is one for each core. */
cipherpress_status cipherpress_set_threads(size_t threads);

/* Frees a handle of any kind, which no other thread may be using. It does nothing with NULL. */
cipherpress_status cipherpress_free(void *handle);

/* Writes a fact as a number of so many words. One is enough, but for MODULUS and MAX_MULTIPLIER. */
cipherpress_status cipherpress_get(const void *handle, uint64_t name, uint64_t *value, size_t words);

/* Shows the bytes, which last as long as their handle. */
cipherpress_status cipherpress_bytes_view(const cipherpress_bytes *bytes, const uint8_t **data, size_t *size);

/* ---- Keys. The caller wipes its own copy of a secret. ---- */

/* Reads SEAL's saved EncryptionParameters and SecretKey. Save the key with no compression. */
cipherpress_status cipherpress_secret_from_seal(
    const uint8_t *parameters, size_t parameters_size, const uint8_t *saved, size_t size,
    cipherpress_secret **secret);

/* Takes any library's ternary BFV or BGV secret. The primes are those of a fresh ciphertext. The
 * residues are the secret's modulo the first prime, and then modulo any number of the next. */
cipherpress_status cipherpress_secret_from_residues(
    size_t degree, uint64_t plaintext_modulus, const uint64_t *primes, size_t prime_count,
    const uint64_t *residues, size_t words, uint64_t form, const uint64_t *options, size_t option_words,
    cipherpress_secret **secret);

/* Reads a Paillier key in JSON, such as {"p": "<decimal>", "q": "<decimal>"}. */
cipherpress_status cipherpress_secret_from_paillier(const char *json, size_t size, cipherpress_secret **secret);

/* Makes what the client sends once: a packing key, or Paillier's public key. */
cipherpress_status cipherpress_make_key(
    const cipherpress_secret *secret, const uint64_t *options, size_t option_words, cipherpress_bytes **key);

/* Reads a packing key, or a Paillier public key in JSON, such as {"n": "<decimal>"}. */
cipherpress_status cipherpress_key_from_bytes(const uint8_t *data, size_t size, cipherpress_key **key);

/* ---- Plans ---- */

/* Plans for `length` positions, of which at most `max_nonzero` are not zero. The plan has no seed, and
 * serves any number of vectors. */
cipherpress_status cipherpress_plan_new(
    const cipherpress_key *key, uint64_t length, uint64_t max_nonzero, const uint64_t *options,
    size_t option_words, cipherpress_plan **plan);

/* Gives the plan with a fresh seed, for one vector. */
cipherpress_status cipherpress_plan_share(const cipherpress_plan *plan, cipherpress_bytes **shared);

/* Reads a shared plan. Shards and maps need one. */
cipherpress_status cipherpress_plan_from_bytes(const uint8_t *data, size_t size, cipherpress_plan **plan);

/* ---- The server ----
 *
 * For each record, stage its flag, then stage its limbs, then push. If one of these calls fails, the
 * whole record is dropped and may be given again. Records are summed in batches. The push whose batch
 * fails, and every call after it, gives CIPHERPRESS_ERROR_BROKEN. */

/* Starts a digest, under a shared plan's seed or else a fresh one. */
cipherpress_status cipherpress_compressor_new(
    const cipherpress_key *key, const cipherpress_plan *plan, const uint64_t *options, size_t option_words,
    cipherpress_compressor **compressor);

/* Stages one Ciphertext as SEAL saves it. */
cipherpress_status cipherpress_stage_seal(cipherpress_compressor *compressor, const uint8_t *saved, size_t size);

/* Stages the ciphertext that decrypts by body + mask * secret. Each array has `words` residues, prime by
 * prime. The correction factor is BGV's, and 1 in BFV. */
cipherpress_status cipherpress_stage_residues(
    cipherpress_compressor *compressor, const uint64_t *body, const uint64_t *mask, size_t words,
    uint64_t form, uint64_t correction_factor);

/* Stages a Paillier ciphertext, which stands for its plaintext times 16^exponent. Integers have exponent 0. */
cipherpress_status cipherpress_stage_paillier(
    cipherpress_compressor *compressor, const uint64_t *number, size_t words, int32_t exponent);

/* Ends a record, with the payloads of all its positions end to end. Those past the length may be left out. */
cipherpress_status cipherpress_push(cipherpress_compressor *compressor, const uint8_t *payloads, size_t size);

/* Gives the digest or shard, after which the compressor can only be asked for facts and freed. If records
 * are missing, it fails and the compressor goes on. */
cipherpress_status cipherpress_finish(cipherpress_compressor *compressor, cipherpress_bytes **digest);

/* Adds up shards of one shared plan, in any order, which cover one unbroken range. */
cipherpress_status cipherpress_merge(
    const cipherpress_key *key, const uint8_t *const *shards, const size_t *sizes, size_t count,
    cipherpress_bytes **digest);

/* ---- The client ---- */

/* Recovers every entry, or fails. Unless `plan` is NULL, the digest must follow it, and its seed if it is
 * shared. Unless `positions` is NULL, they are all that may hold an entry, as KNOWN_POSITIONS needs. */
cipherpress_status cipherpress_decompress(
    const cipherpress_secret *secret, const uint8_t *digest, size_t size, const cipherpress_plan *plan,
    const uint64_t *positions, size_t position_count, const uint64_t *options, size_t option_words,
    cipherpress_entries **entries);

/* Shows an entry, by its index from 0. The payload lasts as long as the handle. */
cipherpress_status cipherpress_entry(
    const cipherpress_entries *entries, size_t index, uint64_t *position, const uint8_t **payload,
    size_t *size);

/* Shows the plaintext of an entry's flag (source 0) or of its limb j (source 1 + j), as residues from 0.
 * A slot has one word, and a record one for each slot. Paillier's one residue has as many words as N,
 * which is the entries' MODULUS. As a signed number, one above 2N/3 is negative, and one between N/3 and
 * 2N/3 has overflowed. The words last as long as the handle. */
cipherpress_status cipherpress_entry_value(
    const cipherpress_entries *entries, size_t index, size_t source, const uint64_t **value, size_t *words);

/* Tells the power of 16 by which such a value is scaled. It is 0 but for Paillier. */
cipherpress_status cipherpress_entry_exponent(
    const cipherpress_entries *entries, size_t index, size_t source, int32_t *exponent);

/* ---- The open map, for a library that does its own arithmetic ---- */

/* Plans with nothing but the plaintext modulus. */
cipherpress_status cipherpress_plan_for_map(
    const uint64_t *modulus, size_t words, uint64_t length, uint64_t max_nonzero, const uint64_t *options,
    size_t option_words, cipherpress_plan **plan);

/* Gives the map of such a plan, once it is shared. */
cipherpress_status cipherpress_map_new(const cipherpress_plan *plan, cipherpress_map **map);

/* Writes a position's `count` terms. Term i adds the record's ciphertext sources[i] to the sum sums[i],
 * times the multiplier at multipliers + i * MODULUS_WORDS. The arrays have room for `capacity` terms, and
 * MAX_TERMS_OF_POSITION is always enough. With too little, only `count` is written. */
cipherpress_status cipherpress_map_terms(
    const cipherpress_map *map, uint64_t position, const uint8_t *payload, size_t size, uint64_t *sums,
    uint64_t *sources, uint64_t *multipliers, size_t capacity, size_t *count);

/* Decodes all `count` decrypted sums, which stand end to end. Each has `words_each` words: one residue,
 * or one for each slot of a plaintext. Values come back in that form. `positions` is as above. */
cipherpress_status cipherpress_map_decode(
    const cipherpress_map *map, const uint64_t *sums, size_t count, size_t words_each,
    const uint64_t *positions, size_t position_count, cipherpress_entries **entries);

#ifdef __cplusplus
}
#endif

#endif
