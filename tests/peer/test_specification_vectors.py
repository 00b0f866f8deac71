"""The second reader against tests/vectors."""

import json
from pathlib import Path

import pytest
from specification.envelope import Reader
from specification.primitives import Refused, block, derive, prf, tag, untag

VECTORS = Path(__file__).resolve().parents[1] / "vectors"


def vectors(name, part):
    document = json.loads((VECTORS / f"{name}.json").read_text())
    assert document["version"] == 1 and document[part]
    return document[part]


def unhex(case, *fields):
    return [bytes.fromhex(case[field]) for field in fields]


@pytest.mark.parametrize("case", vectors("prf", "derive"))
def test_derive_vectors(case):
    assert derive(*unhex(case, "seed"), case["purpose"].encode()).hex() == case["output"]


@pytest.mark.parametrize("case", vectors("prf", "prf"))
def test_prf_vectors(case):
    seed, data = unhex(case, "seed", "input")
    assert prf(seed, int(case["codomain"]), data) == int(case["output"])


@pytest.mark.parametrize("case", vectors("prf", "expander"))
def test_expander_vectors(case):
    assert block(*unhex(case, "seed", "input"), case["number"]).hex() == case["output"]


@pytest.mark.parametrize("case", vectors("tags", "tags"))
def test_tag_vectors(case):
    seed, bits, value = bytes.fromhex(case["seed"]), case["tag_bits"], int(case["tag"])
    assert tag(seed, bits, case["position"], case["label"]) == value
    assert untag(seed, bits, case["length"], value) == (case["position"], case["label"])


@pytest.mark.parametrize("case", vectors("tags", "not_tags"))
def test_vectors_that_are_no_tags(case):
    assert untag(*unhex(case, "seed"), case["tag_bits"], case["length"], int(case["tag"])) is None


@pytest.mark.parametrize("case", vectors("envelope", "envelopes"), ids=lambda case: case["name"])
def test_envelope_vectors(case):
    try:
        reader = Reader(b"EXAMPLE\0", *unhex(case, "bytes"))
        outcome = {"count": reader.take("I"), "text": reader.sized().hex(), "error": None}
        reader.finish()
    except Refused as refusal:
        outcome = {"error": str(refusal)}
    assert outcome == {field: case[field] for field in ("count", "text", "error") if field in case}
