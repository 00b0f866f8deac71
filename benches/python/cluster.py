"""One and two Dask workers on loopback: time and peak memory, and a run with a worker killed."""

import os
import resource
import signal
import threading
import time

import dask.bag
import gmpy2
from distributed import Client, LocalCluster
from phe import paillier

import cipherpress
import cipherpress.dask

PART, NONZERO = 2**14, 64


def part(n: int, seed: int, start: int, entries: dict[int, int]) -> list[int]:
    """Distinct, real ciphertexts, made on the worker: powers of one encryption of zero."""
    square, zero, ciphertexts = gmpy2.mpz(n) ** 2, gmpy2.powmod(seed, start + 1, n * n), []
    for at in range(start, start + PART):
        zero = zero * seed % square
        ciphertexts.append(int(zero * (1 + n * entries[at]) % square if at in entries else zero))
    return ciphertexts


def peak_megabytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def run(private: paillier.PaillierPrivateKey, length: int, workers: int, kill: bool) -> float:
    public, starts = private.public_key, range(0, length, PART)
    entries = {at: at + 1 for at in range(0, length, length // NONZERO)}
    seed = public.raw_encrypt(0)
    bag = dask.bag.from_delayed([dask.delayed(part)(public.n, seed, at, entries) for at in starts])
    options = {"n_workers": workers, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **options) as cluster, Client(cluster) as client:
        if kill:
            victim = min(client.run(os.getpid).values())
            threading.Timer(3, os.kill, [victim, signal.SIGKILL]).start()
        start = time.perf_counter()
        digest = cipherpress.dask.compress(public, bag, NONZERO, lengths=[PART] * len(starts))
        seconds = time.perf_counter() - start
        assert not kill or victim not in client.run(os.getpid).values()
        megabytes = max(client.run(peak_megabytes).values())
    assert cipherpress.decompress(digest, private) == entries
    print(f"n = {length}, {workers} workers, killed {kill}: {seconds:.1f} s, {megabytes} MB, exact")
    return seconds


if __name__ == "__main__":
    key = paillier.generate_paillier_keypair(n_length=2048)[1]
    run(key, 2**17, 2, kill=False)
    print(f"speed-up {run(key, 2**19, 1, kill=False) / run(key, 2**19, 2, kill=False):.2f}")
    run(key, 2**19, 2, kill=True)
