"""`cipherpress.dask`, on local processes and on a scheduler with two workers on loopback."""

import json
import ntpath
import os
import signal
import zipfile
from pathlib import PureWindowsPath
from types import SimpleNamespace

import dask.bag
import fsspec
import pandas
import pytest
import tenseal
from distributed import Client, LocalCluster, get_worker
from seal_parties import DEGREE, dense, nonzero, party, payload_at, tenseal_party

import cipherpress
import cipherpress.dask

ENTRIES = {0: 5, 333: -0.25, 999: -7}
PARTS_ENTRIES = {4: 1, 21: 2, 23: 3}


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **options) as cluster:
        with Client(cluster, set_as_default=False) as client:
            yield client


def test_files_on_local_processes(keys, vector, tmp_path):
    numbers, paths = vector(1000, ENTRIES), [tmp_path / name for name in "abc"]
    for path, part in zip(paths, [[], numbers[:400], numbers[400:]], strict=True):
        path.write_text(
            json.dumps([{"v": str(x.ciphertext(False)), "e": x.exponent} for x in part])
        )
    digest = cipherpress.dask.compress(keys[0], paths, 3)
    assert cipherpress.decompress(digest, keys[1]) == ENTRIES


def test_a_killed_worker_loses_no_shard_and_doubles_none(keys, vector, client, tmp_path):
    numbers, mark = vector(1000, ENTRIES), tmp_path / "killed"

    def die_once(part, index):
        if index == 13 and not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return part

    parts = [dask.delayed(die_once)(numbers[50 * i : 50 * i + 50], i) for i in range(20)]
    bag = dask.bag.from_delayed(parts)
    digest = cipherpress.dask.compress(keys[0], bag, 3, lengths=[50] * 20, client=client)
    assert mark.exists()
    assert cipherpress.decompress(digest, keys[1]) == ENTRIES


def test_a_bag_is_counted_and_false_lengths_are_refused(keys, vector, client):
    bag = dask.bag.from_sequence(vector(100, {70: 9}), npartitions=2)
    digest = cipherpress.dask.compress(keys[0], bag, 1, client=client, value_bits=8)
    assert cipherpress.decompress(digest, keys[1]) == {70: 9}
    with pytest.raises(cipherpress.InputError, match="holds 50 ciphertexts, not 60"):
        cipherpress.dask.compress(keys[0], bag, 1, lengths=[50, 60], client=client)
    with pytest.raises(TypeError, match="secret key"):
        cipherpress.dask.compress(keys[1], bag, 1, client=client)


@pytest.fixture
def in_process():
    with dask.config.set(scheduler="synchronous"):
        yield


@pytest.fixture
def parts(vector, write_vector, tmp_path):
    """Twelve files of two ciphertexts, whose order by letter is not their order by number."""
    numbers = vector(24, PARTS_ENTRIES)
    folder = tmp_path / "parts"
    folder.mkdir()
    return [write_vector(folder / f"part-{i}.jsonl", numbers[2 * i : 2 * i + 2]) for i in range(12)]


def entries_of(keys, source, **options):
    digest = cipherpress.dask.compress(keys[0], source, 3, scheme="syndrome", **options)
    return cipherpress.decompress(digest, keys[1])


def test_a_configured_scheduler_is_used(keys, vector):
    processes = set()

    def note_process(number):
        processes.add(os.getpid())
        return number

    bag = dask.bag.from_sequence(vector(4, {3: 9}), npartitions=2).map(note_process)
    for scheduler in ["synchronous", "threads"]:
        processes.clear()
        with dask.config.set(scheduler=scheduler):
            assert entries_of(keys, bag) == {3: 9}
        assert processes == {os.getpid()}


def test_the_current_client_is_used(keys, vector, client):
    def on_a_worker(number):
        get_worker()
        return number

    bag = dask.bag.from_sequence(vector(4, {3: 9}), npartitions=2).map(on_a_worker)
    with Client(client.scheduler.address):
        assert entries_of(keys, bag) == {3: 9}


def test_a_glob_is_taken_in_the_order_of_its_numbers(keys, parts, client, monkeypatch):
    folder = parts[0].parent
    assert entries_of(keys, folder / "part-*.jsonl", client=client) == PARTS_ENTRIES
    # The workers stay where they are.
    monkeypatch.chdir(folder)
    mixed = ["part-?.jsonl", "part-10.jsonl", parts[11]]
    assert entries_of(keys, mixed, client=client, lengths=[2] * 12) == PARTS_ENTRIES


