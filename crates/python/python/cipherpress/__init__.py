"""Shrink a sparse vector of Paillier ciphertexts to a digest, without the secret key.

    plan = cipherpress.plan(public_key, len(vector), max_nonzero=8)
    digest = cipherpress.compress(plan, vector)
    entries = cipherpress.decompress(digest, private_key)  # {position: value}

Nobody has audited this library.
"""

from collections.abc import Iterable
from os import PathLike
from typing import Literal, SupportsIndex

from . import _native, _numbers
from ._native import (
    DecodingError,
    Digest,
    Error,
    FormatError,
    InputError,
    Plan,
    Rates,
    SharedPlan,
    WrongKeyError,
)

__all__ = [
    "DecodingError",
    "Digest",
    "Error",
    "FormatError",
    "InputError",
    "Plan",
    "Rates",
    "SharedPlan",
    "WrongKeyError",
    "compress",
    "decompress",
    "merge",
    "plan",
    "rates",
]
__version__: str = _native.VERSION

_Scheme = Literal["stacked", "paper", "syndrome", "known-positions", "auto"]
_Prefer = Literal["size", "balanced", "speed"]


def plan(
    public_key: _numbers.PublicKey | int | None,
    length: int,
    max_nonzero: int,
    *,
    scheme: _Scheme = "stacked",
    prefer: _Prefer = "balanced",
    failure_bits: int = 40,
    value_bits: int | None = None,
    mixed_exponents: bool = False,
    modulus_bits: int = 2048,
) -> Plan:
    """Plan for `length` positions, of which at most `max_nonzero` are not zero.

    With no key, the plan gives the sizes for `modulus_bits` and cannot compress.
    `value_bits` declares that all values are integers of that width, which shrinks the digest.
    The algebraic schemes need `mixed_exponents` where exponents differ, as those of floats do.
    """
    return _native.plan(
        None if public_key is None else _numbers.big_endian(_numbers.modulus(public_key)),
        _numbers.natural("length", length),
        _numbers.natural("max_nonzero", max_nonzero),
        {
            "scheme": scheme,
            "prefer": prefer,
            "failure_bits": _numbers.natural("failure_bits", failure_bits, 32),
            "value_bits": _numbers.optional("value_bits", value_bits, 32),
            "mixed_exponents": mixed_exponents,
            "modulus_bits": _numbers.natural("modulus_bits", modulus_bits, 32),
        },
    )


def compress(
    plan: Plan | SharedPlan,
    ciphertexts: Iterable[_numbers.EncryptedNumber | SupportsIndex] | str | PathLike[str],
    *,
    start: int = 0,
    rerandomize: bool = True,
    threads: int | None = None,
) -> Digest:
    """Compress `EncryptedNumber`s, the integers of ciphertexts, or the vector file at a path.

    A `Plan` takes the whole vector under a fresh seed. A `SharedPlan` gives the shard that begins
    at `start`. Without `rerandomize`, the key holder may learn how the inputs were computed.
    """
    if isinstance(plan, SharedPlan):
        shared, first = plan, _numbers.natural("start", start)
    elif not isinstance(plan, Plan):
        raise TypeError("the first argument must be a plan: make one with cipherpress.plan")
    elif start:
        raise Error("shards need one seed: give each the same result of plan.share()")
    else:
        shared, first = plan.share(), None
    threads = _numbers.optional("threads", threads, 32)
    if isinstance(ciphertexts, str | PathLike):
        return _native.compress_file(shared, ciphertexts, first, rerandomize, threads)
    if isinstance(ciphertexts, bytes | bytearray | memoryview):
        raise TypeError("bytes are no vector: give the file's path, or the ciphertexts")
    return _native.compress(shared, ciphertexts, first, rerandomize, threads)


def merge(shards: Iterable[Digest], *, threads: int | None = None) -> Digest:
    """Add up shards in any order. They must cover one unbroken range, each position once."""
    return _native.merge(list(shards), _numbers.optional("threads", threads, 32))


def decompress(
    digest: Digest | bytes,
    private_key: _numbers.SecretKey | tuple[int, int],
    *,
    positions: Iterable[int] | None = None,
    plan: Plan | None = None,
    raw: bool = False,
    threads: int | None = None,
) -> dict[int, int | float]:
    """Every non-zero entry, with the value that python-paillier's `decrypt` gives.

    The scheme "known-positions" needs `positions`. With `plan`, a digest that follows another is
    refused. With `raw`, values are residues modulo N, as from `raw_decrypt`.
    """
    p, q = _numbers.primes(private_key)
    entries = _native.decompress(
        Digest.from_bytes(digest) if isinstance(digest, bytes) else digest,
        _numbers.big_endian(p),
        _numbers.big_endian(q),
        None if positions is None else [_numbers.natural("a position", at) for at in positions],
        plan,
        _numbers.optional("threads", threads, 32),
    )
    residues = ((at, int.from_bytes(data, "big"), exponent) for at, data, exponent in entries)
    return {at: r if raw else _numbers.decode(at, r, e, p * q) for at, r, e in residues}


def rates(
    length: int | Iterable[int],
    max_nonzero: int | Iterable[int],
    failure_bits: int | Iterable[int] = 40,
    *,
    value_bits: int | None = None,
    prefer: _Prefer = "size",
    modulus_bits: int = 2048,
) -> Rates:
    """Predict the bytes and the time of each scheme and its rivals, at every combination."""

    def axis(name: str, values: int | Iterable[int], bits: int) -> list[int]:
        many = values if isinstance(values, Iterable) else [values]
        return [_numbers.natural(name, value, bits) for value in many]

    return _native.rates(
        axis("length", length, 64),
        axis("max_nonzero", max_nonzero, 64),
        axis("failure_bits", failure_bits, 32),
        _numbers.optional("value_bits", value_bits, 32),
        prefer,
        _numbers.natural("modulus_bits", modulus_bits, 32),
    )
