"""Checks of plain arguments, with errors that name the argument and the remedy."""

import operator
from collections.abc import Iterable
from os import PathLike
from typing import Any, SupportsIndex

from ._native import Digest, Error, Plan, SharedPlan

Buffer = bytes | bytearray | memoryview


def natural(name: str, value: SupportsIndex, bits: int = 64) -> int:
    """An argument that must fit an unsigned integer of `bits` bits."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if number < 0 or number >> bits:
        raise Error(f"{name} must be from 0 to 2**{bits} - 1")
    return number


def optional(name: str, value: SupportsIndex | None, bits: int = 64) -> int | None:
    if value is None:
        return None
    return natural(name, value, bits)


def one_or_many(name: str, given: int | Iterable[int], bits: int = 64) -> list[int]:
    values = given if isinstance(given, Iterable) else [given]
    return [natural(name, value, bits) for value in values]


def model(
    value_bits: int | None,
    modulus_bits: int,
    payload_bytes: int,
    records: bool,
    span: int | None,
    noise_budget: int | None,
) -> dict[str, object]:
    """The options that describe the inputs, for plans and for rates."""
    return {
        "value_bits": optional("value_bits", value_bits, bits=32),
        "modulus_bits": natural("modulus_bits", modulus_bits, bits=32),
        "payload_bytes": natural("payload_bytes", payload_bytes, bits=32),
        "records": records,
        "span": optional("span", span),
        "noise_budget": optional("noise_budget", noise_budget, bits=32),
    }


def refuse(subject: str, **is_set: object) -> None:
    """Fails if any of these options is set, since they mean nothing to `subject`."""
    for name in is_set:
        if is_set[name]:
            raise Error(f"{name} does not apply to {subject}: leave it unset")


def threads(count: SupportsIndex | None) -> int | None:
    return optional("threads", count, bits=32)


def positions(given: Iterable[SupportsIndex] | None) -> list[int] | None:
    if given is None:
        return None
    if isinstance(given, SupportsIndex) and not isinstance(given, Iterable):
        raise TypeError("positions is one integer: give a list of them")
    checked = []
    for position in given:
        # A mask would pass for the positions 0 and 1. NumPy's booleans are no `bool`.
        if isinstance(position, bool) or getattr(position, "dtype", None) == "bool":
            raise TypeError("positions is a mask: give its true places, as numpy.flatnonzero does")
        checked.append(natural("a position", position))
    return checked


def plan(given: object, name: str) -> Plan | SharedPlan:
    if isinstance(given, Plan | SharedPlan):
        return given
    if isinstance(given, Buffer):
        raise TypeError(f"{name} must be a plan: read its bytes with SharedPlan.from_bytes")
    raise TypeError(f"{name} must be a plan: make one with cipherpress.plan")


def digest(given: Any) -> Digest:
    """A digest, or the one in a buffer."""
    if isinstance(given, Digest):
        return given
    if isinstance(given, str | PathLike):
        raise TypeError("text or a path is no digest: give its bytes, as Path.read_bytes does")
    try:
        memoryview(given).release()
    except TypeError:
        kind = type(given).__name__
        raise TypeError(f"{kind} is no digest: give what compress returned, or its bytes") from None
    return Digest.from_bytes(given)


def shards(given: Iterable[Digest | Buffer]) -> list[Digest]:
    if isinstance(given, Digest | Buffer):
        raise TypeError("this is one shard: give a list of them")
    return [digest(shard) for shard in given]
