"""Shrink a sparse vector of Paillier or SEAL ciphertexts to a digest, without the secret key.

    plan = cipherpress.plan(public_key, len(vector), max_nonzero=8)
    digest = cipherpress.compress(plan, vector)
    entries = cipherpress.decompress(digest, private_key)  # {position: value}

For SEAL, the public key is `cipherpress.packing_key(private_key)`. For any other library, see
`OpenMap`. Nobody has audited this library.
"""

from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from typing import Any, Literal, cast

from . import _arguments, _entries, _keys, _native, _numbers, _payloads, _sources, residues, sketch
from ._entries import Entry
from ._native import (
    DecodingError,
    Digest,
    Error,
    FormatError,
    InputError,
    PackingKey,
    Plan,
    Rates,
    SharedPlan,
    WrongKeyError,
)
from ._open import Modulus, OpenMap, Term

__all__ = [
    "DecodingError",
    "Digest",
    "Entry",
    "Error",
    "FormatError",
    "InputError",
    "Modulus",
    "OpenMap",
    "PackingKey",
    "Plan",
    "Rates",
    "SharedPlan",
    "Term",
    "WrongKeyError",
    "compress",
    "decompress",
    "merge",
    "packing_key",
    "plan",
    "rates",
    "residues",
    "sketch",
]
__version__: str = _native.VERSION

_Scheme = Literal["stacked", "paper", "syndrome", "known-positions", "auto"]
_Prefer = Literal["size", "balanced", "speed"]


class _Default(str):
    """A default that can be told from the same word, given on purpose."""


_DEFAULT_SCHEME = cast(_Scheme, _Default("stacked"))
_DEFAULT_MODULUS_BITS = 2048


def _subject(
    key: _keys.PublicKey | Modulus | None,
    value_bits: int | None,
    modulus_bits: int,
    mixed_exponents: bool = False,
) -> _keys.Public | _native.Modulus | None:
    """What a plan is for. Unless that is Paillier, the other arguments must have their defaults."""
    if key is None:
        return None
    subject = key._to_native() if isinstance(key, Modulus) else _keys.public(key)
    if not isinstance(subject, _native.PublicKey):
        _arguments.refuse(
            "a Modulus" if isinstance(key, Modulus) else "SEAL",
            value_bits=value_bits is not None,
            modulus_bits=modulus_bits != _DEFAULT_MODULUS_BITS,
            mixed_exponents=mixed_exponents,
        )
    return subject


def packing_key(
    private_key: _keys.SecretKey,
    parameters: _keys.Parameters | None = None,
    *,
    records: bool = False,
    shared_masks: bool = True,
    threads: int | None = None,
) -> PackingKey:
    """Make the public key with which a server compresses SEAL's ciphertexts. One serves every plan.

    Give a private TenSEAL context, or a secret key and its parameters. With `records`, the key has
    about 100 bytes and serves only plans with `records`. Without `shared_masks` it is several times
    smaller, and digests of many kilobytes of payloads are up to twice as large.
    """
    secret = _keys.secret(private_key)
    if not isinstance(secret, _native.SealSecret):
        raise TypeError("Paillier needs no packing key: plan with the public key")
    if records:
        _arguments.refuse("a key for records", shared_masks=not shared_masks)
    return PackingKey._generate(
        secret,
        None if parameters is None else _keys.parameters(parameters),
        records,
        shared_masks,
        _arguments.threads(threads),
    )


def plan(
    public_key: _keys.PublicKey | Modulus | None,
    length: int,
    max_nonzero: int,
    *,
    scheme: _Scheme = _DEFAULT_SCHEME,
    prefer: _Prefer = "balanced",
    failure_bits: int = 40,
    value_bits: int | None = None,
    fraction_bits: int = 0,
    mixed_exponents: bool = False,
    modulus_bits: int = _DEFAULT_MODULUS_BITS,
    payload_bytes: int = 0,
    limbs: int = 0,
    records: bool = False,
    span: int | None = None,
    noise_budget: int | None = None,
    max_shards: int | None = None,
) -> Plan:
    """Plan for `length` positions, of which at most `max_nonzero` are not zero.

    The key is a `PaillierPublicKey`, its modulus, a `PackingKey` or a key file. With SEAL's context
    or parameters, or with no key and `modulus_bits`, the plan gives sizes and cannot compress.
    With a `Modulus`, it is for an `OpenMap`.
    Each position may have `payload_bytes` clear bytes and `limbs` more encrypted values.

    For Paillier, `value_bits` declares that each value times `2**fraction_bits` is an integer of
    magnitude below `2**value_bits`, which shrinks the digest. Round fractions before they are
    encrypted. Without it, the algebraic schemes need `mixed_exponents` where exponents differ, as
    those of floats do.

    For SEAL, a position is a slot and the scheme "syndrome", unless `records` makes a position a
    whole ciphertext. With `span`, only so many slots of each ciphertext are positions.
    `noise_budget` states the bits that every input has, and `max_shards` leaves room to merge.
    """
    options: dict[str, object] = {
        "prefer": prefer,
        "failure_bits": _arguments.natural("failure_bits", failure_bits, bits=32),
        "fraction_bits": _arguments.natural("fraction_bits", fraction_bits, bits=32),
        "mixed_exponents": mixed_exponents,
        "limbs": _arguments.natural("limbs", limbs, bits=32),
        "max_shards": _arguments.optional("max_shards", max_shards, bits=32),
        **_arguments.model(value_bits, modulus_bits, payload_bytes, records, span, noise_budget),
    }
    if scheme is not _DEFAULT_SCHEME:
        options["scheme"] = scheme
    return _native.plan(
        _subject(public_key, value_bits, modulus_bits, mixed_exponents),
        _arguments.natural("length", length),
        _arguments.natural("max_nonzero", max_nonzero),
        options,
    )


