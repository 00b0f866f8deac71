"""Compress on a Dask cluster: one shard for each partition or file, then a tree of merges."""

import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

import cipherpress

from . import _arguments, _keys, _native, _payloads, _sources, _vectors

try:
    import distributed
    from dask.bag.core import Bag
    from dask.base import compute, get_scheduler, is_dask_collection
    from dask.delayed import Delayed, delayed

    from . import _files
except ImportError as error:
    raise ImportError("cipherpress.dask needs Dask: install cipherpress[dask]") from error

__all__ = ["compress"]

# A merge takes this many shards.
_FAN_IN = 8

_Path = str | os.PathLike[str]
_Source = Bag | _Path | Iterable[_Path]
_Scheduler = distributed.Client | str | None
# A part of the vector is a file or a partition. On a worker, a partition has become its items.
_Part = _files.File | Delayed
_LoadedPart = _files.File | Iterable[Any]


@dataclass(frozen=True)
class _Survey:
    """What a plan needs to know of a part."""

    length: int
    mixed_exponents: bool
    # One of its exponents, if it is a partition and not empty. A file's takes another look.
    exponent: int | None = None
    # The most positions in one of its ciphertexts.
    span: int = 1


@dataclass(frozen=True)
class _Stretch:
    """A part's payloads, within one file for the whole vector."""

    file: _files.File
    offset: int
    # The last part has `None` and reads to the end, so that a file that is too long is refused.
    size: int | None


def compress(
    public_key: _keys.PublicKey,
    source: _Source,
    max_nonzero: int,
    *,
    payloads: _Source | None = None,
    limbs: Sequence[_Source] = (),
    lengths: Sequence[int] | None = None,
    client: distributed.Client | None = None,
    rerandomize: bool = True,
    threads: int | None = 1,
    **options: Any,
) -> cipherpress.Digest:
    """Compress a bag of ciphertexts, or the vector that some files hold in the order given.

    A file is a path or a URL, and may have wildcards. `payloads` and each of the `limbs` have a
    file or a partition for each of the vector's. One file may also hold all payloads.

    `lengths` has the positions in each partition or file, and spares a pass that counts them and
    finds `mixed_exponents` or `span`. `threads` is for each task, and `options` go to
    `cipherpress.plan`. The work runs on `client`, or else on the current client or the configured
    scheduler, or else on local processes.
    """
    key = _keys.public(public_key)
    if isinstance(key, _native.SealParameters):
        raise TypeError("this is no packing key: give what cipherpress.packing_key returned")
    is_seal = isinstance(key, cipherpress.PackingKey)
    if is_seal:
        _arguments.refuse("SEAL", rerandomize=not rerandomize)
    scheduler = _scheduler(client)
    parts = _parts(source, scheduler)
    limb_parts = [_parts(limb, scheduler) for limb in _sources.listed_limbs(limbs)]
    for number, own in enumerate(limb_parts):
        _check_count(f"limb {number}", own, len(parts))
    if lengths is None:
        lengths = _measure(key, parts, options, scheduler)
    lengths = _checked_lengths(lengths, len(parts))
    if is_seal:
        options.setdefault("max_shards", len(parts))
    plan = cipherpress.plan(key, sum(lengths), max_nonzero, limbs=len(limb_parts), **options)
    payload_parts = _payload_parts(payloads, lengths, plan, scheduler)

    # As a task of its own, a plan with a packing key stands in the graph once.
    shared = delayed(plan.share(), traverse=False)
    # Fresh randomness in one shard covers the sum. Merging drops empty shards, so take the longest.
    longest = lengths.index(max(lengths))
    shards = []
    start = 0
    for number, length in enumerate(lengths):
        vectors = [own[number] for own in [parts, *limb_parts]]
        # SEAL has no such choice, so each of its shards keeps the default.
        is_fresh = is_seal or (bool(rerandomize) and number == longest)
        inputs = (vectors, payload_parts[number])
        shards.append(delayed(_shard)(shared, *inputs, start, length, is_fresh, threads))
        start += length
    digest: cipherpress.Digest = compute(_merged(shards, threads), scheduler=scheduler)[0]
    return digest


