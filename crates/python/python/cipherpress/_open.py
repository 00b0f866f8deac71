"""The linear map of a plan in the open, for an encryption library that has no back end here."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import KW_ONLY, dataclass
from itertools import islice
from typing import Any, NamedTuple

from . import _arguments, _entries, _integers, _keys, _native, _payloads, _vectors
from ._native import Error, InputError, Plan, SharedPlan

_WORD_BYTES = 8
_INT64_BITS = 63
# The most terms that a matrix may have room for. At 24 bytes each they take 96 GiB.
_MAX_MATRIX_TERMS = 1 << 32
# Terms are derived in runs, whose multipliers have about this many bytes.
_RUN_BYTES = 1 << 19


@dataclass(frozen=True)
class Modulus:
    """The plaintext modulus of an additively homomorphic scheme. `plan` takes it for the key.

    It is a prime, or for the scheme "known-positions" a power of two below `2**64`. With
    `factor_bits` it is any odd number, and you vouch that no prime factor is below
    `2**factor_bits`. `max_weight` bounds what the multipliers of one sum add up to, and so how far
    its noise can grow.
    """

    value: int
    _: KW_ONLY
    factor_bits: int | None = None
    max_weight: int | None = None

    def __post_init__(self) -> None:
        self._to_native()

    def _to_native(self) -> _native.Modulus:
        return _native.Modulus(
            _keys.big_endian("the modulus", self.value),
            _arguments.optional("factor_bits", self.factor_bits, bits=32),
            _arguments.optional("max_weight", self.max_weight, bits=128),
        )


class Term(NamedTuple):
    """Add a record's ciphertext number `source`, times `multiplier`, to the sum number `sum`."""

    sum: int
    source: int
    multiplier: int


