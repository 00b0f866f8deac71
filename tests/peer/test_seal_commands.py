"""The real SEAL as a peer of the command line. Every expected value is what SEAL decrypts."""

import json
import os
import random
import subprocess

import pytest
import seal
import tenseal
from seal_files import MODULUS, Party
from tenseal import sealapi

LIBRARIES = {"tenseal-bfv": (sealapi, "bfv"), "seal-bfv": (seal, "bfv"), "seal-bgv": (seal, "bgv")}
# Of the four primes of a fresh ciphertext, the last level has one.
SWITCHES_TO_LAST = 3


def run(folder, line, stdin=b""):
    words = [os.environ["CIPHERPRESS"], *line.split()]
    return subprocess.run(
        words, cwd=folder, input=stdin, capture_output=True, timeout=300, check=False
    )


def ok(folder, line, stdin=b""):
    done = run(folder, line, stdin)
    assert done.returncode == 0, done.stderr
    return done.stdout.decode()


def fails(folder, line, status, cause):
    done = run(folder, line)
    assert (done.returncode, done.stdout) == (status, b""), done.stderr
    assert cause in done.stderr.decode()


def rows(folder, header="index,value", flags="--raw"):
    first, *lines = ok(folder, f"decompress --secret secret {flags} digest").splitlines()
    assert first == header
    return [line.split(",") for line in lines]


def entries(folder):
    return {int(index): int(value) for index, value in rows(folder)}


def records(folder):
    return {int(index): [int(word) for word in value.split()] for index, value in rows(folder)}


def round_trip(folder, flags, stdin=b""):
    ok(folder, f"compress --public key {flags} -o digest", stdin)
    return entries(folder)


def size(folder, name):
    return (folder / name).stat().st_size


@pytest.fixture(scope="module")
def parties(tmp_path_factory):
    made = {}
    for name, (api, scheme) in LIBRARIES.items():
        made[name] = Party(tmp_path_factory.mktemp(name), api, scheme)
        ok(made[name].folder, "packing-key --parameters parameters --secret secret -o key")
    return made


@pytest.fixture(params=LIBRARIES)
def party(request, parties):
    return parties[request.param]


@pytest.fixture
def zstd(parties):
    return parties["tenseal-bfv"]


@pytest.fixture
def rng():
    return random.Random(1)


@pytest.mark.parametrize("bound", [16, 128])
def test_flags_take_a_few_kilobytes(party, rng, bound):
    inputs = [party.computed(slots, rng) for slots in party.sparse(rng, 2, bound)]
    party.save("flags", inputs)
    expected = party.entries(inputs)
    assert len(expected) == bound
    assert round_trip(party.folder, f"--max-nonzero {bound} flags") == expected
    assert size(party.folder, "digest") <= 8500


def test_payloads_take_under_50_kilobytes(party, rng):
    width = 612
    inputs = [party.computed(slots, rng) for slots in party.sparse(rng, 8, 50)]
    party.save("flags", inputs)
    payloads = rng.randbytes(65536 * width)
    flags = f"--max-nonzero 50 --payloads - --payload-bytes {width} flags"
    ok(party.folder, f"compress --public key {flags} -o digest", payloads)
    assert size(party.folder, "digest") <= 50_000
    assert rows(party.folder, "index,value,payload") == [
        [str(index), str(value), "0x" + payloads[index * width : (index + 1) * width].hex()]
        for index, value in party.entries(inputs).items()
    ]


def test_the_three_keys(zstd, rng):
    folder = zstd.folder
    make = "packing-key --parameters parameters --secret secret"
    ok(folder, f"{make} --no-shared-masks -o small")
    ok(folder, f"{make} --records -o tiny")
    assert size(folder, "key") <= 8_000_000
    assert size(folder, "small") < 1_000_000
    assert size(folder, "tiny") < 200

    inputs = [zstd.computed(slots, rng) for slots in zstd.sparse(rng, 1, 5)]
    zstd.save("flags", inputs)
    ok(folder, "compress --public small --max-nonzero 5 flags -o digest")
    assert entries(folder) == zstd.entries(inputs)
    ok(folder, "compress --public tiny --records --max-nonzero 1 flags -o digest")
    assert records(folder) == {0: zstd.decrypt(inputs[0])}


def test_the_default_of_plan_is_seals(zstd):
    job = "plan --json --length 65536 --max-nonzero 50 --payload-bytes 612"
    default = ok(zstd.folder, f"{job} --backend seal-slots")
    assert default == ok(zstd.folder, f"{job} --parameters parameters")
    assert default == ok(zstd.folder, f"{job} --public key")


def test_the_last_level(parties, rng):
    for party in (parties["tenseal-bfv"], parties["seal-bfv"]):
        sparse = party.sparse(rng, 2, 16)
        inputs = [party.computed(slots, rng, SWITCHES_TO_LAST) for slots in sparse]
        assert inputs[0].parms_id() == party.context.last_parms_id()
        party.save("flags", inputs)
        assert round_trip(party.folder, "--max-nonzero 16 flags") == party.entries(inputs)


