"""The second reader against what the command line writes now."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from specification.backends import Paillier, exponent_label
from specification.envelope import read_digest, read_plan
from specification.schemes import Entry, decode_stacked, decrypted_sums, sums_of
from specification.sketches import Sketch

VALUES = {0: (65535, 0), 1: (-32768, 0), 150: (-1, 0), 299: (7, 0)}


def cipherpress(line):
    subprocess.run([os.environ["CIPHERPRESS"], *line.split()], check=True, capture_output=True)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def secret(folder):
    cipherpress("keygen --modulus-bits 2048 --secret sk --public pk")
    return Paillier(Path("sk").read_text())


def compress(secret, values, options):
    """`values` maps a position below 300 to its mantissa and exponent."""
    n, lines = secret.n, []
    for mantissa, exponent in (values.get(position, (0, 0)) for position in range(300)):
        # These ciphertexts hide nothing, which spares a power for each.
        lines.append(json.dumps({"v": str(1 + mantissa % n * n), "e": exponent}))
    Path("vector").write_text("\n".join(lines))
    cipherpress(f"compress --public pk {options} vector -o digest")
    return read_digest(Path("digest").read_bytes())


def entries(secret, values):
    return {d: Entry([(m % secret.n,)], label=exponent_label(e)) for d, (m, e) in values.items()}


def test_a_stacked_digest_with_exponents(secret):
    values = {0: (1, 0), 17: (-(2**900), 3), 256: (13, -1), 299: (-5, -300)}
    digest = compress(secret, values, "--max-nonzero 4")
    assert (digest.plan.scheme, digest.plan.labelled, digest.plan.sections[0][0]) == (0, True, b"")
    assert decode_stacked(secret, digest) == entries(secret, values)


@pytest.mark.parametrize("failure_bits", [40, 128])
def test_a_packed_stacked_digest(secret, failure_bits):
    options = f"--max-nonzero 4 --value-bits 16 --failure-bits {failure_bits}"
    digest = compress(secret, VALUES, options)
    assert not digest.plan.labelled and digest.plan.sections[0][0][0] > failure_bits
    assert decode_stacked(secret, digest) == entries(secret, VALUES)


@pytest.mark.parametrize(
    "options",
    [
        "--scheme syndrome --max-nonzero 4",
        "--scheme syndrome --max-nonzero 4 --value-bits 16",
        "--scheme syndrome --max-nonzero 40 --value-bits 16 --prefer size",
        "--scheme known-positions --max-nonzero 4",
        "--scheme known-positions --max-nonzero 100 --value-bits 16 --prefer size",
    ],
)
def test_the_sums_of_an_algebraic_digest(secret, options):
    digest = compress(secret, VALUES, options)
    assert decrypted_sums(secret, digest) == sums_of(secret, digest.plan, entries(secret, VALUES))


def test_one_exponent_travels_beside_the_sums(secret):
    values = {d: (int(d % 100 == 0), -2) for d in range(300)}
    digest = compress(secret, values, "--scheme syndrome --max-nonzero 4")
    assert (digest.plan.labels, digest.label) == (False, exponent_label(-2))
    assert decrypted_sums(secret, digest) == sums_of(secret, digest.plan, entries(secret, values))


def test_a_digest_repeats_its_plan(secret):
    cipherpress("plan --public pk --length 300 --max-nonzero 2 -o plan")
    plan = read_plan(Path("plan").read_bytes())
    assert (plan.length, plan.max_nonzero) == (300, 2)
    assert compress(secret, {}, "--plan plan").plan == plan


def test_a_binary_vector(secret):
    Path("values").write_text("5\n0\n-9\n")
    cipherpress("encrypt --public pk --binary values -o vector")
    assert secret.read_vector(Path("vector").read_bytes()) == [5, 0, -9]


@pytest.mark.parametrize(("width", "failure_bits"), [(4, 20), (15, 40), (16, 64), (41, 128)])
def test_a_sketch_of_lines(width, failure_bits):
    lines = [b"", *(str(i).encode().rjust(width - 1, b"z") for i in range(60))]
    Path("lines").write_bytes(b"".join(line + b"\n" for line in lines[:-3]))
    cipherpress(f"sketch --max-difference 8 --failure-bits {failure_bits} lines -o sketch")
    sketch = Sketch(Path("sketch").read_bytes())
    assert (sketch.key_bytes, sketch.value_bytes, sketch.max_difference) == (width, 0, 8)

    items = [(line + b"\1").ljust(width, b"\0") for line in lines]
    for item in items[5:]:
        sketch.delete(item)
    expected = dict.fromkeys(items[:5], 1) | dict.fromkeys(items[-3:], -1)
    assert sketch.listing() == expected
