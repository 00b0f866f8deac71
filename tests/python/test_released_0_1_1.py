"""What release 0.1.1 added to the command line and the Python package keeps working.

As in `test_released.py`, every list here was taken from that release, and is never edited. Later
versions may add commands, flags, fields, names and optional parameters.
"""

import inspect
import json
import os
import pickle
import shutil
import subprocess
from operator import attrgetter
from pathlib import Path

import pytest
from test_released import (
    FILE,
    NULL,
    NUMBER,
    OUTPUT,
    PLAN_FIELDS,
    POINT_FIELDS,
    SWITCH,
    assert_matches,
)

import cipherpress
import cipherpress.dask

FIXTURES = Path(__file__).parents[1] / "fixtures/seal"

# Each flag, with all the words that it takes or with a sample of its value.
SEAL_BACKENDS = ["seal", "seal-slots"]
SERVER_OPTIONS = {"--records": SWITCH, "--noise-budget": NUMBER, "--span": NUMBER}
MODEL_OPTIONS = {"--backend": SEAL_BACKENDS, "--parameters": FILE, **SERVER_OPTIONS}
METHODS = [
    "uncompressed",
    "dense",
    "paper",
    "eurocrypt-2023",
    "equal-width",
    "stacked",
    "syndrome",
    "known-positions",
    "floor",
]
FLAGS = {
    "demo": {"--payload-bytes": NUMBER, "--fraction-bits": NUMBER},
    "plan": {"--max-shards": NUMBER, "--fraction-bits": NUMBER, **MODEL_OPTIONS},
    "packing-key": {
        "--parameters": FILE,
        "--secret": FILE,
        "--no-shared-masks": SWITCH,
        "--records": SWITCH,
        **OUTPUT,
    },
    "encrypt": {"--fraction-bits": NUMBER},
    "compress": {
        "--payloads": FILE,
        "--payload-bytes": NUMBER,
        "--fraction-bits": NUMBER,
        **SERVER_OPTIONS,
    },
    "decompress": {"--shortest": SWITCH, "--fraction-bits": NUMBER, "--coefficients": SWITCH},
    "inspect": {"--parameters": FILE, "--secret": FILE},
    "rates": {"--methods": METHODS, **MODEL_OPTIONS},
}

# The files in `bfv` and `tenseal` are those that SEAL and TenSEAL saved.
TEXT_FILES = {"values": "0\n1.5\n0\n0.1\n", "rows": "abcd"}
SCRIPT = [
    "keygen --modulus-bits 1024 --secret secret --public public",
    "encrypt --public public --fraction-bits 6 values -o vector",
    "compress --public public --max-nonzero 2 --value-bits 8 --fraction-bits 6 vector -o fixed",
    "compress --public public --max-nonzero 2 --payloads rows --payload-bytes 1 vector -o loaded",
    "packing-key --parameters bfv/parameters.bin --secret bfv/secret.bin --no-shared-masks -o key",
    "plan --public key --length 256 --max-nonzero 2 --max-shards 2 -o plan",
    "compress --public key --plan plan --start 128 bfv/fresh.bin -o shard",
    "compress --public key --max-nonzero 4 --span 2 bfv/fresh.bin bfv/seeded.bin -o slots",
    "compress --public key --max-nonzero 1 --records bfv/fresh.bin -o records",
]