def compress(
    plan: Plan | SharedPlan,
    ciphertexts: _sources.Vector,
    *,
    payloads: _payloads.Payloads | None = None,
    limbs: Sequence[_sources.Vector] = (),
    key: _keys.PublicKey | None = None,
    start: int = 0,
    rerandomize: bool = True,
    threads: int | None = None,
) -> Digest:
    """Compress an iterable of ciphertexts, a TenSEAL vector, or a file, open or by path.

    `payloads` has the plan's `payload_bytes` for each position: an iterable of bytes, an array or
    a file. `limbs` has a whole vector for each of the plan's limbs, which is zero wherever the
    first is. `key` is the `PackingKey`, for a plan of slots that was read from bytes.

    A `Plan` takes the whole vector under a fresh seed. A `SharedPlan` gives the shard that begins
    at `start`. Without `rerandomize`, the holder of a Paillier key may learn how the inputs were
    computed. SEAL's are never re-randomised.
    """
    plan = _arguments.plan(plan, "the first argument")
    if isinstance(plan, SharedPlan):
        shared = plan
        shard_start = _arguments.natural("start", start)
    elif start:
        raise Error("shards need one seed: give each the same result of plan.share()")
    else:
        shared = plan.share()
        shard_start = None
    if shared.plan.backend == _sources.OPEN:
        raise Error("this plan has only a modulus: add up the terms that cipherpress.OpenMap gives")
    if _sources.is_seal(shared.plan):
        _arguments.refuse("SEAL", rerandomize=not rerandomize)
    threads = _arguments.threads(threads)
    if key is not None:
        if not _sources.is_seal(shared.plan):
            raise Error("a plan for Paillier holds its key: leave key unset")
        shared = shared._with_key(_keys.packing(key))

    first = shard_start or 0
    with ExitStack() as opened:
        return _native.compress(
            shared,
            _sources.vector(ciphertexts, shared.plan, first, opened),
            _sources.limbs(limbs, shared.plan, first, opened),
            _payloads.stream(payloads, shared.plan, first, opened),
            shard_start,
            rerandomize,
            threads,
        )


def merge(shards: Iterable[Digest | _arguments.Buffer], *, threads: int | None = None) -> Digest:
    """Add up shards, or their bytes, in any order.

    They must cover one unbroken range, each position once.
    """
    return _native.merge(_arguments.shards(shards), _arguments.threads(threads))


def decompress(
    digest: Digest | _arguments.Buffer,
    private_key: _keys.SecretKey,
    *,
    positions: Iterable[int] | None = None,
    plan: Plan | SharedPlan | None = None,
    raw: bool = False,
    base: int = _numbers.DEFAULT_BASE,
    coefficients: bool = False,
    threads: int | None = None,
) -> dict[int, Any]:
    """Every non-zero entry, with the value that the ciphertext's own library decrypts it to.

    The key is a `PaillierPrivateKey` or its two primes, SEAL's secret key, a private TenSEAL
    context, or a key file. The scheme "known-positions" needs `positions`. With `plan`, a digest
    that follows another plan is refused, and with a `SharedPlan` also one under another seed.
    Under a plan with limbs or payloads, each value comes in an `Entry`.

    Values are signed. With `raw` they are residues from 0. For Paillier, `base` is the `BASE` of
    the `EncodedNumber` subclass that encoded them. The value of one of SEAL's records is a list:
    its slots, or with `coefficients` those of its plaintext.
    """
    key = _keys.secret(private_key)
    digest = _arguments.digest(digest)
    followed = digest.plan
    base = _numbers.checked_base(base, followed)
    if _sources.is_seal(followed):
        _arguments.refuse("SEAL", base=base != _numbers.DEFAULT_BASE)
    if coefficients and followed.backend != _sources.SEAL_RECORDS:
        raise Error("only SEAL's records have coefficients: leave that unset, or plan with records")
    request = _native.Request(
        digest,
        _arguments.positions(positions),
        None if plan is None else _arguments.plan(plan, "plan"),
    )
    threads = _arguments.threads(threads)

    if isinstance(key, _native.SecretKey):
        encoded = _native.decompress(request, key, threads)
        return _entries.by_position(_numbers.decoded(encoded, key, followed, raw, base), followed)
    if followed.backend == _sources.SEAL_RECORDS:
        records = _native.decompress_records(request, key, bool(raw), bool(coefficients), threads)
        return _entries.by_position(records, followed)
    return _entries.by_position(
        _native.decompress_slots(request, key, bool(raw), threads), followed
    )


def rates(
    length: int | Iterable[int],
    max_nonzero: int | Iterable[int],
    failure_bits: int | Iterable[int] = 40,
    *,
    value_bits: int | None = None,
    prefer: _Prefer = "size",
    modulus_bits: int = _DEFAULT_MODULUS_BITS,
    public_key: _keys.PublicKey | Modulus | None = None,
    payload_bytes: int = 0,
    records: bool = False,
    span: int | None = None,
    noise_budget: int | None = None,
) -> Rates:
    """Predict the bytes and the time of each scheme and its rivals, at every combination.

    The keywords are those of `plan`. For SEAL, `public_key` may be just a context or parameters.
    """
    model = _arguments.model(value_bits, modulus_bits, payload_bytes, records, span, noise_budget)
    return _native.rates(
        _subject(public_key, value_bits, modulus_bits),
        _arguments.one_or_many("length", length),
        _arguments.one_or_many("max_nonzero", max_nonzero),
        _arguments.one_or_many("failure_bits", failure_bits, bits=32),
        {"prefer": prefer, **model},
    )
