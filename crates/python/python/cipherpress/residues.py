"""BFV and BGV as bare numbers, for users of OpenFHE and of their own arithmetic.

These classes stand wherever SEAL's parameters, secret key and ciphertexts do. A polynomial is an
array or a list of integers, with a row of residues for each prime, or with those rows end to end.
"""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

from . import _arguments, _key_files, _native
from ._native import Error, InputError

__all__ = ["Ciphertext", "Parameters", "SecretKey"]

_Form = Literal["coefficients", "ntt"]

_WORD_BYTES = 8
# The formats of a buffer of integers that may be words, in the machine's byte order.
_WORD_FORMATS = ["q", "Q", "l", "L"]


@dataclass(frozen=True)
class Parameters:
    """A ring and its moduli. They are checked to be sound, and not to be secure.

    `primes` are those of a fresh ciphertext, and a modulus switch drops the last. Slot `i` lies at
    `slot_root ** (slot_order ** i)`, where `slot_order` is 3 in SEAL and 5 in OpenFHE. `roots` has
    the root of unity of each prime's NTT. Both libraries take the least roots, as does `None`.
    """

    degree: int
    plaintext_modulus: int
    primes: Sequence[int]
    _: KW_ONLY
    slot_order: Literal[3, 5]
    encryption: Literal["bfv", "bgv"] = "bfv"
    roots: Sequence[int] | None = None
    slot_root: int | None = None

    def __post_init__(self) -> None:
        self._to_native()

    def _to_native(self) -> _native.SealParameters:
        if self.encryption not in ["bfv", "bgv"]:
            raise Error(f"encryption is {self.encryption!r}: choose bfv or bgv")
        return _native.SealParameters.from_numbers(
            _arguments.natural("degree", self.degree, bits=32),
            _arguments.natural("plaintext_modulus", self.plaintext_modulus),
            _arguments.one_or_many("a prime", self.primes),
            _arguments.natural("slot_order", self.slot_order, bits=32),
            self.encryption == "bgv",
            None if self.roots is None else _arguments.one_or_many("a root", self.roots),
            _arguments.optional("slot_root", self.slot_root),
        )


@dataclass(frozen=True, eq=False)
class Ciphertext:
    """The ciphertext that decrypts by `body + mask * secret`. Its number of rows is its level.

    In the form "ntt", entry `i` of a row is the value at `root ** (2 * reversed_bits(i) + 1)`.
    A BGV ciphertext holds its plaintext times `correction_factor`.
    """

    body: Any = field(repr=False)
    mask: Any = field(repr=False)
    _: KW_ONLY
    form: _Form
    correction_factor: int = 1

    def _to_native(self) -> _native.Residues:
        return _native.Residues(
            _words("the body", self.body),
            _words("the mask", self.mask),
            _is_ntt(self.form),
            _arguments.natural("correction_factor", self.correction_factor),
        )


@dataclass(frozen=True, eq=False)
class SecretKey:
    """A secret whose coefficients are -1, 0 and 1: just those, or its rows for the first primes."""

    values: Any = field(repr=False)
    _: KW_ONLY
    form: _Form

    def _to_native(self) -> _native.SealSecret:
        with _key_files.wiped_after(_words("the secret key", self.values)) as words:
            return _native.SealSecret.from_words(words, _is_ntt(self.form))


def _is_ntt(form: _Form) -> bool:
    if form not in ["coefficients", "ntt"]:
        raise Error(f"form is {form!r}: choose coefficients or ntt")
    return form == "ntt"


def _words(name: str, polynomial: Any) -> bytearray:
    """Row by row, as 64-bit words in the machine's byte order. The caller may wipe them."""
    shape: tuple[int, ...] = getattr(polynomial, "shape", ())
    # No ring has fewer coefficients than primes, so this is a transpose.
    if len(shape) == 2 and shape[0] > shape[1]:
        raise InputError(f"{name} has the shape {shape}: give a row for each prime, as array.T has")
    try:
        view = memoryview(polynomial)
    except (TypeError, ValueError):
        return _words_one_by_one(name, polynomial)
    if view.format in _WORD_FORMATS and view.itemsize == _WORD_BYTES:
        return bytearray(view)
    return _words_one_by_one(name, polynomial)


def _words_one_by_one(name: str, polynomial: Any) -> bytearray:
    try:
        rows = polynomial if isinstance(polynomial[0], Iterable) else [polynomial]
        words = bytearray(_WORD_BYTES * sum(len(row) for row in rows))
        view = memoryview(words).cast("q")
        for place, value in enumerate(value for row in rows for value in row):
            view[place] = operator.index(value)
    except (TypeError, LookupError):
        raise TypeError(f"{name} must be an array or a list of integers") from None
    except ValueError:
        raise InputError(f"{name} has a number beyond 2**63: give its residues") from None
    return words