# Each field of the JSON output, with its type, a tuple of its types, or its very value.
PARAMETER_FIELDS = {
    "encryption": "bfv",
    "degree": int,
    "plaintext_modulus": str,
    "primes": [str],
    "has_slots": True,
}
NAME_FIELDS = {"key": str, "key_for_records": str}
SEAL_PLAN_FIELDS = {
    **PLAN_FIELDS,
    "fraction_bits": 0,
    "span": int,
    "max_shards": int,
    "noise_budget": int,
}
STORED_FIELDS = {"key": str, **SEAL_PLAN_FIELDS, **PARAMETER_FIELDS}
JOB = "--length 8 --max-nonzero 1"
FIELDS = {
    f"demo {JOB}": {"fraction_bits": 0},
    f"plan {JOB} --value-bits 8 --fraction-bits 6": {"fraction_bits": 6},
    f"plan {JOB} --backend seal": {**SEAL_PLAN_FIELDS, "backend": "seal", "span": 1},
    f"plan {JOB} --backend seal-slots": {**SEAL_PLAN_FIELDS, "backend": "seal-slots", "span": 8192},
    f"plan {JOB} --backend bfv-slots": {"noise_budget": int},
    f"rates {JOB} --backend seal": [{**POINT_FIELDS, "backend": "seal"}],
    f"rates {JOB} --backend seal-slots": [{**POINT_FIELDS, "backend": "seal-slots"}],
    "inspect public": {"own_generator": False},
    "inspect secret": {"own_generator": False},
    "inspect vector": {"least_exponent": -2},
    "inspect fixed": {"fraction_bits": 6},
    "inspect key": {
        "kind": "packing key",
        "bytes": int,
        "packs_slots": True,
        "shares_masks": False,
        **NAME_FIELDS,
        **PARAMETER_FIELDS,
    },
    "inspect plan": {**STORED_FIELDS, "kind": "plan", "max_shards": 2},
    "inspect shard": {**STORED_FIELDS, "kind": "shard", "start": 128, "end": 256},
    "inspect slots": {**STORED_FIELDS, "kind": "digest", "backend": "seal-slots", "span": 2},
    "inspect records": {**STORED_FIELDS, "kind": "digest", "backend": "seal"},
    "inspect bfv/parameters.bin": {"kind": "parameters", "format": "seal", **PARAMETER_FIELDS},
    "inspect bgv/parameters.bin": {"encryption": "bgv"},
    "inspect bfv/pyfhel-context.bin": {"kind": "context", "format": "pyfhel", **PARAMETER_FIELDS},
    "inspect bfv/public.bin": {"kind": "public key or ciphertexts"},
    "inspect --parameters key bfv/public.bin": {"kind": "public key"},
    "inspect --parameters key bfv/secret.bin": {"kind": "secret key", **NAME_FIELDS},
    "inspect bfv/galois.bin": {"kind": "evaluation keys"},
    "inspect bfv/plaintext.bin": {"kind": "plaintext"},
    "inspect --parameters key --secret bfv/secret.bin bfv/fresh.bin": {
        "kind": "ciphertexts",
        "ciphertexts": 1,
        "length": 128,
        "levels": [3],
        "least_noise_budget": int,
    },
    "inspect tenseal/short.bin": {"kind": "ciphertexts", "format": "tenseal"},
    "inspect tenseal/private-context.bin": {
        "kind": "context",
        "format": "tenseal",
        "has_secret_key": True,
        **NAME_FIELDS,
        **PARAMETER_FIELDS,
    },
}
OUTPUTS = {
    "decompress --secret secret fixed": "index,value\n1,1.5\n3,0.09375\n",
    "decompress --secret secret --shortest fixed": "index,value\n1,1.5\n3,0.1\n",
    "decompress --secret secret --raw fixed": "index,value\n1,96\n3,6\n",
    "decompress --secret secret --shortest --fraction-bits 6 loaded": (
        "index,value,payload\n1,1.5,0x62\n3,0.1,0x64\n"
    ),
    "decompress --secret bfv/secret.bin slots": (
        "index,value\n0,31338\n1,7200\n2,27526\n3,-13277\n"
    ),
    "decompress --secret bfv/secret.bin --raw slots": (
        "index,value\n0,31338\n1,7200\n2,27526\n3,52260\n"
    ),
}

