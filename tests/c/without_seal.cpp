// The C++ header where there is no SEAL: Paillier, the open map, exceptions and moves.
#define CIPHERPRESS_NO_SEAL
#include "throws.hpp"

#include <cstdlib>

using namespace cipherpress;

static_assert(!std::is_copy_constructible_v<Secret> && std::is_nothrow_move_constructible_v<Compressor>);

template <class Container>
static Container contents(const char *path) {
    using Item = typename Container::value_type;
    size_t size = 0;
    Item *data = static_cast<Item *>(read_file(path, &size));
    Container items(data, data + size / sizeof(Item));
    std::free(data);
    return items;
}

static Words ciphertext(const Words &vector, size_t position) {
    const uint64_t *start = vector.data() + position * CIPHERTEXT_WORDS;
    return Words(start, start + CIPHERTEXT_WORDS);
}

static void paillier_records_come_back() {
    const Words flags = contents<Words>("flags");
    const Words limbs = contents<Words>("limbs");
    const Secret secret = Secret::from_paillier(contents<std::string>("secret.json"));
    const Key key(secret.make_key());
    Plan plan(Plan(key, PAILLIER_LENGTH, 2, {{CIPHERPRESS_LIMBS, 1}, {CIPHERPRESS_PAYLOAD_BYTES, 2}}).share());

    std::vector<Bytes> shards;
    for (size_t start : {size_t{0}, size_t{PAILLIER_LENGTH / 2}}) {
        Compressor compressor(key, plan, {{CIPHERPRESS_SHARD_START, start}});
        for (size_t position = start; position < start + PAILLIER_LENGTH / 2; position++) {
            compressor.stage_paillier(ciphertext(flags, position), -1).stage_paillier(ciphertext(limbs, position));
            compressor.push(std::to_string(10 + position));
        }
        shards.push_back(compressor.finish());
    }
    const Bytes digest = key.merge(shards);
    const std::vector<Entry> entries = secret.decompress(digest, &plan);
    CHECK(entries.size() == 2 && entries[0].position == 3 && entries[0].payload == (Bytes{'1', '3'}));
    CHECK(entries[0].value.words[0] == 7 && entries[0].value.exponent == -1);
    CHECK(entries[1].limbs.size() == 1 && entries[1].limbs[0].words[0] == 2000);
    CHECK(secret.decompress_at(digest, {3, 20}).size() == 2);
    THROWS(secret.decompress_at(digest, {}), UNDECODABLE, "outside the positions");
    THROWS(key.merge({shards[0], Bytes{1, 2, 3}}), INPUT, "shards[1]");

    const Plan moved = std::move(plan);
    CHECK(moved.get(CIPHERPRESS_DIGEST_BYTES) == digest.size());
    THROWS(plan.share(), USAGE, "null pointer");
    THROWS(secret.decompress(digest, &plan), USAGE, "moved from");
}

static void a_map_decodes() {
    const uint64_t modulus = 65537;
    const Map map(Plan(Plan::for_map({modulus}, 100, 1, {{CIPHERPRESS_PAYLOAD_BYTES, 2}}).share()));
    CHECK(map.get_words(CIPHERPRESS_MODULUS) == Words{modulus});
    Words sums(map.get(CIPHERPRESS_SUMS));
    for (const Term &term : map.terms(70, std::string("hi"))) {
        sums[term.sum] = (sums[term.sum] + 42 * term.multiplier[0]) % modulus;
    }
    const std::vector<Entry> entries = map.decode(sums, 1);
    CHECK(entries.size() == 1 && entries[0].position == 70 && entries[0].value.words == Words{42});
    CHECK(entries[0].payload == (Bytes{'h', 'i'}) && map.decode_at(sums, 1, {70}).size() == 1);
    THROWS(map.decode(sums, sums.size() + 1), USAGE, "give each whole");
}

int main() {
    set_threads(1);
    paillier_records_come_back();
    a_map_decodes();
}
