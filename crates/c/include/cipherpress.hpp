// cipherpress.h for C++17: objects free their handles, and a failure throws cipherpress::Error.
//
// Where <seal/seal.h> can be included, SEAL's own objects are taken as they are. Define
// CIPHERPRESS_NO_SEAL to leave that out. The C header says what each call and each option means.
#ifndef CIPHERPRESS_HPP
#define CIPHERPRESS_HPP

#include "cipherpress.h"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#if !defined(CIPHERPRESS_NO_SEAL) && __has_include(<seal/seal.h>)
#include <seal/seal.h>
#define CIPHERPRESS_WITH_SEAL
#endif

namespace cipherpress {

using Bytes = std::vector<uint8_t>;
using Words = std::vector<uint64_t>;

class Error : public std::runtime_error {
public:
    Error(cipherpress_status status, const std::string &message) : std::runtime_error(message), status_(status) {}

    cipherpress_status status() const noexcept { return status_; }

private:
    cipherpress_status status_;
};

// Someone else's bytes: a pointer and a size, or a vector, string or array of bytes.
class View {
public:
    View() = default;

    View(const void *data, size_t size) : data_(static_cast<const uint8_t *>(data)), size_(size) {}

    template <class Container, class = std::enable_if_t<sizeof(*std::declval<const Container &>().data()) == 1>>
    View(const Container &bytes) : View(bytes.data(), bytes.size()) {}

    const uint8_t *data() const noexcept { return data_; }
    size_t size() const noexcept { return size_; }

private:
    const uint8_t *data_ = nullptr;
    size_t size_ = 0;
};

// Such as {{CIPHERPRESS_PAYLOAD_BYTES, 32}, {CIPHERPRESS_MAX_SHARDS, 2}}.
class Options {
public:
    Options() = default;

    Options(std::initializer_list<std::pair<uint64_t, uint64_t>> options) {
        for (const auto &[name, value] : options) {
            add(name, value);
        }
    }

    Options &add(uint64_t name, uint64_t value) {
        words_.push_back(name);
        words_.push_back(value);
        return *this;
    }

    const uint64_t *data() const noexcept { return words_.data(); }
    size_t size() const noexcept { return words_.size(); }

private:
    Words words_;
};

// The plaintext of a flag or a limb, as cipherpress_entry_value and cipherpress_entry_exponent give it.
struct Value {
    Words words;
    int32_t exponent = 0;
};

struct Entry {
    uint64_t position = 0;
    Value value; // That of its flag
    std::vector<Value> limbs;
    Bytes payload;
};

// The record's ciphertext `source` goes into the sum `sum`, times the multiplier.
struct Term {
    uint64_t sum = 0;
    uint64_t source = 0;
    Words multiplier;
};

namespace detail {

inline void check(cipherpress_status status) {
    if (status != CIPHERPRESS_OK) {
        throw Error(status, cipherpress_message());
    }
}

struct Free {
    void operator()(void *handle) const noexcept { cipherpress_free(handle); }
};

// It can be moved, and not copied. One that was moved from throws when it is used.
template <class T>
class Handle {
public:
    // Calls a function whose last argument is the new handle.
    template <class Function, class... Arguments>
    explicit Handle(std::in_place_t, Function make, Arguments... arguments) {
        T *made = nullptr;
        check(make(arguments..., &made));
        handle_.reset(made);
    }

    // For calls of the C interface. This object still frees it.
    T *handle() const noexcept { return handle_.get(); }