def _scheduler(client: distributed.Client | None) -> _Scheduler:
    """What to tell `compute`. `None` leaves the choice to Dask's configuration."""
    if client is not None:
        return client
    if get_scheduler() is not None:
        return None
    # Dask would take threads, and reading a bag's items holds the GIL.
    return "processes"


def _parts(source: _Source, scheduler: _Scheduler) -> list[_Part]:
    if isinstance(source, Bag):
        return list(source.to_delayed())
    files = [_files.named(path) for path in _paths(source)]
    searches = {file: delayed(_files.matches)(file) for file in files if _files.has_wildcard(file)}
    found = dict(zip(searches, compute(*searches.values(), scheduler=scheduler), strict=True))
    parts: list[_Part] = []
    for file in files:
        parts.extend(found.get(file, [file]))
    return parts


def _paths(source: Any) -> list[_Path]:
    if isinstance(source, str | bytes | os.PathLike):
        source = [source]
    kind = type(source).__name__
    if is_dask_collection(source):
        raise TypeError(f"{kind} is no bag: give a Dask bag of the ciphertexts, in order")
    if _vectors.is_unordered(source):
        raise TypeError(f"{kind} has no order: give a list of the files, in order of position")
    paths = list(source)
    if not paths:
        raise cipherpress.Error("there are no files: give the path of each part of the vector")
    for path in paths:
        if not isinstance(path, str | bytes | os.PathLike):
            raise TypeError(
                f"{type(path).__name__} is no path: give files, or make a bag of the ciphertexts "
                "with dask.bag.from_sequence"
            )
    return paths


def _checked_lengths(lengths: Iterable[int], parts: int) -> list[int]:
    checked = [_arguments.natural("a length", length) for length in lengths]
    if len(checked) != parts:
        raise cipherpress.Error(f"{len(checked)} lengths for {parts} parts: give one each")
    return checked


def _check_count(name: str, own: list[_Part], parts: int) -> None:
    if len(own) != parts:
        raise cipherpress.Error(
            f"there are {parts} files or partitions of the vector, and {len(own)} of {name}: give "
            "one for each"
        )


def _payload_parts(
    payloads: _Source | None, lengths: list[int], plan: cipherpress.Plan, scheduler: _Scheduler
) -> Sequence[_Part | _Stretch | None]:
    _payloads.check_planned(payloads, plan)
    if payloads is None:
        return [None] * len(lengths)
    parts = _parts(payloads, scheduler)
    if len(parts) != 1 or not isinstance(parts[0], _files.File):
        _check_count("the payloads", parts, len(lengths))
        return parts
    stretches = []
    offset = 0
    for length in lengths[:-1]:
        stretches.append(_Stretch(parts[0], offset, length * plan.payload_bytes))
        offset += length * plan.payload_bytes
    return [*stretches, _Stretch(parts[0], offset, None)]


def _measure(
    key: _native.PublicKey | cipherpress.PackingKey,
    parts: list[_Part],
    options: dict[str, Any],
    scheduler: _Scheduler,
) -> list[int]:
    """The positions in each part. What else the parts tell the plan is added to `options`."""
    if isinstance(key, _native.PublicKey):
        surveys = compute(*[delayed(_survey)(part) for part in parts], scheduler=scheduler)
        if _needs_one_exponent(options):
            options["mixed_exponents"] = _exponents_differ(key, parts, surveys, scheduler)
        return [survey.length for survey in surveys]

    is_for_records = options.get("records", False)
    span = 1 if is_for_records else options.get("span")
    key_task = delayed(key, traverse=False)
    tasks = [delayed(_survey_seal)(key_task, part, span) for part in parts]
    surveys = compute(*tasks, scheduler=scheduler)
    if span is None and any(survey.length for survey in surveys):
        options["span"] = max(survey.span for survey in surveys)
    return [survey.length for survey in surveys]


