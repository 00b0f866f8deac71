"""The keys and numbers of python-paillier, known by their attributes alone."""

import operator
from typing import Protocol, SupportsIndex

from ._native import Error


class PublicKey(Protocol):
    @property
    def n(self) -> int: ...


class SecretKey(Protocol):
    @property
    def p(self) -> int: ...
    @property
    def q(self) -> int: ...


class EncryptedNumber(Protocol):
    @property
    def public_key(self) -> PublicKey: ...
    @property
    def exponent(self) -> int: ...
    def ciphertext(self, be_secure: bool = ...) -> int: ...


def natural(name: str, value: SupportsIndex, bits: int = 64) -> int:
    """An argument that must fit an unsigned integer, with an error that names it."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if number < 0 or number >> bits:
        raise Error(f"{name} must be from 0 to 2**{bits} - 1")
    return number


def optional(name: str, value: SupportsIndex | None, bits: int = 64) -> int | None:
    return None if value is None else natural(name, value, bits)


def big_endian(number: int) -> bytes:
    return number.to_bytes((number.bit_length() + 7) // 8, "big")


def modulus(key: PublicKey | int) -> int:
    if hasattr(key, "p"):
        raise TypeError("this is a secret key: give its public_key")
    number = getattr(key, "n", key)
    if not isinstance(number, SupportsIndex):
        raise TypeError(f"{type(key).__name__} is no public key: give a PaillierPublicKey or N")
    return natural("the modulus", number, 1 << 16)


def primes(key: SecretKey | tuple[int, int]) -> tuple[int, int]:
    if not isinstance(key, tuple) and not hasattr(key, "p"):
        what = "a public key" if hasattr(key, "n") else "no secret key"
        raise TypeError(f"this is {what}: give a PaillierPrivateKey, or the primes (p, q)")
    p, q = key if isinstance(key, tuple) else (key.p, key.q)
    return natural("p", p, 1 << 16), natural("q", q, 1 << 16)


def decode(position: int, residue: int, exponent: int, n: int) -> int | float:
    """The top third of Z_N is negative, the middle is an overflow, and fractions are floats."""
    mantissa = residue if 2 * residue < n else residue - n
    if abs(mantissa) >= n // 3:
        raise OverflowError(f"position {position}: the value overflowed: raw=True gives residues")
    scale: int = 16 ** abs(exponent)
    try:
        return mantissa * scale if exponent >= 0 else mantissa / scale
    except OverflowError:
        raise OverflowError(f"position {position}: the value is too large for a float") from None
