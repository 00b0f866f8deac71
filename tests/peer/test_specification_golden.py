"""The second reader against tests/golden/v1, whose contents tests/stored defines."""

import functools
import json
from fractions import Fraction
from pathlib import Path

import pytest
from specification.backends import Clear, Paillier, exponent_label, public_modulus
from specification.envelope import read_digest, read_plan
from specification.lattices import Bfv, BfvSlots, Tfhe, read_packing_key
from specification.primitives import Refused, integer, le
from specification.schemes import Entry, decode_stacked, decrypted_sums, sections, sums_of
from specification.sketches import Sketch, Stream

GOLDEN = Path(__file__).resolve().parents[1] / "golden" / "v1"
POSITIONS = 3, 38
ITEMS = {le(key, 8) + le(key + 1, 1): 1 for key in POSITIONS}
BFV_PARAMETERS = 40961, [0xFFFFEE001, 0xFFFFC4001, 0x1FFFFE0001]

NAMES = ["clear-2", "clear-251", "paillier", "paillier-packed", "tfhe", "bfv"]
STACKED, ALGEBRAIC = ["stacked", "paper"], ["syndrome", "known-positions"]
STACKED_DIGESTS = [f"{name}.{scheme}.digest" for name in NAMES for scheme in STACKED]
ALGEBRAIC_DIGESTS = [f"{name}.{s}.digest" for name in [*NAMES, "bfv-slots"] for s in ALGEBRAIC]
PLANS = [f"paillier.{scheme}.plan" for scheme in STACKED + ALGEBRAIC]
OTHERS = """bfv.secret keyed.sketch paillier.jsonl paillier.public.json paillier.secret.json
    paillier.vector paper.sketch rateless.cells rateless.header tfhe.lwe-key tfhe.packing-key"""


def golden(name):
    return (GOLDEN / name).read_bytes()


def bfv_secret():
    """A protobuf message of one packed field, whose small zigzag numbers take a byte each."""
    data = golden("bfv.secret")
    assert data[:3] == b"\x0a\x80\x20" and len(data) == 3 + 4096 and max(data[3:]) < 128
    return [byte >> 1 ^ -(byte & 1) for byte in data[3:]]


def second_slot(backend, value):
    """The coefficients of the plaintext with `value` in SIMD slot 1, and zeros in the others."""
    p, degree = backend.p, backend.degree
    return tuple(
        value * pow(degree, -1, p) * pow(backend.root, -3 * i, p) % p for i in range(degree)
    )


@functools.cache
def case(name):
    """The back end of the digests with this name, and the entries that they hold."""
    if name.startswith("clear"):
        backend = Clear(int(name.removeprefix("clear-")))
        entries = [Entry([(1,), (limb,)], b"ok") for limb in (0, 1)]
    elif name.startswith("paillier"):
        backend = Paillier(golden("paillier.secret.json"))
        label = exponent_label(0 if name == "paillier-packed" else -1)
        entries = [Entry([(7,)]), Entry([(backend.n - 52,)], label=label)]
    elif name == "tfhe":
        backend = Tfhe(golden("tfhe.lwe-key"))
        limbs = [[(v >> i & 1, v >> i + 1 & 1) for i in range(0, 8, 2)] for v in (7, 52)]
        entries = [Entry([(1,), *value]) for value in limbs]
    elif name == "bfv-slots":
        root = integer(read_digest(golden("bfv-slots.syndrome.digest")).plan.key[-8:])
        backend = BfvSlots(bfv_secret(), *BFV_PARAMETERS, root)
        entries = [Entry([(value,)]) for value in (7, 52)]
    else:
        backend = Bfv(bfv_secret(), *BFV_PARAMETERS)
        entries = [Entry([second_slot(case("bfv-slots")[0], value)]) for value in (7, 52)]
    return backend, dict(zip(POSITIONS, entries, strict=True))