def _survey_seal(key: cipherpress.PackingKey, part: _LoadedPart, span: int | None) -> _Survey:
    with ExitStack() as opened:
        sizes = _native.seal_sizes(key, _sources.seal_parts(_opened(part, opened), 0), span)
    return _Survey(sizes["length"], mixed_exponents=False, span=sizes["span"])


def _opened(part: _LoadedPart | _Stretch | None, opened: ExitStack) -> Any:
    """A part as `cipherpress.compress` takes it."""
    if isinstance(part, _files.File):
        return _native.OpenFile(opened.enter_context(_files.opened(part)), str(part))
    if isinstance(part, _Stretch):
        stream = opened.enter_context(_files.opened(part.file))
        stream.seek(part.offset)
        own = stream if part.size is None else _files.Limited(stream, part.size)
        return _native.OpenFile(own, str(part.file))
    return part


def _survey(part: _LoadedPart) -> _Survey:
    # A partition may be the path of a file.
    if isinstance(part, str):
        part = _files.File(part)
    if isinstance(part, _files.File):
        with _files.opened(part) as stream:
            survey = _native.survey(_native.OpenFile(stream, str(part)))
        return _Survey(survey["length"], survey["mixed_exponents"])
    length = 0
    exponents = set()
    for item in _vectors.items(part):
        length += 1
        exponents.add(getattr(item, "exponent", 0))
    return _Survey(length, mixed_exponents=len(exponents) > 1, exponent=next(iter(exponents), None))


def _needs_one_exponent(options: dict[str, Any]) -> bool:
    """Whether the plan would refuse exponents that differ, without the user having chosen so."""
    if "mixed_exponents" in options or options.get("value_bits") is not None:
        return False
    return options.get("scheme", "stacked") not in ["stacked", "paper"]


def _exponents_differ(
    key: _native.PublicKey, parts: list[_Part], surveys: Sequence[_Survey], scheduler: _Scheduler
) -> bool:
    if any(survey.mixed_exponents for survey in surveys):
        return True
    # Each part has one exponent, but two parts may disagree.
    exponents = {survey.exponent for survey in surveys}
    looks = []
    start = 0
    for part, survey in zip(parts, surveys, strict=True):
        if isinstance(part, _files.File):
            looks.append(delayed(_first_exponent)(key, part, start))
        start += survey.length
    exponents.update(compute(*looks, scheduler=scheduler))
    return len(exponents - {None}) > 1


def _first_exponent(key: _native.PublicKey, file: _files.File, start: int) -> int | None:
    with _files.opened(file) as stream:
        return _native.first_exponent(key, _native.OpenFile(stream, str(file)), start)


def _shard(
    shared: cipherpress.SharedPlan,
    vectors: list[_LoadedPart],
    payloads: _LoadedPart | _Stretch | None,
    start: int,
    length: int,
    rerandomize: bool,
    threads: int | None,
) -> cipherpress.Digest:
    """The shard of one part. `vectors` are its flags, and then its limbs."""
    with ExitStack() as opened:
        flags, *limbs = [_opened(vector, opened) for vector in vectors]
        shard = cipherpress.compress(
            shared,
            flags,
            payloads=_opened(payloads, opened),
            limbs=limbs,
            start=start,
            rerandomize=rerandomize,
            threads=threads,
        )
    if len(shard.positions) != length:
        unit = "ciphertexts" if shared.plan.span == 1 else "positions"
        raise cipherpress.InputError(
            f"the part at position {start} holds {len(shard.positions)} {unit}, not {length}: "
            "give the true lengths, and a source that does not change"
        )
    return shard


def _merged(shards: list[Delayed], threads: int | None) -> Delayed:
    while len(shards) > 1:
        groups = [shards[first : first + _FAN_IN] for first in range(0, len(shards), _FAN_IN)]
        shards = [delayed(cipherpress.merge)(group, threads=threads) for group in groups]
    return shards[0]
