"""`cipherpress.dask`, on local processes and on a scheduler with two workers on loopback."""

import json
import os
import signal

import dask.bag
import pytest
from distributed import Client, LocalCluster

import cipherpress
import cipherpress.dask

ENTRIES = {0: 5, 333: -0.25, 999: -7}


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