class OpenMap:
    """The sums of a shared plan that was made for a `Modulus`, and their decoder.

    Your library adds up the `terms` under encryption and decrypts the sums, and `decode` gives the
    entries. Noise is yours to answer for: `plan.failure_bits` holds if every sum decrypts rightly.
    """

    def __init__(self, shared: SharedPlan) -> None:
        if not isinstance(_arguments.plan(shared, "the argument"), SharedPlan):
            raise TypeError("a map needs a seed: give both parties one result of plan.share()")
        self._shared = shared
        self._plan = shared.plan
        self._map = _native.OpenMap(shared)

    @property
    def plan(self) -> Plan:
        """The job and its failure bound."""
        return self._plan

    @property
    def modulus(self) -> int:
        """The plaintext modulus."""
        return int.from_bytes(self._map.modulus, "big")

    @property
    def sums(self) -> int:
        """The number of sums. Each starts as an encryption of zero."""
        return self._plan.ciphertexts

    @property
    def max_multiplier(self) -> int:
        """No multiplier is larger."""
        return int.from_bytes(self._map.max_multiplier, "big")

    @property
    def max_terms(self) -> int:
        """No sum has more terms, but for a rare seed, whose chance is part of the failure bound."""
        return self._map.max_terms

    def terms(self, position: int, payload: _arguments.Buffer = b"") -> list[Term]:
        """Each `(sum, source, multiplier)` of the record at `position`, with its clear `payload`.

        Source 0 is the record's flag, and source `1 + j` is its limb `j`.
        """
        position = _arguments.natural("position", position, bits=_INT64_BITS)
        content = _payloads.checked(payload, self._plan.payload_bytes, position)
        return self._terms_of(range(position, position + 1), content)[0]

    def all_terms(self, *, payloads: _payloads.Payloads | None = None) -> Iterator[list[Term]]:
        """The `terms` of each position in turn, which is faster than a call for each."""
        with ExitStack() as opened:
            for run, content in self._runs(_payloads.chunks(payloads, self._plan, opened)):
                yield from self._terms_of(run, content)

    def arrays(
        self, *, payloads: _payloads.Payloads | None = None, max_value: int | None = None
    ) -> tuple[tuple[array[int], tuple[array[int], array[int]]], tuple[int, int]]:
        """All terms, as `scipy.sparse.csr_array(*arrays)` takes them.

        That is `((multipliers, (rows, columns)), shape)`, in arrays of signed 64-bit integers. A
        row is a sum, and a column is `position * (1 + limbs) + source`. So for a vector of int64,
        `matrix @ vector % modulus` are the sums. It is an error if that product could overflow on
        values up to `max_value` in magnitude, which are by default all residues.
        """
        self._check_matrix(_arguments.optional("max_value", max_value))
        multipliers = array("q")
        rows = array("q")
        columns = array("q")
        with ExitStack() as opened:
            chunks = _payloads.chunks(payloads, self._plan, opened)
            for run, content in self._runs(chunks):
                terms = self._map.terms(run.start, run.stop, content)
                for whole, part in zip([rows, columns, multipliers], terms, strict=True):
                    whole.extend(_integers.unpacked(part, _WORD_BYTES, signed=True))
        shape = (self.sums, self._plan.length * (1 + self._plan.limbs))
        return (multipliers, (rows, columns)), shape

    def decode(
        self,
        sums: Iterable[Any],
        *,
        positions: Iterable[int] | None = None,
        threads: int | None = None,
    ) -> dict[int, Any]:
        """Every non-zero entry, as `decompress` gives them, from all decrypted `sums` in order.

        Sums and values are residues from 0. If a plaintext is a vector of slots, so is each sum,
        and each value is a list. The scheme "known-positions" needs `positions`.
        """
        plaintexts = self._listed(sums)
        has_slots = any(isinstance(plaintext, list) for plaintext in plaintexts[:1])
        found = self._map.decode(
            [self._packed(number, each, has_slots) for number, each in enumerate(plaintexts)],
            _arguments.positions(positions),
            _arguments.threads(threads),
        )

        def value(data: bytes) -> Any:
            residues = self._residues(data)
            return residues if has_slots else residues[0]

        entries: list[_native.Found[Any]] = [
            {**entry, "value": value(entry["value"]), "limbs": list(map(value, entry["limbs"]))}
            for entry in found
        ]
        return _entries.by_position(entries, self._plan)

    def __reduce__(self) -> tuple[type[OpenMap], tuple[SharedPlan]]:
        return OpenMap, (self._shared,)

    def __repr__(self) -> str:
        plan = self._plan
        job = f"{plan.scheme}, {plan.max_nonzero} of {plan.length} positions"
        return f"<OpenMap: {job} in {self.sums} sums>"

    def _terms_of(self, run: range, payloads: bytes) -> list[list[Term]]:
        rows, columns, multipliers = self._map.terms(run.start, run.stop, payloads)
        triplets = zip(
            _integers.unpacked(rows, _WORD_BYTES),
            _integers.unpacked(columns, _WORD_BYTES),
            self._residues(multipliers),
            strict=True,
        )
        sources = 1 + self._plan.limbs
        terms: list[list[Term]] = [[] for _ in run]
        for row, column, multiplier in triplets:
            position, source = divmod(column, sources)
            terms[position - run.start].append(Term(row, source, multiplier))
        return terms

    def _residues(self, data: bytes) -> list[int]:
        return list(_integers.unpacked(data, self._map.residue_bytes))

    def _check_matrix(self, max_value: int | None) -> None:
        if self.modulus >> _INT64_BITS:
            raise Error("the modulus does not fit int64: use terms, whose integers have any size")
        if max_value is None:
            max_value = self.modulus - 1
        weight = self.max_terms * self.max_multiplier
        if weight * max_value >> _INT64_BITS:
            raise Error(
                f"matrix @ vector could overflow int64 on values above "
                f"{(2**_INT64_BITS - 1) // weight}: state a max_value within that, plan with a "
                "smaller modulus, or use terms"
            )
        most = self._plan.length * self._map.max_terms_of_position
        if most > _MAX_MATRIX_TERMS:
            raise Error(f"the matrix may have {most} terms, and 2**32 are allowed: use terms")

    def _runs(self, chunks: Iterator[bytes]) -> Iterator[tuple[range, bytes]]:
        """All positions in runs, each with its payloads."""
        length = self._plan.length
        size = self._plan.payload_bytes
        position_bytes = self._map.max_terms_of_position * self._map.residue_bytes
        step = 1 + _RUN_BYTES // (1 + position_bytes)
        held = bytearray()
        for start in range(0, length, step):
            run = range(start, min(start + step, length))
            wanted = len(run) * size
            while len(held) < wanted and (chunk := next(chunks, b"")):
                held += chunk
            if len(held) < wanted:
                missing = start + len(held) // size
                raise InputError(f"position {missing}: the payloads end: give one for each")
            # A caller that zips the terms with its vector never asks for more after the last run.
            if run.stop == length and (len(held) > wanted or next(chunks, b"")):
                raise InputError(f"there are payloads beyond {length} positions: give one for each")
            yield run, bytes(held[:wanted])
            del held[:wanted]

    def _listed(self, sums: Any) -> list[Any]:
        """Each sum as a number or a list. An endless iterator is stopped at one too many."""
        is_unfit = isinstance(sums, Mapping | str) or _vectors.is_unordered(sums)
        if is_unfit or not isinstance(sums, Iterable):
            raise TypeError(f"the sums are {type(sums).__name__}: give a list or an array")
        if _vectors.is_pandas(sums):
            sums = sums.to_numpy()  # type: ignore[attr-defined]
        listed = [_plain(each) for each in islice(sums, self.sums + 1)]
        if len(listed) > self.sums:
            raise InputError(f"the map has {self.sums} sums, but more were given: give just those")
        return listed

    def _packed(self, number: int, plaintext: Any, has_slots: bool) -> bytes:
        if isinstance(plaintext, list) != has_slots:
            raise InputError(f"sum {number}: give all sums as numbers, or all as vectors")
        try:
            return _integers.packed(
                plaintext if has_slots else [plaintext], self._map.residue_bytes
            )
        except TypeError as cause:
            raise TypeError(
                f"sum {number}: {cause}: give decrypted integers. Floats may have been rounded, "
                "and NumPy makes them of a product of int64 and uint64"
            ) from None
        except OverflowError:
            raise InputError(
                f"sum {number}: it is negative or not below the modulus {self.modulus}: reduce it"
            ) from None


def _plain(plaintext: Any) -> Any:
    """Python's own numbers and lists for NumPy's, and a list for any other vector."""
    if hasattr(plaintext, "tolist"):
        return plaintext.tolist()
    if isinstance(plaintext, Mapping | str | bytes) or _vectors.is_unordered(plaintext):
        return plaintext
    return list(plaintext) if isinstance(plaintext, Iterable) else plaintext


Modulus.__module__ = "cipherpress"
OpenMap.__module__ = "cipherpress"
Term.__module__ = "cipherpress"
