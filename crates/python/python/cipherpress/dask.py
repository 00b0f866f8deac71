"""Compress on a Dask cluster: one shard for each partition or file, then a tree of merges."""

import os
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any

import cipherpress

from . import _native, _numbers

try:
    import distributed
    from dask.bag.core import Bag
    from dask.base import compute
    from dask.delayed import delayed
except ImportError as error:
    raise ImportError("cipherpress.dask needs Dask: install cipherpress[dask]") from error

__all__ = ["compress"]

_FAN_IN = 8


def compress(
    public_key: _numbers.PublicKey | int,
    source: Bag | Iterable[str | os.PathLike[str]],
    max_nonzero: int,
    *,
    lengths: Sequence[int] | None = None,
    client: distributed.Client | None = None,
    rerandomize: bool = True,
    threads: int | None = 1,
    **options: Any,
) -> cipherpress.Digest:
    """Compress a bag of ciphertexts, or the vector that some files hold in the order given.

    `lengths` has the size of each partition or file, and spares a pass that counts them.
    `threads` is for each task, and `options` go to `cipherpress.plan`. The work runs on `client`,
    or else on the current client, or else on local processes.
    """
    key, scheduler = _numbers.modulus(public_key), _scheduler(client)
    parts = _parts(source)
    if lengths is None:
        lengths = compute(*(delayed(_count)(part) for part in parts), scheduler=scheduler)
    lengths = [_numbers.natural("a length", length) for length in lengths]
    if len(lengths) != len(parts):
        raise cipherpress.Error(f"{len(lengths)} lengths for {len(parts)} parts: give one each")
    shared = cipherpress.plan(key, sum(lengths), max_nonzero, **options).share()
    # Fresh randomness in one shard covers the sum. Merging drops empty shards, so take the longest.
    fresh = lengths.index(max(lengths)) if rerandomize else None
    starts = accumulate(lengths, initial=0)
    shards = [
        delayed(_shard)(shared, part, start, length, index == fresh, threads)
        for index, (part, start, length) in enumerate(zip(parts, starts, lengths, strict=False))
    ]
    while len(shards) > 1:
        groups = (shards[at : at + _FAN_IN] for at in range(0, len(shards), _FAN_IN))
        shards = [delayed(cipherpress.merge)(group, threads=threads) for group in groups]
    digest: cipherpress.Digest = compute(shards[0], scheduler=scheduler)[0]
    return digest


def _scheduler(client: distributed.Client | None) -> distributed.Client | str:
    try:
        return client or distributed.default_client()
    except ValueError:
        return "processes"


def _parts(source: Bag | Iterable[str | os.PathLike[str]]) -> list[Any]:
    if isinstance(source, Bag):
        return list(source.to_delayed())
    paths = [source] if isinstance(source, str | os.PathLike) else list(source)
    if not paths:
        raise cipherpress.Error("there are no files: give the path of each part of the vector")
    # A worker has another working directory.
    return [os.path.abspath(path) for path in paths]


def _count(part: str | Iterable[object]) -> int:
    return _native.count(part) if isinstance(part, str) else sum(1 for _ in part)


def _shard(
    shared: cipherpress.SharedPlan,
    part: str | Iterable[Any],
    start: int,
    length: int,
    rerandomize: bool,
    threads: int | None,
) -> cipherpress.Digest:
    shard = cipherpress.compress(
        shared, part, start=start, rerandomize=rerandomize, threads=threads
    )
    if len(shard.positions) != length:
        raise cipherpress.InputError(
            f"the part at position {start} holds {len(shard.positions)} ciphertexts, not {length}: "
            "give the true lengths, and a source that does not change"
        )
    return shard
