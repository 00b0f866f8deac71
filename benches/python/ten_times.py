"""Time and memory of each path at a usual size, and at ten times the length and the bound.

Give it the command line, built with the features bfv and tfhe. It needs tenseal and scipy.
Each measured step is a process of its own. This one stays small, as a child starts from its peak.
"""

import json
import multiprocessing
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

FACTOR = 10
PLAINTEXT_MODULUS = 65537
SLOT_DEGREE = 8192
RECORD_DEGREE = 4096
RECORD_MODULUS = 40961

Result = TypeVar("Result")


@dataclass(frozen=True)
class Job:
    backend: str
    length: int
    max_nonzero: int
    payload_bytes: int = 0
    options: tuple[str, ...] = ()

    def flags(self) -> list[str]:
        sizes = f"--length {self.length} --max-nonzero {self.max_nonzero}"
        return [*sizes.split(), *self.options]

    def positions(self) -> range:
        spacing = self.length // self.max_nonzero
        return range(0, spacing * self.max_nonzero, spacing)


@dataclass(frozen=True)
class Figures:
    size: str
    compress_seconds: float
    decompress_seconds: float
    kilobytes: int


@dataclass(frozen=True)
class Process:
    output: str
    seconds: float
    kilobytes: int


JOBS = [
    Job("paillier", 65536, 256),
    Job("bfv", 1024, 16),
    Job("bfv-slots", 16384, 16),
    Job("bfv-slots", 65536, 50, 612),
    Job("seal-slots", 65536, 50, 612),
    Job("seal", 1024, 16, options=("--records",)),
    Job("tfhe", 65536, 64),
    Job("tfhe", 65536, 50, 612, ("--scheme", "auto", "--prefer", "size")),
    Job("open", 65536, 64),
]


def run(*arguments: str, folder: str | None = None) -> Process:
    command = [str(Path(sys.argv[1]).resolve()), *arguments]
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as child:
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    assert status == 0, command
    return Process(output, time.perf_counter() - start, usage.ru_maxrss)


def in_a_process(work: Callable[..., Result], *arguments: object) -> Result:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def demo(job: Job) -> Figures:
    options = ["--backend", job.backend, "--payload-bytes", str(job.payload_bytes)]
    process = run("demo", "--json", *options, *job.flags())
    report = json.loads(process.output)
    assert report["exact"]
    size = f"{report['digest_bytes']} bytes"
    return Figures(
        size, report["compress_seconds"], report["decompress_seconds"], process.kilobytes
    )


def write_seal_files(job: Job, folder: Path) -> None:
    """A private context, and the ciphertexts and payloads, as TenSEAL saves them."""
    import tenseal

    is_records = job.backend == "seal"
    degree = RECORD_DEGREE if is_records else SLOT_DEGREE
    modulus = RECORD_MODULUS if is_records else PLAINTEXT_MODULUS
    context = tenseal.context(tenseal.SCHEME_TYPE.BFV, degree, plain_modulus=modulus)
    (folder / "secret").write_bytes(context.serialize(save_secret_key=True))

    positions = job.positions()
    with open(folder / "flags", "wb") as file:
        if is_records:
            zero = tenseal.bfv_vector(context, [0] * degree).serialize()
            entry = tenseal.bfv_vector(context, [1] * degree).serialize()
            for position in range(job.length):
                file.write(entry if position in positions else zero)
        else:
            for start in range(0, job.length, degree):
                slots = [int(start + slot in positions) for slot in range(degree)]
                file.write(tenseal.bfv_vector(context, slots).serialize())
    (folder / "payloads").write_bytes(os.urandom(job.length * job.payload_bytes))


def seal_files(job: Job) -> Figures:
    """The times include starting the command, and reading its keys and files."""
    compress = ["compress", "--public", "key", "flags", "-o", "digest", *job.flags()]
    if job.payload_bytes:
        compress += ["--payloads", "payloads", "--payload-bytes", str(job.payload_bytes)]
    with tempfile.TemporaryDirectory() as folder:
        in_a_process(write_seal_files, job, Path(folder))
        run("packing-key", "--secret", "secret", "-o", "key", *job.options, folder=folder)
        server = run(*compress, folder=folder)
        client = run("decompress", "--secret", "secret", "digest", folder=folder)
        size = f"{(Path(folder) / 'digest').stat().st_size} bytes"
    _header, *rows = client.output.splitlines()
    assert [int(row.split(",")[0]) for row in rows] == list(job.positions())
    return Figures(size, server.seconds, client.seconds, max(server.kilobytes, client.kilobytes))


def open_map(job: Job) -> Figures:
    """Our part alone: listing all terms as a matrix, and decoding sums of plain numbers."""
    import numpy
    import scipy.sparse

    import cipherpress

    modulus = cipherpress.Modulus(PLAINTEXT_MODULUS)
    linear = cipherpress.OpenMap(cipherpress.plan(modulus, job.length, job.max_nonzero).share())
    start = time.perf_counter()
    terms, shape = linear.arrays()
    compress_seconds = time.perf_counter() - start
    kilobytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss

    vector = numpy.zeros(job.length, dtype=numpy.int64)
    vector[job.positions()] = 1
    sums = scipy.sparse.coo_array(terms, shape) @ vector % PLAINTEXT_MODULUS
    start = time.perf_counter()
    entries = linear.decode(sums)
    decompress_seconds = time.perf_counter() - start
    assert list(entries) == list(job.positions())
    return Figures(f"{linear.sums} sums", compress_seconds, decompress_seconds, kilobytes)


def measure(job: Job) -> Figures:
    if job.backend == "open":
        return in_a_process(open_map, job)
    if job.backend.startswith("seal"):
        return seal_files(job)
    return demo(job)


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit("usage: ten_times.py PATH/TO/cipherpress [BACKEND]...")
    wanted = sys.argv[2:]
    for usual in JOBS:
        if wanted and usual.backend not in wanted:
            continue
        larger = replace(
            usual, length=FACTOR * usual.length, max_nonzero=FACTOR * usual.max_nonzero
        )
        for job in (usual, larger):
            figures = measure(job)
            sizes = f"n = {job.length}, t = {job.max_nonzero}, payloads of {job.payload_bytes}"
            times = f"{figures.compress_seconds:.3g} s and {figures.decompress_seconds:.3g} s"
            memory = f"{figures.kilobytes // 1024} MB"
            print(f"{job.backend}, {sizes}: {figures.size}, {times}, {memory}", flush=True)


if __name__ == "__main__":
    main()