# Each function and class, with its parameters as a `def` lists them.
MODEL = "payload_bytes=0, records=False, span=None, noise_budget=None"
TYPES = "key_type='uint', key_bytes=None, value_type=None, value_bytes=None, failure_bits=40"
SIGNATURES = {
    "packing_key": (
        "private_key, parameters=None, *, records=False, shared_masks=True, threads=None"
    ),
    "plan": (
        f"public_key, length, max_nonzero, *, fraction_bits=0, limbs=0, max_shards=None, {MODEL}"
    ),
    "compress": "plan, ciphertexts, *, payloads=None, limbs=(), key=None",
    "decompress": "digest, private_key, *, base=16, coefficients=False",
    "rates": f"length, max_nonzero, *, public_key=None, {MODEL}",
    "dask.compress": "public_key, source, max_nonzero, *, payloads=None, limbs=()",
    "Entry": "*, value, limbs=(), payload=b''",
    "PackingKey.to_bytes": "self, /",
    "PackingKey.from_bytes": "data",
    "Modulus": "value, *, factor_bits=None, max_weight=None",
    "Term": "sum, source, multiplier",
    "OpenMap": "shared",
    "OpenMap.terms": "self, position, payload=b''",
    "OpenMap.all_terms": "self, *, payloads=None",
    "OpenMap.arrays": "self, *, payloads=None, max_value=None",
    "OpenMap.decode": "self, sums, *, positions=None, threads=None",
    "residues.Parameters": (
        "degree, plaintext_modulus, primes, *, slot_order, encryption='bfv', roots=None, "
        "slot_root=None"
    ),
    "residues.Ciphertext": "body, mask, *, form, correction_factor=1",
    "residues.SecretKey": "values, *, form",
    "sketch.Listing": "*, inserted, deleted, changed",
    "sketch.Table": f"max_difference, *, {TYPES}, prefer='size'",
    "sketch.Table.from_bytes": "data, *, key_type, value_type=None",
    "sketch.Table.to_bytes": "self",
    "sketch.Table.insert": "self, key, value=None",
    "sketch.Table.delete": "self, key, value=None",
    "sketch.Table.insert_all": "self, entries, values=None",
    "sketch.Table.delete_all": "self, entries, values=None",
    "sketch.Table.empty": "self",
    "sketch.Table.subtract": "self, other",
    "sketch.Table.list": "self",
    "sketch.Encoder": f"entries, values=None, *, {TYPES}",
    "sketch.Encoder.take": "self, cells",
    "sketch.Decoder": "header, entries, values=None, *, key_type, value_type=None",
    "sketch.Decoder.push": "self, data",
}
# The classes that each module exports. Pickles name them by that module.
CLASSES = {
    cipherpress: ["Entry", "Modulus", "OpenMap", "PackingKey", "Term"],
    cipherpress.residues: ["Ciphertext", "Parameters", "SecretKey"],
    cipherpress.sketch: ["Decoder", "Encoder", "Listing", "Table"],
}
PLAN_ATTRIBUTES = {
    "backend": str,
    "span": int,
    "limbs": int,
    "payload_bytes": int,
    "noise_budget": (int, NULL),
    "value_bits": (int, NULL),
    "fraction_bits": int,
}
# Each type of a sketch's keys and values, with a sample of two bytes.
SKETCH_TYPES = {"uint": 7, "int": -7, "bytes": b"ab", "varbytes": b"a", "str": "a"}


def assert_attributes(thing, released):
    assert_matches({name: getattr(thing, name) for name in released}, released, repr(thing))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    shutil.copytree(FIXTURES, folder, dirs_exist_ok=True)
    for name, text in TEXT_FILES.items():
        (folder / name).write_text(text)
    for line in SCRIPT:
        run(folder, line)
    return folder


def run(folder, line):
    """What a command line prints. It must succeed."""
    words = [os.path.abspath(os.environ["CIPHERPRESS"]), *line.split()]
    done = subprocess.run(words, cwd=folder, input="", capture_output=True, encoding="utf-8")
    if "this build has no" in done.stderr:
        pytest.skip(done.stderr)
    assert done.returncode == 0, f"{line}: {done.stderr}"
    return done.stdout


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_takes_its_flags_and_their_values(tmp_path, command):
    for flag, values in FLAGS[command].items():
        for value in values:
            run(tmp_path, f"{command} {flag} {value} --help")


@pytest.mark.parametrize("line", OUTPUTS)
def test_a_command_prints_its_answer(folder, line):
    assert run(folder, line) == OUTPUTS[line]


@pytest.mark.parametrize("line", FIELDS)
def test_a_report_keeps_its_fields(folder, line):
    report = json.loads(run(folder, f"{line} --json"))
    assert report
    assert_matches(report, FIELDS[line])


def test_the_package_keeps_its_names():
    assert {"packing_key", "residues", "sketch"} <= set(cipherpress.__all__)
    for module, names in CLASSES.items():
        for name in names:
            assert name in module.__all__
            assert isinstance(getattr(module, name), type)
            assert getattr(module, name).__module__ == module.__name__


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_function_keeps_its_parameters(name):
    released = inspect.signature(eval(f"lambda {SIGNATURES[name]}: None"))
    current = inspect.signature(attrgetter(name)(cipherpress))
    now = list(current.parameters.values())
    for place, old in enumerate(released.parameters.values()):
        new = current.parameters[old.name] if old.kind == old.KEYWORD_ONLY else now[place]
        assert (new.name, new.kind) == (old.name, old.kind)
        assert old.default in (old.empty, new.default), old.name
    # This fails if a new parameter has no default.
    required = [old for old in released.parameters.values() if old.default is old.empty]
    by_keyword = {old.name: None for old in required if old.kind == old.KEYWORD_ONLY}
    current.bind(*[None] * (len(required) - len(by_keyword)), **by_keyword)