def test_seeded_and_transformed_ciphertexts_in_files_and_a_pipe(zstd, rng):
    first, second, third = zstd.sparse(rng, 3, 30)
    zstd.save("seeded", [zstd.seeded(first)])
    transformed = zstd.computed(second, rng, switches=0)
    plain = zstd.computed(third, rng, switches=0)
    expected = zstd.entries([zstd.load("seeded"), transformed, plain])
    zstd.evaluator.transform_to_ntt_inplace(transformed)
    zstd.save("transformed", [transformed])
    zstd.save("plain", [plain])
    assert size(zstd.folder, "seeded") < 0.6 * size(zstd.folder, "plain")

    piped = (zstd.folder / "transformed").read_bytes()
    assert round_trip(zstd.folder, "--max-nonzero 30 seeded - plain", piped) == expected


def test_bgv_with_differing_correction_factors(parties, rng):
    party = parties["seal-bgv"]
    first, second = party.sparse(rng, 2, 20)
    squared = party.encrypt(second)
    party.evaluator.mod_switch_to_next_inplace(squared)
    party.evaluator.square_inplace(squared)
    party.evaluator.relinearize_inplace(squared, party.relin)
    inputs = [party.computed(first, rng), squared]
    party.save("flags", inputs)
    assert round_trip(party.folder, "--max-nonzero 20 flags") == party.entries(inputs)
    ok(party.folder, "compress --public key --records --max-nonzero 2 flags -o digest")
    assert records(party.folder) == dict(enumerate(map(party.decrypt, inputs)))


@pytest.mark.parametrize("scheme", ["stacked", "syndrome"])
def test_records(party, rng, scheme):
    dense = [rng.randrange(MODULUS) for _ in range(party.degree)]
    inputs = [party.computed([0], rng)] * 40
    inputs[0] = party.computed(dense, rng)
    inputs[33] = party.computed([0, 0, 7], rng)
    party.save("flags", inputs)
    flags = f"--records --max-nonzero 2 --scheme {scheme} flags"
    ok(party.folder, f"compress --public key {flags} -o digest")
    assert records(party.folder) == {index: party.decrypt(inputs[index]) for index in (0, 33)}


def test_records_without_slots_come_as_coefficients(tmp_path):
    # This prime is not 1 modulo twice the degree.
    party = Party(tmp_path, seal, degree=4096, modulus=257)
    encryptor = seal.Encryptor(party.context, party.public)
    inputs = [encryptor.encrypt(seal.Plaintext(text)) for text in ("0", "FFx^2 + 1", "0")]
    party.save("flags", inputs)
    ok(tmp_path, "packing-key --parameters parameters --secret secret -o key")
    line = "compress --public key --max-nonzero 1 flags -o digest"
    fails(tmp_path, line, 1, "gives no slots")
    ok(tmp_path, f"{line} --records")
    assert party.decryptor.decrypt(inputs[1]).to_string() == "FFx^2 + 1"
    assert records(tmp_path) == {1: [1, 0, 0xFF] + [0] * 4093}


def test_shards(party, rng):
    folder = party.folder
    inputs = [party.computed(slots, rng) for slots in party.sparse(rng, 3, 20)]
    ok(folder, f"plan --public key --length {3 * party.degree} --max-nonzero 20 -o plan")
    for number, ciphertext in enumerate(inputs):
        party.save("flags", [ciphertext])
        shard = f"--plan plan --start {number * party.degree} flags -o shard{number}"
        ok(folder, f"compress --public key {shard}")
    ok(folder, "merge shard2 shard0 shard1 -o digest")
    assert entries(folder) == party.entries(inputs)


def test_inspect_measures_the_budget_as_seal_does(party, rng):
    inputs = [party.encrypt([1]), party.computed([1], rng)]
    party.save("flags", inputs)
    line = "inspect --json --parameters key --secret secret flags"
    report = json.loads(ok(party.folder, line))
    assert report["least_noise_budget"] == min(map(party.decryptor.invariant_noise_budget, inputs))
    assert (report["ciphertexts"], report["levels"]) == (2, [3, 4])


def test_too_little_budget_is_an_error(zstd, rng):
    ciphertext = zstd.computed([0, 1], rng, SWITCHES_TO_LAST)
    zstd.save("flags", [ciphertext])
    budget = zstd.decryptor.invariant_noise_budget(ciphertext)
    (zstd.folder / "rows").write_bytes(rng.randbytes(zstd.degree * 8))
    line = "compress --public key --max-nonzero 4 --payloads rows --payload-bytes 8 flags -o digest"
    fails(zstd.folder, f"{line} --noise-budget {budget}", 1, "budget")
    ok(zstd.folder, line)
    fails(zstd.folder, "decompress --secret secret digest", 3, "noisier than planned")


