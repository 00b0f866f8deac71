"""From a vector as users give it to one that the native code reads, a batch at a time."""

import io
import os
from collections.abc import Generator, Iterable, Sequence
from contextlib import ExitStack, closing
from typing import IO, Any, SupportsIndex

from . import _arguments, _numbers, _saved, _vectors, residues
from ._native import Error, OpenFile, Plan, Residues

# The back ends' names in a plan.
OPEN = "open"
SEAL_RECORDS = "seal"
_SEAL_SLOTS = "seal-slots"

File = str | os.PathLike[str] | IO[bytes] | IO[str] | io.IOBase
# Each of these holds one or more of SEAL's ciphertexts.
_SealPart = _saved.Object | residues.Ciphertext | _arguments.Buffer | File
Vector = Iterable[_numbers.EncryptedNumber | SupportsIndex | _SealPart] | _SealPart

_FILE_TYPES = (str, os.PathLike, io.IOBase, OpenFile)


def is_seal(plan: Plan) -> bool:
    return plan.backend in [SEAL_RECORDS, _SEAL_SLOTS]


def vector(given: Any, plan: Plan, start: int, opened: ExitStack) -> OpenFile | Iterable[object]:
    """The ciphertexts from position `start` on. `opened` closes any file that this opens."""
    if is_seal(plan):
        return opened.enter_context(closing(seal_parts(given, start // plan.span)))
    if isinstance(given, _FILE_TYPES):
        return _file(given, opened)
    return _vectors.in_order(given, start)


def limbs(
    given: Any, plan: Plan, start: int, opened: ExitStack
) -> list[OpenFile | Iterable[object]]:
    listed = listed_limbs(given)
    if len(listed) != plan.limbs:
        raise Error(
            f"the plan has {plan.limbs} limbs, and {len(listed)} were given: give one whole vector "
            "for each limb, and plan with their number"
        )
    return [vector(limb, plan, start, opened) for limb in listed]


def listed_limbs(given: Any) -> Sequence[Any]:
    if not isinstance(given, Sequence) or isinstance(given, str | _arguments.Buffer):
        raise TypeError(f"limbs is {type(given).__name__}: give a list with a vector for each limb")
    return given


def binary_file(given: Any, opened: ExitStack) -> OpenFile | None:
    """`given`, if it is a file or its path."""
    if isinstance(given, io.TextIOBase):
        raise TypeError('the file is open as text: open it with "rb"')
    if isinstance(given, _FILE_TYPES):
        return _file(given, opened)
    return None


def seal_parts(given: Any, first: int) -> Generator[OpenFile | Residues, None, None]:
    """One part, or those of an iterable. A file stays open until the next part is asked for.

    `first` is the number of the first ciphertext in the whole vector.
    """
    with ExitStack() as opened:
        if whole := _seal_part(given, "the vector", opened):
            yield whole
            return
    for number, item in enumerate(_vectors.in_order(given, first)):
        with ExitStack() as opened:
            part = _seal_part(item, f"item {number}", opened)
            if part is None:
                raise TypeError(
                    f"item {number}: {type(item).__name__} is no ciphertext of SEAL's: give "
                    "BFVVectors, Ciphertexts, their bytes or files, or residues.Ciphertext"
                )
            yield part


def _seal_part(given: Any, name: str, opened: ExitStack) -> OpenFile | Residues | None:
    if isinstance(given, residues.Ciphertext):
        return given._to_native()
    if file := binary_file(given, opened):
        return file
    saved = given if isinstance(given, _arguments.Buffer) else _saved.ciphertexts(given)
    if saved is None:
        return None
    return OpenFile(io.BytesIO(saved), name)


def _file(given: Any, opened: ExitStack) -> OpenFile:
    if isinstance(given, OpenFile):
        return given
    if isinstance(given, str | os.PathLike):
        return OpenFile(opened.enter_context(open(given, "rb")), os.fsdecode(given))
    return OpenFile(given, str(getattr(given, "name", "the file")))