def test_a_glob_with_no_match_or_no_clear_order_is_refused(keys, tmp_path, in_process):
    with pytest.raises(FileNotFoundError, match="no file matches"):
        entries_of(keys, tmp_path / "*.jsonl")
    for name in ["hex-09", "hex-0a", "hex-10", "tie-01", "tie-1", "tie-002"]:
        (tmp_path / name).touch()
    for pattern in ["hex-*", "tie-*"]:
        with pytest.raises(cipherpress.Error, match="list them in the order"):
            entries_of(keys, tmp_path / pattern)


def test_a_glob_that_skips_a_number_is_refused(keys, parts, in_process):
    parts[5].unlink()
    with pytest.raises(cipherpress.Error, match="skip a number after .*part-4.jsonl"):
        entries_of(keys, parts[0].parent / "part-*.jsonl")


def test_a_name_that_looks_like_a_glob_is_a_file(keys, vector, write_vector, tmp_path, in_process):
    write_vector(tmp_path / "part1", vector(2, {0: 1}))
    assert entries_of(keys, write_vector(tmp_path / "part[1]", vector(2, {1: 2}))) == {1: 2}


def test_urls_are_opened_by_fsspec(keys, parts, tmp_path, in_process):
    archive = tmp_path / "parts.zip"
    memory = f"memory://{tmp_path.name}"
    with zipfile.ZipFile(archive, "w") as zipped:
        for part in parts:
            zipped.write(part, part.name)
            fsspec.filesystem("memory").pipe(f"{memory}/{part.name}", part.read_bytes())
    sources = [
        [part.as_uri() for part in parts],
        f"{parts[0].parent.as_uri()}/part-*.jsonl",
        f"{memory}/part-*.jsonl",
        f"zip://part-*.jsonl::{archive.as_uri()}",
    ]
    for source in sources:
        assert entries_of(keys, source) == PARTS_ENTRIES


def test_an_absolute_path_is_left_to_the_workers_system(keys, parts, client, monkeypatch):
    with pytest.raises(FileNotFoundError) as caught:
        entries_of(keys, r"D:\data\part-0.jsonl", client=client)
    assert caught.value.filename == r"D:\data\part-0.jsonl"

    windows = SimpleNamespace(path=ntpath, fsdecode=os.fsdecode, getcwd=lambda: r"C:\Users\me")
    monkeypatch.setattr(cipherpress._files, "os", windows)
    for kind in [str, PureWindowsPath]:
        assert entries_of(keys, [kind(part) for part in parts], client=client) == PARTS_ENTRIES


def test_floats_need_no_option_where_the_parts_are_counted(
    keys, write_vector, tmp_path, in_process
):
    # Within each part the exponents agree.
    numbers = [keys[0].encrypt(value) for value in [0, 7, 0.5, -0.75]]
    files = [write_vector(tmp_path / "a", numbers[:2]), write_vector(tmp_path / "b", numbers[2:])]
    for source in [files, dask.bag.from_sequence(numbers, npartitions=2)]:
        assert entries_of(keys, source) == {1: 7, 2: 0.5, 3: -0.75}
        with pytest.raises(cipherpress.Error, match="mixed_exponents=True"):
            entries_of(keys, source, lengths=[2, 2])


def test_a_fixed_point_spans_shards(keys, vector, client):
    values = {0: 0.5, 11: -3.25, 29: 7.0}
    bag = dask.bag.from_sequence(vector(30, values), npartitions=3)
    entries = entries_of(keys, bag, client=client, value_bits=8, fraction_bits=2)
    assert repr(entries) == repr(values)


def test_sources_without_an_order_are_refused(keys, vector, parts, in_process):
    numbers = vector(2, {1: 5})

    def bag_of(partition):
        return dask.bag.from_delayed([dask.delayed(lambda: partition)()])

    for source, cause in [
        (set(parts), "set has no order"),
        (numbers, "EncryptedNumber is no path"),
        (dask.delayed(numbers), "is no bag"),
        (bag_of(dict(enumerate(numbers))), "dict is a mapping"),
    ]:
        with pytest.raises(TypeError, match=cause):
            entries_of(keys, source)
    with pytest.raises(cipherpress.InputError, match="the index has the label 1"):
        entries_of(keys, bag_of(pandas.Series(numbers)[::-1]))