    // A fact that fits a word, such as CIPHERPRESS_DIGEST_BYTES.
    uint64_t get(uint64_t name) const {
        uint64_t value = 0;
        check(cipherpress_get(handle(), name, &value, 1));
        return value;
    }

private:
    std::unique_ptr<T, Free> handle_;
};

template <class Function, class... Arguments>
Bytes bytes_of(Function make, Arguments... arguments) {
    const Handle<cipherpress_bytes> bytes(std::in_place, make, arguments...);
    const uint8_t *data = nullptr;
    size_t size = 0;
    check(cipherpress_bytes_view(bytes.handle(), &data, &size));
    return Bytes(data, data + size);
}

inline Value value_of(const cipherpress_entries *entries, size_t index, size_t source) {
    const uint64_t *words = nullptr;
    size_t count = 0;
    int32_t exponent = 0;
    check(cipherpress_entry_value(entries, index, source, &words, &count));
    check(cipherpress_entry_exponent(entries, index, source, &exponent));
    return Value{Words(words, words + count), exponent};
}

template <class Function, class... Arguments>
std::vector<Entry> entries_of(Function make, Arguments... arguments) {
    const Handle<cipherpress_entries> found(std::in_place, make, arguments...);
    const uint64_t limbs = found.get(CIPHERPRESS_LIMBS);
    std::vector<Entry> entries(found.get(CIPHERPRESS_COUNT));
    for (size_t index = 0; index < entries.size(); index++) {
        Entry &entry = entries[index];
        const uint8_t *payload = nullptr;
        size_t size = 0;
        check(cipherpress_entry(found.handle(), index, &entry.position, &payload, &size));
        entry.payload.assign(payload, payload + size);
        entry.value = value_of(found.handle(), index, 0);
        for (size_t limb = 0; limb < limbs; limb++) {
            entry.limbs.push_back(value_of(found.handle(), index, 1 + limb));
        }
    }
    return entries;
}

// An empty vector may have a null pointer, which would say that no positions are known.
inline const uint64_t *never_null(const Words &positions) {
    static const uint64_t unread = 0;
    return positions.empty() ? &unread : positions.data();
}

#ifdef CIPHERPRESS_WITH_SEAL
// One of SEAL's objects, saved with no compression. It may be a secret key, so it is wiped.
class Saved {
public:
    template <class Object>
    explicit Saved(const Object &object) : bytes_(static_cast<size_t>(object.save_size(seal::compr_mode_type::none))) {
        size_ = static_cast<size_t>(object.save(bytes_.data(), bytes_.size(), seal::compr_mode_type::none));
    }

    Saved(const Saved &) = delete;
    Saved &operator=(const Saved &) = delete;
    ~Saved() { seal::util::seal_memzero(bytes_.data(), bytes_.size()); }

    const seal::seal_byte *data() const noexcept { return bytes_.data(); }
    size_t size() const noexcept { return size_; }

private:
    std::vector<seal::seal_byte> bytes_;
    size_t size_ = 0;
};
#endif

} // namespace detail

inline void set_threads(size_t threads) { detail::check(cipherpress_set_threads(threads)); }

// What a server has of its client.
class Key : public detail::Handle<cipherpress_key> {
public:
    explicit Key(View bytes) : Handle(std::in_place, cipherpress_key_from_bytes, bytes.data(), bytes.size()) {}

    Bytes merge(const std::vector<Bytes> &shards) const {
        std::vector<const uint8_t *> starts;
        std::vector<size_t> sizes;
        for (const Bytes &shard : shards) {
            starts.push_back(shard.data());
            sizes.push_back(shard.size());
        }
        return detail::bytes_of(cipherpress_merge, handle(), starts.data(), sizes.data(), shards.size());
    }
};

class Plan : public detail::Handle<cipherpress_plan> {
public:
    Plan(const Key &key, uint64_t length, uint64_t max_nonzero, const Options &options = {})
        : Handle(std::in_place, cipherpress_plan_new, key.handle(), length, max_nonzero, options.data(),
                 options.size()) {}

    // Reads what `share` gave.
    explicit Plan(View shared) : Handle(std::in_place, cipherpress_plan_from_bytes, shared.data(), shared.size()) {}

    static Plan for_map(const Words &modulus, uint64_t length, uint64_t max_nonzero, const Options &options = {}) {
        return Plan(std::in_place, cipherpress_plan_for_map, modulus.data(), modulus.size(), length, max_nonzero,
                    options.data(), options.size());
    }

