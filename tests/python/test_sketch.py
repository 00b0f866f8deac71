"""Sketches in the clear, against Python's own sets, the command line and the golden files."""

import copy
import hashlib
import os
import pickle
import random
import subprocess
from functools import partial
from pathlib import Path

import numpy
import pandas
import pytest

from cipherpress import DecodingError, Error, FormatError, InputError
from cipherpress.sketch import Decoder, Encoder, Listing, Table

GOLDEN = Path(__file__).parents[1] / "golden/v1"
GOLDEN_LISTING = Listing(inserted=[(3, 4), (38, 39)], deleted=[], changed=[])
CHECKSUM_BYTES = 16
# A type, its size, and some items of it.
TYPES = [
    ("uint", None, [0, 1, 255, 256, 2**63, 2**64 - 1]),
    ("uint", 3, [0, 1, 255, 256, 2**23, 2**24 - 1]),
    ("int", 2, [-(2**15), -1, 0, 1, 255, 2**15 - 1]),
    ("int", 20, [-(2**159), -1, 0, 1, 2**64, 2**159 - 1]),
    ("bytes", 2, [b"\0\0", b"\0\1", b"\1\0", b"ab", b"a\0", b"\xff\xff"]),
    ("varbytes", 2, [b"", b"\0", b"\0\0", b"\1", b"\1\0", b"\1\1"]),
    ("str", 7, ["", "\0", "a", "a\1", "Zürich", "\udcff😀"]),
]


def listing(inserted=(), deleted=(), changed=()):
    return Listing(inserted=sorted(inserted), deleted=sorted(deleted), changed=sorted(changed))


def streamed(encoder, decoder):
    while (found := decoder.push(encoder.take(4))) is None:
        pass
    return found


@pytest.mark.parametrize(("kind", "size", "items"), TYPES)
def test_keys_of_every_type(kind, size, items):
    table = Table(4, key_type=kind, key_bytes=size)
    table.insert_all(items[:4])
    received = Table.from_bytes(table.to_bytes(), key_type=kind)
    assert (received.key_bytes, received.value_bytes, received.max_difference) == (size or 8, 0, 4)
    assert received.failure_bits >= 40
    received.delete_all(iter(items[2:]))
    assert received.list() == listing(items[:2], items[4:])

    encoder = Encoder(items[:4] * 2, key_type=kind, key_bytes=size)
    assert streamed(encoder, Decoder(encoder.header, items[2:], key_type=kind)) == received.list()


@pytest.mark.parametrize(("kind", "size", "items"), TYPES)
def test_values_of_every_type(kind, size, items):
    ours = {1: items[0], 2: items[1], 3: items[2]}
    theirs = {2: items[1], 3: items[3], 4: items[5]}
    expected = listing([(1, items[0])], [(4, items[5])], [(3, items[2], items[3])])
    table = Table(4, value_type=kind, value_bytes=size)
    other = table.empty()
    table.insert_all(ours)
    other.insert_all(list(theirs), list(theirs.values()))
    table.subtract(other)
    assert table.list() == expected

    encoder = Encoder(iter(ours.items()), value_type=kind, value_bytes=size)
    assert (
        streamed(encoder, Decoder(encoder.header, theirs, key_type="uint", value_type=kind))
        == expected
    )


def test_arrays_give_the_table_that_single_entries_do():
    def check(table, forms, keys):
        for key in keys:
            table.insert(key)
        for form in forms:
            other = table.empty()
            other.insert_all(form)
            assert other == table and other.to_bytes() == table.to_bytes()

    keys = [0, 5, 127]
    arrays = [numpy.array(keys, dtype) for dtype in ["i1", "u2", ">i4", "u8", object]]
    strided = numpy.array([0, 9, 5, 9, 127])[::2]
    for size in [1, 3, 4, 8]:
        check(Table(3, key_bytes=size), [*arrays, strided, pandas.Series(keys), set(keys)], keys)
    check(Table(3, key_type="int"), [numpy.array([-1, 7], "i1")], [-1, 7])
    hashes = [b"ab\0", b"\0\0\0", b"xyz"]
    rows = numpy.array([list(item) for item in hashes], numpy.uint8)
    forms = [numpy.array(hashes, "S3"), rows, numpy.asfortranarray(rows)]
    check(Table(3, key_type="bytes", key_bytes=3), forms, hashes)
    check(Table(3, key_type="str", key_bytes=3), [numpy.array(["é", "abc"])], ["é", "abc"])


