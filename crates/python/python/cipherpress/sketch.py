"""Find where two sets of entries differ, in space that depends only on the difference.

Nothing here is encrypted. A `Table` is one message, for a difference with a known bound. An
`Encoder` needs no bound, and sends cells until a `Decoder` has the difference.

An entry is a key, or with a `value_type` a key and a value. The types are:

    "uint", "int"   an unsigned or a signed integer, of 8 bytes unless a size is stated
    "bytes"         bytes of just the stated size, such as hashes
    "varbytes"      bytes of up to that size
    "str"           text of up to that size in UTF-8, such as the lines of `cipherpress sketch`

A sketch's bytes hold the sizes and not the types, so whoever reads them must state those.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import Any, Literal

from . import _arguments, _fields, _native
from ._native import Error

__all__ = ["Decoder", "Encoder", "Listing", "Table"]


@dataclass(frozen=True, kw_only=True, slots=True)
class Listing:
    """A whole difference, in ascending order of key.

    `inserted` is what only the sender has, and `deleted` what only the receiver has: keys, or pairs
    of a key and its value. `changed` has each `(key, sender's value, receiver's value)`.
    """

    inserted: list[Any]
    deleted: list[Any]
    changed: list[tuple[Any, Any, Any]]


class Table:
    """A set of any size, which can be listed while it has at most `max_difference` entries.

    Entries that were deleted and never inserted count too, and a changed value counts as two.
    """

    def __init__(
        self,
        max_difference: int,
        *,
        key_type: _fields.Type = "uint",
        key_bytes: int | None = None,
        value_type: _fields.Type | None = None,
        value_bytes: int | None = None,
        failure_bits: int = 40,
        prefer: Literal["size", "balanced", "speed"] = "size",
    ) -> None:
        """An empty table with a fresh seed."""
        self._fields = _asked(key_type, key_bytes, value_type, value_bytes)
        failure_bits = _arguments.natural("failure_bits", failure_bits, bits=32)
        self._table = _native.Table(
            _arguments.natural("max_difference", max_difference),
            self._fields.key.width,
            self._fields.value.width,
            {"failure_bits": failure_bits, "prefer": prefer},
        )

    @staticmethod
    def from_bytes(
        data: _arguments.Buffer,
        *,
        key_type: _fields.Type,
        value_type: _fields.Type | None = None,
    ) -> Table:
        """Read what `to_bytes`, Rust or `cipherpress sketch` wrote. It may come from anyone."""
        table = _native.Table.from_bytes(data)
        return Table._around(table, _stored(key_type, value_type, table.widths))

    def to_bytes(self) -> bytes:
        """The bytes to store or send."""
        return self._table.to_bytes()

    @property
    def max_difference(self) -> int:
        """The most entries that the failure bound covers."""
        return self._table.max_difference

    @property
    def failure_bits(self) -> float:
        """Within that bound, `list` fails with probability at most `2 ** -failure_bits`."""
        return self._table.failure_bits

    @property
    def key_bytes(self) -> int:
        """The size of a key, or of the longest."""
        return self._fields.key.size

    @property
    def value_bytes(self) -> int:
        """The size of a value, or of the longest."""
        return self._fields.value.size

    def insert(self, key: Any, value: Any = None) -> None:
        """Add one entry. While it is in the table twice, `list` fails."""
        self._table.add(*self._fields.one(key, value), is_deleted=False)

    def delete(self, key: Any, value: Any = None) -> None:
        """Take one entry out. If it was never in, it is listed as deleted."""
        self._table.add(*self._fields.one(key, value), is_deleted=True)

    def insert_all(self, entries: Iterable[Any], values: Iterable[Any] | None = None) -> None:
        """Add keys, the pairs of an iterable or a dict, or keys and their `values`.

        NumPy arrays are fastest. After an error, the table is as it was.
        """
        self._add_all(entries, values, is_deleted=False)

    def delete_all(self, entries: Iterable[Any], values: Iterable[Any] | None = None) -> None:
        """Take many entries out, as `insert_all` adds them."""
        self._add_all(entries, values, is_deleted=True)

    def empty(self) -> Table:
        """An empty table with this one's seed, so that either can be subtracted from the other."""
        return Table._around(self._table.empty(), self._fields)

    def subtract(self, other: Table) -> None:
        """Delete all that `other` holds. Both must come from one table, by `empty` or as copies."""
        if not isinstance(other, Table):
            raise TypeError(f"{type(other).__name__} is no table: read it with Table.from_bytes")
        if other._fields != self._fields:
            raise Error("the tables differ in their types or sizes: make one with `empty`")
        if other is self:
            self._table = self._table.empty()
        else:
            self._table.subtract(other._table)

    def list(self) -> Listing:
        """Everything in the table. If that is too much it raises `DecodingError`, never a part."""
        return _listing(self._fields, self._table.list())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table):
            return NotImplemented
        return self._fields == other._fields and self._table == other._table

    def __reduce__(self) -> tuple[Callable[[bytes], Table], tuple[bytes]]:
        key_type: Any = self._fields.key.type
        read = partial(Table.from_bytes, key_type=key_type, value_type=self._fields.value.type)
        return read, (self.to_bytes(),)

    def __repr__(self) -> str:
        return f"<Table: up to {self.max_difference} differences>"

    @staticmethod
    def _around(native: _native.Table, fields: _fields.Fields) -> Table:
        table = object.__new__(Table)
        table._table = native
        table._fields = fields
        return table

    def _add_all(self, entries: Any, values: Any, *, is_deleted: bool) -> None:
        runs = self._fields.runs(entries, values)
        first_two = tuple(islice(runs, 2))
        if len(first_two) < 2:
            for run in first_two:
                self._table.add(*run, is_deleted)
            return
        # Several runs go to a table apart, so that an error or Ctrl-C changes nothing here.
        opposite = self._table.empty()
        for run in chain(first_two, runs):
            opposite.add(*run, not is_deleted)
        self._table.subtract(opposite)