    Bytes share() const { return detail::bytes_of(cipherpress_plan_share, handle()); }

private:
    template <class... Arguments>
    explicit Plan(std::in_place_t tag, Arguments... arguments) : Handle(tag, arguments...) {}
};

class Secret : public detail::Handle<cipherpress_secret> {
public:
    // Reads SEAL's saved parameters and secret key.
    Secret(View parameters, View saved)
        : Handle(std::in_place, cipherpress_secret_from_seal, parameters.data(), parameters.size(), saved.data(),
                 saved.size()) {}

#ifdef CIPHERPRESS_WITH_SEAL
    Secret(const seal::EncryptionParameters &parameters, const seal::SecretKey &key)
        : Secret(detail::Saved(parameters), detail::Saved(key)) {}

    Secret(const seal::SEALContext &context, const seal::SecretKey &key)
        : Secret(context.key_context_data()->parms(), key) {}
#endif

    // It makes no copy of the residues, so that the caller has only its own to wipe.
    static Secret from_residues(size_t degree, uint64_t plaintext_modulus, const Words &primes,
                                const uint64_t *residues, size_t words, uint64_t form, const Options &options) {
        return Secret(std::in_place, cipherpress_secret_from_residues, degree, plaintext_modulus, primes.data(),
                      primes.size(), residues, words, form, options.data(), options.size());
    }

    static Secret from_paillier(std::string_view json) {
        return Secret(std::in_place, cipherpress_secret_from_paillier, json.data(), json.size());
    }

    Bytes make_key(const Options &options = {}) const {
        return detail::bytes_of(cipherpress_make_key, handle(), options.data(), options.size());
    }

    // With a `plan`, it refuses a digest that does not follow it.
    std::vector<Entry> decompress(View digest, const Plan *plan = nullptr, const Options &options = {}) const {
        return open(digest, plan, nullptr, 0, options);
    }

    // The same, given all the `positions` that may hold an entry.
    std::vector<Entry> decompress_at(View digest, const Words &positions, const Plan *plan = nullptr,
                                     const Options &options = {}) const {
        return open(digest, plan, detail::never_null(positions), positions.size(), options);
    }

private:
    template <class... Arguments>
    explicit Secret(std::in_place_t tag, Arguments... arguments) : Handle(tag, arguments...) {}

    std::vector<Entry> open(View digest, const Plan *plan, const uint64_t *positions, size_t count,
                            const Options &options) const {
        // C would take that plan's null handle for no plan, and check nothing.
        if (plan != nullptr && plan->handle() == nullptr) {
            throw Error(CIPHERPRESS_ERROR_USAGE, "`plan` was moved from: give the plan that it was moved to");
        }
        return detail::entries_of(cipherpress_decompress, handle(), digest.data(), digest.size(),
                                  plan != nullptr ? plan->handle() : nullptr, positions, count, options.data(),
                                  options.size());
    }
};

class Compressor : public detail::Handle<cipherpress_compressor> {
public:
    Compressor(const Key &key, const Plan &plan, const Options &options = {})
        : Handle(std::in_place, cipherpress_compressor_new, key.handle(), plan.handle(), options.data(),
                 options.size()) {}

    Compressor &stage_seal(View saved) {
        detail::check(cipherpress_stage_seal(handle(), saved.data(), saved.size()));
        return *this;
    }

    Compressor &stage_residues(const uint64_t *body, const uint64_t *mask, size_t words, uint64_t form,
                               uint64_t correction_factor = 1) {
        detail::check(cipherpress_stage_residues(handle(), body, mask, words, form, correction_factor));
        return *this;
    }

    Compressor &stage_paillier(const Words &number, int32_t exponent = 0) {
        detail::check(cipherpress_stage_paillier(handle(), number.data(), number.size(), exponent));
        return *this;
    }

    void push(View payloads = {}) { detail::check(cipherpress_push(handle(), payloads.data(), payloads.size())); }