def test_large_sets_reconcile():
    rng = numpy.random.default_rng(1)
    keys = rng.permutation(300_000)
    values = rng.integers(0, 2**31, len(keys))
    altered = values.copy()
    altered[1000] += 1
    pairs = list(zip(keys.tolist(), values.tolist(), strict=True))
    expected = listing(pairs[:40], pairs[-50:], [(*pairs[1000], pairs[1000][1] + 1)])

    table = Table(92, value_type="uint", value_bytes=4)
    table.insert_all(keys[:-50], values[:-50])
    table.delete_all(keys[40:], altered[40:])
    assert table.list() == expected

    encoder = Encoder(pairs[:-50], value_type="uint", value_bytes=4)
    decoder = Decoder(encoder.header, keys[40:], altered[40:], key_type="uint", value_type="uint")
    assert streamed(encoder, decoder) == expected


def test_an_overfull_table_gives_all_or_an_error_and_recovers():
    outcomes = set()
    for count in range(1, 200):
        table = Table(8)
        table.insert_all(range(count))
        try:
            assert table.list() == listing(range(count))
            outcomes.add("listed")
        except DecodingError:
            assert count > 8
            outcomes.add("refused")
    assert outcomes == {"listed", "refused"}
    table.delete_all(range(3, count))
    table.insert(2)
    with pytest.raises(DecodingError, match="twice"):
        table.list()
    table.delete(2)
    assert table.list() == listing(range(3))


def test_copies_are_equal_and_apart():
    table = Table(4, key_type="str", key_bytes=5, value_type="int")
    table.insert("ash", -1)
    for other in [pickle.loads(pickle.dumps(table)), copy.copy(table), copy.deepcopy(table)]:
        assert other == table
        other.delete("ash", -1)
        assert other == table.empty() and table.list() == listing([("ash", -1)])
    table.subtract(table)
    assert table.list() == listing()


def test_errors_name_their_cause_and_change_nothing():
    numbers = Table(4, key_bytes=4)
    pairs = Table(4, value_type="bytes", value_bytes=2)
    text = Table(4, key_type="str", key_bytes=3)
    zero = Table(4)
    zero.insert(0)
    read = partial(Table.from_bytes, key_type="uint")
    decoder = partial(Decoder, key_type="uint")
    for call, kind, cause in [
        (lambda: numbers.insert(-1), InputError, 'key_type="int"'),
        (lambda: numbers.insert_all([*range(200_000), 2**32]), InputError, "4-byte uint"),
        (lambda: numbers.insert_all(numpy.array([1, 2**32])), InputError, "4-byte uint"),
        (lambda: numbers.delete_all(numpy.array([1, -1])), InputError, "4-byte uint"),
        (lambda: numbers.insert_all(numpy.array([1.0])), TypeError, "give integers"),
        (lambda: numbers.insert_all(numpy.ones((2, 2), int)), TypeError, "give integers"),
        (lambda: numbers.insert_all(numpy.ma.masked_equal([1, 2], 2)), TypeError, "give integers"),
        (lambda: numbers.insert_all(b"abc"), TypeError, "one key"),
        (lambda: numbers.insert(1, 2), Error, "no values"),
        (lambda: numbers.insert_all({1: 2}), Error, "no values"),
        (lambda: pairs.insert(1), TypeError, "NoneType is no value"),
        (lambda: pairs.insert(1, b"a"), InputError, "varbytes"),
        (lambda: pairs.insert_all([1, 2]), TypeError, "pairs"),
        (lambda: pairs.insert_all([1, 2], [b"ab"]), InputError, "differ in number"),
        (lambda: pairs.insert_all({1, 2}, [b"ab", b"cd"]), TypeError, "no order"),
        (lambda: text.insert_all(["ash", "éé"]), InputError, "4 bytes, and key_bytes is 3"),
        (lambda: text.insert("\ud800"), InputError, "no Unicode"),
        (lambda: text.insert_all("ash"), TypeError, "one key"),
        (lambda: text.insert(b"ash"), TypeError, "bytes is no key"),
        (lambda: text.subtract(numbers), Error, "types or sizes"),
        (lambda: numbers.subtract(Table(4, key_bytes=4)), Error, "seed"),
        (lambda: numbers.subtract(numbers.to_bytes()), TypeError, "from_bytes"),
        (lambda: Table(4, key_type=int), Error, "choose one of"),
        (lambda: Table(4, key_type="str"), Error, "state key_bytes"),
        (lambda: Table(4, key_bytes=0), Error, "at least 1"),
        (lambda: Table(4, key_bytes=65537), Error, "65536"),
        (lambda: Table(4, value_bytes=4), Error, "value_type"),
        (lambda: Table(4, failure_bits=129), Error, "failure_bits"),
        (lambda: Table(2**41), Error, "max_difference"),
        (lambda: read(pairs.to_bytes()), Error, "state their value_type"),
        (lambda: read(text.to_bytes(), value_type="int"), Error, "no values"),
        (lambda: read(zero.to_bytes(), key_type="str").list(), FormatError, "types"),
        (lambda: read("sketch"), TypeError, "no bytes"),
        (lambda: Table.from_bytes(text.to_bytes()), TypeError, "key_type"),
        (lambda: Encoder([]).take(2**23 + 1), Error, "at most"),
        (lambda: decoder(numbers.to_bytes(), []), FormatError, "header"),
        (lambda: decoder(Encoder([], key_bytes=1).header, [256]), InputError, "1-byte"),
        (lambda: Decoder(Encoder([]).header, []), TypeError, "key_type"),
    ]:
        with pytest.raises(kind, match=cause):
            call()
    assert all(table == table.empty() for table in [numbers, pairs, text])