def test_files_that_state_their_positions_are_held_to_them(keys, vector, tmp_path, in_process):
    files = []
    for index, number in enumerate(vector(2, {1: 5})):
        files.append(tmp_path / f"part-{index}")
        files[-1].write_text(json.dumps({"v": str(number.ciphertext()), "e": 0, "index": index}))
    assert entries_of(keys, files) == {1: 5}
    with pytest.raises(cipherpress.FormatError, match="index"):
        entries_of(keys, files[::-1])


def test_seal_files_with_a_file_of_payloads_each_or_one_for_all(client, tmp_path):
    user = party("bgv")
    flags = [user.worked(block) for block in [{0: 1}, {}, {}, {70: -4, 71: 2}]]
    rows = [payload_at(position) for position in range(4 * DEGREE)]
    for number, (first, end) in enumerate([(0, 2), (2, 3), (3, 4)]):
        saved = [flag.to_string() for flag in flags[first:end]]
        (tmp_path / f"{number}.seal").write_bytes(b"".join(saved))
        (tmp_path / f"{number}.rows").write_bytes(b"".join(rows[first * DEGREE : end * DEGREE]))
    (tmp_path / "rows").write_bytes(b"".join(rows))
    (tmp_path / "long").write_bytes(b"".join(rows) + b"!")

    def entries(payloads, **options):
        digest = cipherpress.dask.compress(
            user.key, tmp_path / "*.seal", 3, payloads=payloads, payload_bytes=6, **options
        )
        return cipherpress.decompress(digest, user.secret)

    values = nonzero(user.decrypt(*flags))
    expected = {at: cipherpress.Entry(value=values[at], payload=rows[at]) for at in values}
    assert entries(tmp_path / "*.rows", client=client) == expected
    assert entries(tmp_path / "rows", lengths=[2 * DEGREE, DEGREE, DEGREE]) == expected
    with pytest.raises(cipherpress.InputError, match="the payloads go on"):
        entries(tmp_path / "long", client=client)
    with pytest.raises(cipherpress.Error, match="3 files .* and 2 of the payloads"):
        entries([tmp_path / "rows"] * 2, client=client)


def test_an_empty_seal_file_and_pailliers_options_are_refused(in_process, tmp_path):
    user = party()
    a, empty, b = [tmp_path / name for name in ["a", "unsaved", "b"]]
    a.write_bytes(user.encrypt({1: 5}).to_string())
    empty.touch()
    b.write_bytes(user.encrypt({2: 7}).to_string())
    for options in [{}, {"records": True}, {"lengths": [DEGREE, 0, DEGREE]}]:
        with pytest.raises(cipherpress.FormatError, match="unsaved is empty"):
            cipherpress.dask.compress(user.key, [a, empty, b], 4, **options)
    for option in [{"value_bits": 8}, {"mixed_exponents": True}, {"rerandomize": False}]:
        with pytest.raises(cipherpress.Error, match="does not apply to SEAL"):
            cipherpress.dask.compress(user.key, [a, b], 4, **option)

    empty.write_bytes(user.encrypt({}).to_string())
    digest = cipherpress.dask.compress(user.key, [a, empty, b], 4)
    assert cipherpress.decompress(digest, user.secret) == {1: 5, 2 * DEGREE + 2: 7}


def test_a_bag_of_short_tenseal_vectors_as_slots_and_as_records(in_process):
    context, key = tenseal_party()
    values = dense(40, {3: 5, 39: -1})
    saved = [
        tenseal.bfv_vector(context, values[at : at + 10]).serialize() for at in range(0, 40, 10)
    ]
    bag = dask.bag.from_sequence(saved, npartitions=2)
    digest = cipherpress.dask.compress(key, bag, 2, limbs=[bag])
    assert cipherpress.decompress(digest, context) == {
        at: cipherpress.Entry(value=value, limbs=(value,)) for at, value in nonzero(values).items()
    }
    digest = cipherpress.dask.compress(key, bag, 2, records=True, scheme="syndrome")
    assert cipherpress.decompress(digest, context) == {0: values[:10], 3: values[30:]}


def test_paillier_takes_a_bag_of_payloads(keys, vector, in_process):
    flags = dask.bag.from_sequence(vector(4, {2: 1}), npartitions=2)
    rows = dask.bag.from_sequence([b"a", b"b", b"c", b"d"], npartitions=2)
    entries = entries_of(keys, flags, payloads=rows, payload_bytes=1)
    assert entries == {2: cipherpress.Entry(value=1, payload=b"c")}