def test_no_file_is_left_out():
    names = STACKED_DIGESTS + ALGEBRAIC_DIGESTS + PLANS + OTHERS.split()
    assert sorted(file.name for file in GOLDEN.iterdir()) == sorted(names)


@pytest.mark.parametrize("file", STACKED_DIGESTS)
def test_the_entries_of_a_stacked_digest(file):
    name, scheme, _ = file.split(".")
    (backend, entries), digest = case(name), read_digest(golden(file))
    assert digest.plan.scheme == STACKED.index(scheme)
    assert decode_stacked(backend, digest) == entries


@pytest.mark.parametrize("file", ALGEBRAIC_DIGESTS)
def test_the_sums_of_an_algebraic_digest(file):
    name, scheme, _ = file.split(".")
    (backend, entries), digest = case(name), read_digest(golden(file))
    assert (digest.plan.scheme, digest.plan.syndrome > 0) == (2, scheme == "syndrome")
    assert decrypted_sums(backend, digest) == sums_of(backend, digest.plan, entries)


@pytest.mark.parametrize("name", ["clear-251", "paillier-packed", "tfhe", "bfv"])
def test_another_seed_gives_no_entries(name):
    digest = read_digest(golden(f"{name}.stacked.digest"))
    digest.plan.seed = bytes(32)
    with pytest.raises(Refused, match="cells are left|the packing check differs"):
        decode_stacked(case(name)[0], digest)


@pytest.mark.parametrize("name", ["tfhe", "bfv"])
def test_a_body_in_reverse_is_noise(name):
    digest = read_digest(golden(f"{name}.known-positions.digest"))
    digest.bodies = [body[::-1] for body in digest.bodies]
    with pytest.raises(Refused, match="noise"):
        decrypted_sums(case(name)[0], digest)


@pytest.mark.parametrize("file", PLANS)
def test_a_plan(file):
    plan, (backend, _) = read_plan(golden(file)), case("paillier-packed")
    assert (plan.key, plan.length, plan.max_nonzero, plan.value_bits) == (backend.key, 40, 2, 8)
    counts = [len(backend.fields(plan, section)) + 1 for section in sections(plan, backend.ring)]
    assert [(c, c * backend.ciphertext_bytes) for c in counts] == [s[1:] for s in plan.sections]

    used = read_digest(golden(f"paillier-packed.{file.split('.')[1]}.digest")).plan
    assert vars(plan) == vars(used) | {"seed": plan.seed}


def test_paillier_keys_and_vectors():
    backend, _ = case("paillier")
    assert public_modulus(json.loads(golden("paillier.public.json"))) == backend.n
    assert backend.read_vector(golden("paillier.vector")) == [0, Fraction(-13, 4)]
    assert backend.read_json_vector(golden("paillier.jsonl")) == [0, Fraction(-13, 4)]


def test_the_packing_key():
    (backend, _), key = case("tfhe"), read_packing_key(golden("tfhe.packing-key"))
    assert (key.dimension, key.hash) == (3, backend.key)
    bits = golden("tfhe.lwe-key")[: key.dimension]
    assert set(bits) == {0, 1}
    for coordinate, bit in enumerate(bits):
        assert 2**16 < max(map(abs, backend.packing_noise(key, coordinate, bit))) <= 2**17


@pytest.mark.parametrize(("name", "independence"), [("keyed", 0), ("paper", 4)])
def test_a_sketch(name, independence):
    sketch = Sketch(golden(f"{name}.sketch"))
    assert (sketch.key_bytes, sketch.value_bytes, sketch.max_difference) == (8, 1, 2)
    assert (sketch.independence, sketch.cells.prime > 0) == (independence, name == "paper")
    assert sketch.listing() == ITEMS


def test_the_rateless_stream():
    stream = Stream(golden("rateless.header"), golden("rateless.cells"))
    assert (stream.key_bytes, stream.value_bytes, len(stream.table)) == (8, 1, 16)
    assert stream.listing() == ITEMS