def test_the_command_line_reads_and_writes_the_same_files(tmp_path):
    def run(line):
        command = [os.environ["CIPHERPRESS"], *line.split()]
        return subprocess.run(command, cwd=tmp_path, check=True, capture_output=True).stdout

    (tmp_path / "lines").write_bytes(b"ash\nZ\xc3\xbcrich\n\ncaf\xe9\n")
    ours = ["ash", "elm"]
    run("sketch --max-difference 4 lines -o theirs")
    table = Table.from_bytes((tmp_path / "theirs").read_bytes(), key_type="str")
    table.delete_all(ours)
    assert (table.key_bytes, table.list()) == (7, listing(["", "Zürich", "caf\udce9"], ["elm"]))

    table = Table(4, key_type="str", key_bytes=20)
    table.insert_all(ours)
    (tmp_path / "ours").write_bytes(table.to_bytes())
    assert run("reconcile ours lines") == b"< elm\n> \n> Z\xc3\xbcrich\n> caf\xe9\n"


@pytest.mark.parametrize("name", ["keyed.sketch", "paper.sketch"])
def test_a_golden_table(name):
    data = (GOLDEN / name).read_bytes()
    table = Table.from_bytes(data, key_type="uint", value_type="uint")
    assert (table.list(), table.to_bytes()) == (GOLDEN_LISTING, data)
    table.delete_all(GOLDEN_LISTING.inserted)
    assert table == table.empty()


@pytest.mark.parametrize("piece", [1, 7, 1000])
def test_the_golden_stream_cut_anywhere(piece):
    cells = memoryview((GOLDEN / "rateless.cells").read_bytes())
    decoder = Decoder(
        (GOLDEN / "rateless.header").read_bytes(), {}, key_type="uint", value_type="uint"
    )
    assert decoder.push(b"") is None
    found = [decoder.push(cells[at : at + piece]) for at in range(0, len(cells), piece)]
    assert found[-1] == GOLDEN_LISTING and all(each in [None, GOLDEN_LISTING] for each in found)


def mutations(data, count):
    """Each has a few bytes changed, under a checksum that fits."""
    rng = random.Random(1)
    for _ in range(count):
        fields = bytearray(data[:-CHECKSUM_BYTES])
        for _ in range(rng.randrange(1, 3)):
            fields[rng.randrange(min(len(fields), 120))] = rng.choice(
                [0, 1, 255, rng.randrange(256)]
            )
        yield bytes(fields) + hashlib.sha256(fields).digest()[:CHECKSUM_BYTES]


def test_hostile_bytes_are_errors():
    table = (GOLDEN / "keyed.sketch").read_bytes()
    header = (GOLDEN / "rateless.header").read_bytes()
    cells = (GOLDEN / "rateless.cells").read_bytes()

    def read_table(data):
        return Table.from_bytes(data, key_type="uint", value_type="uint").list()

    def read_stream(data):
        return Decoder(data, [], key_type="uint", value_type="uint").push(cells)

    for read, data in [(read_table, table), (read_stream, header)]:
        for damaged in [*(data[:cut] for cut in range(len(data))), data + b"\0"]:
            with pytest.raises(FormatError):
                read(damaged)
        refusals = 0
        for forged in mutations(data, 500):
            try:
                assert read(forged) in [None, GOLDEN_LISTING]
            except Error:
                refusals += 1
        assert refusals > 100


def test_a_stream_that_contradicts_itself_stays_failed():
    encoder = Encoder([1, 2, 3])
    first = encoder.take(1)
    cells = first + random.Random(1).randbytes(len(first)) + encoder.take(300)[len(first) :]
    decoder = Decoder(encoder.header, [], key_type="uint")
    with pytest.raises(DecodingError, match="contradicts"):
        decoder.push(cells)
    with pytest.raises(Error, match="has failed"):
        decoder.push(cells)