    Bytes finish() { return detail::bytes_of(cipherpress_finish, handle()); }

#ifdef CIPHERPRESS_WITH_SEAL
    // Only its saved form names a ciphertext's parameters, but saving takes a copy. So once one has been
    // accepted, others with its parms_id are read where they lie.
    Compressor &stage(const seal::Ciphertext &ciphertext) {
        if (ciphertext.size() != 2 || ciphertext.parms_id() != accepted_parms_id_) {
            stage_seal(detail::Saved(ciphertext));
            accepted_parms_id_ = ciphertext.parms_id();
            return *this;
        }
        const size_t words = ciphertext.poly_modulus_degree() * ciphertext.coeff_modulus_size();
        const uint64_t form = ciphertext.is_ntt_form() ? CIPHERPRESS_FORM_NTT : CIPHERPRESS_FORM_COEFFICIENTS;
#if SEAL_VERSION_MAJOR >= 4
        return stage_residues(ciphertext.data(0), ciphertext.data(1), words, form, ciphertext.correction_factor());
#else
        return stage_residues(ciphertext.data(0), ciphertext.data(1), words, form);
#endif
    }

    // Pushes records that have no limbs, with the payloads of all their positions end to end. If one
    // is refused, those before it stay, and CIPHERPRESS_POSITION tells where to go on.
    void extend(const std::vector<seal::Ciphertext> &flags, View payloads = {}) {
        const size_t each = get(CIPHERPRESS_SPAN) * get(CIPHERPRESS_PAYLOAD_BYTES);
        size_t used = 0;
        for (const seal::Ciphertext &flag : flags) {
            // The last takes all that is left, so that too many bytes are an error, as too few are.
            const size_t left = payloads.size() - used;
            const size_t size = &flag == &flags.back() ? left : std::min(each, left);
            stage(flag).push(View(payloads.data() + used, size));
            used += size;
        }
    }
#endif

private:
    // It is here without SEAL too, so that all of a program's files agree on this class's layout.
    std::optional<std::array<uint64_t, 4>> accepted_parms_id_;
};

// The open map of a shared plan.
class Map : public detail::Handle<cipherpress_map> {
public:
    explicit Map(const Plan &shared) : Handle(std::in_place, cipherpress_map_new, shared.handle()) {}

    // A fact with as many words as the modulus, such as CIPHERPRESS_MAX_MULTIPLIER.
    Words get_words(uint64_t name) const {
        Words value(get(CIPHERPRESS_MODULUS_WORDS));
        detail::check(cipherpress_get(handle(), name, value.data(), value.size()));
        return value;
    }

    std::vector<Term> terms(uint64_t position, View payload = {}) const {
        const size_t capacity = get(CIPHERPRESS_MAX_TERMS_OF_POSITION);
        const size_t width = get(CIPHERPRESS_MODULUS_WORDS);
        Words sums(capacity);
        Words sources(capacity);
        Words multipliers(capacity * width);
        size_t count = 0;
        detail::check(cipherpress_map_terms(handle(), position, payload.data(), payload.size(), sums.data(),
                                            sources.data(), multipliers.data(), capacity, &count));
        std::vector<Term> found;
        for (size_t index = 0; index < count; index++) {
            const uint64_t *multiplier = multipliers.data() + index * width;
            found.push_back(Term{sums[index], sources[index], Words(multiplier, multiplier + width)});
        }
        return found;
    }

    // Each of the decrypted `sums` has `words_each` words, and they stand end to end.
    std::vector<Entry> decode(const Words &sums, size_t words_each) const { return open(sums, words_each, nullptr, 0); }

    std::vector<Entry> decode_at(const Words &sums, size_t words_each, const Words &positions) const {
        return open(sums, words_each, detail::never_null(positions), positions.size());
    }

private:
    std::vector<Entry> open(const Words &sums, size_t words_each, const uint64_t *positions, size_t count) const {
        if (words_each == 0 || sums.size() % words_each != 0) {
            throw Error(CIPHERPRESS_ERROR_USAGE, "`sums` is not made of sums of `words_each` words: give each whole");
        }
        return detail::entries_of(cipherpress_map_decode, handle(), sums.data(), sums.size() / words_each, words_each,
                                  positions, count);
    }
};

} // namespace cipherpress

#endif