@pytest.fixture(scope="module")
def context():
    return tenseal.context(tenseal.SCHEME_TYPE.BFV, 8192, MODULUS)


@pytest.fixture(scope="module")
def tenseal_folder(tmp_path_factory, context):
    folder = tmp_path_factory.mktemp("vectors")
    (folder / "secret").write_bytes(context.serialize(save_secret_key=True))
    ok(folder, "packing-key --parameters secret --secret secret --no-shared-masks -o key")
    return folder


def product(context, rng, length):
    """A TenSEAL vector that is not zero at its two ends, nor in its middle."""
    values = [0] * length
    for position in (0, length // 2, length - 1):
        values[position] = rng.randrange(1, 100)
    factors = [-rng.randrange(1, 100) for _ in values]
    return tenseal.bfv_vector(context, values) * tenseal.bfv_vector(context, factors)


def residues(vector):
    return [value % MODULUS for value in vector.decrypt()]


@pytest.mark.parametrize(
    "lengths", [[1], [3], [1, 1], [100, 100, 100], [100, 100, 7], [8192], [8192, 5], [20000]]
)
def test_tenseal_vectors(tenseal_folder, context, rng, lengths):
    vectors = [product(context, rng, length) for length in lengths]
    values = [value for vector in vectors for value in residues(vector)]
    expected = {index: value for index, value in enumerate(values) if value}
    piped = b"".join(vector.serialize() for vector in vectors)
    assert round_trip(tenseal_folder, "--max-nonzero 9 -", piped) == expected
    assert (
        round_trip(tenseal_folder, f"--max-nonzero 9 --length {len(values)} -", piped) == expected
    )


@pytest.mark.parametrize("lengths", [[3, 5], [5, 3, 5], [3, 8192], [10000, 10000]])
def test_tenseal_vectors_of_mixed_sizes_are_refused(tenseal_folder, context, rng, lengths):
    saved = b"".join(product(context, rng, length).serialize() for length in lengths)
    (tenseal_folder / "mixed").write_bytes(saved)
    fails(tenseal_folder, "compress --public key --max-nonzero 9 mixed -o out", 1, "one size")


def test_the_tail_of_a_short_vector_is_not_dropped(tenseal_folder, context):
    folder = tenseal_folder
    values = [0] * 100
    values[3] = 5
    values[95] = 7
    (folder / "short").write_bytes(tenseal.bfv_vector(context, values).serialize())
    ok(folder, "plan --public key --length 90 --max-nonzero 2 -o plan")
    ok(folder, "plan --public key --length 190 --span 100 --max-nonzero 2 -o spanned")
    for flags in [
        "--max-nonzero 2 --length 90",
        "--max-nonzero 2 --length 90 --span 100",
        "--max-nonzero 4 --length 190 short",
        "--plan plan",
        "--plan spanned --start 100",
    ]:
        line = f"compress --public key {flags} short -o out"
        fails(folder, line, 1, "short: this has 100 values where 90 are due")
    assert round_trip(folder, "--max-nonzero 2 --length 100 short") == {3: 5, 95: 7}


def test_values_are_signed_as_tenseal_decrypts_them(tenseal_folder, context):
    folder = tenseal_folder
    vector = tenseal.bfv_vector(context, [1, 32768, 32769, 65536])
    (folder / "vector").write_bytes(vector.serialize())
    signed = list(map(str, vector.decrypt()))
    assert signed == ["1", "32768", "-32768", "-1"]
    ok(folder, "compress --public key --max-nonzero 4 vector -o digest")
    assert [value for _, value in rows(folder, flags="")] == signed
    ok(folder, "compress --public key --records --max-nonzero 1 vector -o digest")
    assert rows(folder, flags="") == [["0", " ".join(signed)]]


def test_short_vectors_in_shards_with_payloads_and_as_records(tenseal_folder, context, rng):
    folder = tenseal_folder
    vectors = [product(context, rng, 10) for _ in range(2)]
    ok(folder, "plan --public key --span 10 --length 20 --max-nonzero 6 --payload-bytes 1 -o plan")
    for number, vector in enumerate(vectors):
        (folder / f"vector{number}").write_bytes(vector.serialize())
        start = 10 * number
        shard = f"--plan plan --start {start} --payloads - vector{number} -o shard{number}"
        ok(folder, f"compress --public key {shard}", bytes(range(start, start + 10)))
    ok(folder, "merge shard0 shard1 -o digest")
    values = residues(vectors[0]) + residues(vectors[1])
    assert rows(folder, "index,value,payload") == [
        [str(index), str(value), f"0x{index:02x}"] for index, value in enumerate(values) if value
    ]

    ok(folder, "compress --public key --records --max-nonzero 2 vector0 vector1 -o digest")
    assert records(folder) == dict(enumerate(map(residues, vectors)))