def test_plans_keep_their_attributes(folder):
    key = cipherpress.PackingKey.from_bytes((folder / "key").read_bytes())
    for backend, plan in {
        "paillier": cipherpress.plan(None, 8, 1, value_bits=8),
        "seal-slots": cipherpress.plan(key, 8, 1),
        "seal": cipherpress.plan(key, 8, 1, records=True),
        "open": cipherpress.plan(cipherpress.Modulus(2**61 - 1), 8, 1),
    }.items():
        assert_attributes(plan, {**PLAN_ATTRIBUTES, "backend": backend})


def test_seals_values_keep_their_signs(folder):
    digest = (folder / "slots").read_bytes()
    secret = folder / "bfv/secret.bin"
    assert cipherpress.decompress(digest, secret) == {0: 31338, 1: 7200, 2: 27526, 3: -13277}
    residues = cipherpress.decompress(digest, secret, raw=True)
    assert residues == {0: 31338, 1: 7200, 2: 27526, 3: 52260}


def test_the_open_map_keeps_its_attributes():
    modulus = cipherpress.Modulus(65537)
    assert_attributes(modulus, {"value": 65537, "factor_bits": None, "max_weight": None})
    plan = cipherpress.plan(modulus, 8, 1, scheme="syndrome", limbs=1, payload_bytes=1)
    linear = pickle.loads(pickle.dumps(cipherpress.OpenMap(plan.share())))
    numbers = {"modulus": 65537, "sums": int, "max_multiplier": int, "max_terms": int}
    assert_attributes(linear, {"plan": plan, **numbers})

    flag_and_limb = [5, 6]
    sums = [0] * linear.sums
    for term in linear.terms(3, b"a"):
        assert type(term) is cipherpress.Term
        assert pickle.loads(pickle.dumps(term)) == (term.sum, term.source, term.multiplier)
        sums[term.sum] += term.multiplier * flag_and_limb[term.source]
    entries = linear.decode([total % 65537 for total in sums])
    assert list(entries) == [3]
    assert_attributes(entries[3], {"value": 5, "limbs": tuple, "payload": b"a"})
    assert entries[3].limbs == (6,)


@pytest.mark.parametrize("form", ["coefficients", "ntt"])
@pytest.mark.parametrize(("encryption", "slot_order"), [("bfv", 3), ("bgv", 5)])
def test_residues_keep_their_words_and_attributes(encryption, slot_order, form):
    primes = [0x3FFFFFFF000001]
    named = {"slot_order": slot_order, "encryption": encryption, "roots": None, "slot_root": None}
    parameters = cipherpress.residues.Parameters(2048, 12289, primes, **named)
    ring = {"degree": 2048, "plaintext_modulus": 12289, "primes": primes}
    assert_attributes(parameters, {**ring, **named})

    # Both forms of the polynomial 1.
    one = [1] * 2048 if form == "ntt" else [1] + [0] * 2047
    secret = cipherpress.residues.SecretKey(one, form=form)
    assert_attributes(secret, {"values": list, "form": form})
    assert type(cipherpress.packing_key(secret, parameters, records=True)) is cipherpress.PackingKey
    ciphertext = cipherpress.residues.Ciphertext(one, one, form=form)
    fields = {"body": list, "mask": list, "form": form, "correction_factor": 1}
    assert_attributes(ciphertext, fields)


@pytest.mark.parametrize("kind", SKETCH_TYPES)
@pytest.mark.parametrize("prefer", ["size", "balanced", "speed"])
def test_sketches_keep_their_types_and_attributes(prefer, kind):
    sample = SKETCH_TYPES[kind]
    types = {"key_type": kind, "value_type": kind}
    sizes = {"key_bytes": 2, "value_bytes": 2}
    table = cipherpress.sketch.Table(3, prefer=prefer, **types, **sizes)
    assert_attributes(table, {"max_difference": 3, "failure_bits": float, **sizes})
    table.insert(sample, sample)
    assert pickle.loads(pickle.dumps(table)) == table
    listing = table.list()
    assert (listing.inserted, listing.deleted, listing.changed) == ([(sample, sample)], [], [])
    assert_attributes(cipherpress.sketch.Encoder({}, **types, **sizes), {"header": bytes})