class Encoder:
    """The sender's side of a stream. Send its `header`, and then cells until told to stop."""

    def __init__(
        self,
        entries: Iterable[Any],
        values: Iterable[Any] | None = None,
        *,
        key_type: _fields.Type = "uint",
        key_bytes: int | None = None,
        value_type: _fields.Type | None = None,
        value_bytes: int | None = None,
        failure_bits: int = 40,
    ) -> None:
        """The entries are as in `Table.insert_all`, but repeated ones count once."""
        fields = _asked(key_type, key_bytes, value_type, value_bytes)
        self._encoder = _native.Encoder(
            list(fields.runs(entries, values)),
            fields.key.width,
            fields.value.width,
            _arguments.natural("failure_bits", failure_bits, bits=32),
        )

    @property
    def header(self) -> bytes:
        """What a `Decoder` starts from."""
        return self._encoder.header

    def take(self, cells: int) -> bytes:
        """The next so many cells, end to end."""
        return self._encoder.take(_arguments.natural("cells", cells, bits=32))


class Decoder:
    """The receiver's side of a stream."""

    def __init__(
        self,
        header: _arguments.Buffer,
        entries: Iterable[Any],
        values: Iterable[Any] | None = None,
        *,
        key_type: _fields.Type,
        value_type: _fields.Type | None = None,
    ) -> None:
        """Start from the sender's `header` and the receiver's own entries."""
        self._fields = _stored(key_type, value_type, _native.Decoder.widths(header))
        self._decoder = _native.Decoder(header, list(self._fields.runs(entries, values)))
        self._listing: Listing | None = None
        self._has_failed = False

    def push(self, data: _arguments.Buffer) -> Listing | None:
        """Take the stream's next bytes, cut anywhere. Once they suffice, give the difference."""
        if self._has_failed:
            raise Error("this stream has failed: start another")
        if self._listing is None:
            try:
                if columns := self._decoder.push(data):
                    self._listing = _listing(self._fields, columns)
            except (Error, MemoryError):
                # The rest of `data` is lost, so no later cell would be in its place.
                self._has_failed = True
                raise
        return self._listing


def _asked(
    key_type: _fields.Type,
    key_bytes: int | None,
    value_type: _fields.Type | None,
    value_bytes: int | None,
) -> _fields.Fields:
    key = _fields.Field.asked("key", key_type, key_bytes)
    value = _fields.Field.asked("value", value_type, value_bytes)
    return _fields.Fields(key, value)


def _stored(
    key_type: _fields.Type, value_type: _fields.Type | None, widths: tuple[int, int]
) -> _fields.Fields:
    key_width, value_width = widths
    key = _fields.Field.stored("key", key_type, key_width)
    value = _fields.Field.stored("value", value_type, value_width)
    return _fields.Fields(key, value)


def _listing(fields: _fields.Fields, columns: _native._Columns) -> Listing:
    inserted, deleted, changed = columns
    return Listing(
        inserted=fields.decoded(*inserted),
        deleted=fields.decoded(*deleted),
        changed=fields.decoded(*changed),
    )
