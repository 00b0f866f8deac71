"""SEAL's ciphertexts, from the real libraries. The expected values are what SEAL decrypts."""

import io
import os
import pickle
import struct
import subprocess
import threading

import numpy
import pytest
import seal
import tenseal
from seal_parties import (
    DEGREE,
    MODULUS,
    dense,
    new_context,
    nonzero,
    party,
    payload_at,
    tenseal_party,
)

import cipherpress
from cipherpress import Entry

BLOCKS = [{0: 1, 17: -5}, {}, {4096: 30000, DEGREE - 1: -1}]
SCHEMES = ["bfv", "bgv"]


def round_trip(plan, vector, secret, positions=None, **inputs):
    data = cipherpress.compress(plan, vector, **inputs).to_bytes()
    assert len(data) == plan.digest_bytes
    return cipherpress.decompress(data, secret, plan=plan, positions=positions)


@pytest.mark.parametrize("switches", [0, 2])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_slots_with_payloads_and_limbs(scheme, switches):
    user = party(scheme)
    flags = [user.worked(block, switches) for block in BLOCKS]
    limb = [user.worked(dict.fromkeys(block, 77), switches) for block in BLOCKS]
    length = 3 * DEGREE
    plan = cipherpress.plan(user.key, length, 4, payload_bytes=6, limbs=1)
    assert plan.scheme == "syndrome"
    assert plan.noise_budget <= user.decryptor.invariant_noise_budget(flags[0])

    payloads = map(payload_at, range(length))
    entries = round_trip(plan, iter(flags), user.secret, payloads=payloads, limbs=[limb])
    limb_values = user.decrypt(*limb)
    expected = {
        at: Entry(value=value, limbs=(limb_values[at],), payload=payload_at(at))
        for at, value in nonzero(user.decrypt(*flags)).items()
    }
    assert len(expected) == 4
    assert entries == expected == pickle.loads(pickle.dumps(entries))


def test_flags_at_the_last_level_and_known_positions():
    user = party()
    flags = [user.worked(block, switches=3) for block in BLOCKS]
    assert flags[0].coeff_modulus_size() == 1
    expected = nonzero(user.decrypt(*flags))
    budget = min(map(user.decryptor.invariant_noise_budget, flags))
    plan = cipherpress.plan(user.key, 3 * DEGREE, 16, noise_budget=budget)
    assert round_trip(plan, flags, user.secret) == expected
    assert plan.digest_bytes < 8500

    flags = [user.worked(block) for block in BLOCKS]
    plan = cipherpress.plan(user.key, 3 * DEGREE, 5, scheme="known-positions")
    assert round_trip(plan, flags, user.secret, positions=[1, *expected]) == expected


def test_bgv_inputs_may_differ_in_their_correction_factors():
    user = party("bgv")
    switched = user.evaluator.mod_switch_to_next(user.encrypt({5: -3}))
    square = user.evaluator.relinearize(user.evaluator.square(switched), user.relin_keys)
    flags = [switched, square]
    plan = cipherpress.plan(user.key, 2 * DEGREE, 2)
    assert round_trip(plan, flags, user.secret) == nonzero(user.decrypt(*flags))
    plan = cipherpress.plan(user.key, 2, 2, records=True)
    assert round_trip(plan, flags, user.secret) == dict(enumerate(map(user.decrypt, flags)))


@pytest.mark.parametrize("table", ["stacked", "paper", "syndrome", "known-positions", "auto"])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_records(scheme, table):
    user = party(scheme)
    records = [user.worked({}, switches=2)] * 12
    records[3] = user.worked(BLOCKS[0], switches=2)
    records[11] = user.worked(BLOCKS[2], switches=2)
    key = cipherpress.packing_key(user.secret, user.context, records=True)
    assert len(key.to_bytes()) < 200
    plan = cipherpress.plan(key, 12, 2, records=True, scheme=table, failure_bits=20)
    positions = [3, 11] if table == "known-positions" else None
    expected = {at: user.decrypt(records[at]) for at in [3, 11]}
    assert round_trip(plan, records, user.secret, positions) == expected


def test_records_with_payloads_and_limbs():
    user = party()
    flags = [user.encrypt({0: 1} if at == 2 else {}) for at in range(4)]
    limb = [user.worked(BLOCKS[0] if at == 2 else {}, switches=0) for at in range(4)]
    plan = cipherpress.plan(user.key, 4, 1, records=True, scheme="auto", limbs=1, payload_bytes=2)
    entries = round_trip(plan, flags, user.secret, limbs=[limb], payloads=b"aabbccdd")
    limbs = (user.decrypt(limb[2]),)
    assert entries == {2: Entry(value=user.decrypt(flags[2]), limbs=limbs, payload=b"cc")}


@pytest.mark.parametrize("modulus", [MODULUS, 257])
def test_records_as_coefficients(modulus):
    user = party(modulus=modulus)
    records = [user.encryptor.encrypt(seal.Plaintext(text)) for text in ["0", "100x^2 + 7"]]
    plan = cipherpress.plan(user.key, 2, 1, records=True, scheme="auto")
    digest = cipherpress.compress(plan, records)
    # Where there are no slots, nobody needs to ask.
    asked = modulus == MODULUS
    entries = cipherpress.decompress(digest, user.secret, raw=True, coefficients=asked)
    assert entries == {1: dense(DEGREE, {0: 7, 2: 0x100})}


def test_tenseal_values_are_signed_as_it_decrypts_them():
    context, key = tenseal_party()
    vector = tenseal.bfv_vector(context, [0, 32768, 32769, 65536, 0, 1])
    digest = cipherpress.compress(cipherpress.plan(key, 6, 4), vector)
    assert cipherpress.decompress(digest, context) == nonzero(vector.decrypt())
    residues = cipherpress.decompress(digest, context, raw=True)
    assert residues == {1: 32768, 2: 32769, 3: 65536, 5: 1}


@pytest.mark.parametrize("length", [1, 3, 5000, DEGREE, 2 * DEGREE + 7])
def test_a_tenseal_vector_comes_back_without_its_copies(length):
    context, key = tenseal_party()
    vector = tenseal.bfv_vector(context, dense(length, {0: -3, length - 1: 11}))
    vector = vector * vector * list(range(1, length + 1))
    plan = cipherpress.plan(key, vector.size(), 2)
    for given in [vector, vector.serialize(), [vector], vector.ciphertext()]:
        assert round_trip(plan, given, context) == nonzero(vector.decrypt())


def test_short_vectors_follow_each_other_or_are_records():
    context, key = tenseal_party()
    values = dense(25, {0: 4, 9: -2, 24: 6})
    vectors = [tenseal.bfv_vector(context, values[at : at + 10]) for at in [0, 10, 20]]
    plan = cipherpress.plan(key, 25, 3, span=10, payload_bytes=1)
    entries = round_trip(plan, vectors, context, payloads=bytes(range(25)))
    assert entries == {at: Entry(value=values[at], payload=bytes([at])) for at in nonzero(values)}

    plan = cipherpress.plan(key, 2, 1, records=True, scheme="auto")
    assert round_trip(plan, vectors[:2], context) == {0: vectors[0].decrypt()}


def test_a_short_record_is_zero_if_tenseal_decrypts_it_so():
    context, key = tenseal_party()
    # TenSEAL does not repeat a plain list, so the hidden slots of both differences stay filled.
    flags = [tenseal.bfv_vector(context, row) - [5, 6, 7] for row in ([5, 6, 7], [5, 6, 9])]
    limbs = [tenseal.bfv_vector(context, row) for row in ([0, 0, 0], [1, 2, 3])]
    plan = cipherpress.plan(key, 2, 2, records=True, limbs=1, scheme="auto")
    entries = round_trip(plan, flags, context, limbs=[limbs])
    assert entries == {1: Entry(value=[0, 0, 2], limbs=([1, 2, 3],))}


def test_tenseals_sum_under_a_secret_key_that_left_its_context():
    context = new_context()
    context.generate_galois_keys()
    secret = context.secret_key()
    context.make_context_public()
    key = cipherpress.packing_key(secret, context, shared_masks=False)
    # TenSEAL sums by rotations, which leave other sums in the other slots.
    total = tenseal.bfv_vector(context, [1, -20, 3, 4, 5]).sum()
    assert round_trip(cipherpress.plan(key, 1, 1), total, secret) == nonzero(total.decrypt(secret))


def test_keys_and_ciphertexts_as_bytes_and_files(tmp_path):
    user = party()
    flags = [user.encrypt(block) for block in BLOCKS]
    expected = nonzero(user.decrypt(*flags))
    saved = [flag.to_string() for flag in flags]
    user.parameters.save(str(tmp_path / "parameters"))
    user.secret.save(str(tmp_path / "secret"))
    key = cipherpress.packing_key(tmp_path / "secret", str(tmp_path / "parameters"))
    (tmp_path / "key").write_bytes(key.to_bytes())
    (tmp_path / "all").write_bytes(b"".join(saved))
    (tmp_path / "head").write_bytes(b"".join(saved[:2]))

    keys = [key.to_bytes(), tmp_path / "key", pickle.loads(pickle.dumps(key))]
    vectors = [tmp_path / "all", io.BytesIO(b"".join(saved)), [tmp_path / "head", saved[2]]]
    secrets = [user.secret.to_string(), tmp_path / "secret", memoryview(user.secret.to_string())]
    for public, vector, secret in zip(keys, vectors, secrets, strict=True):
        assert round_trip(cipherpress.plan(public, 3 * DEGREE, 4), vector, secret) == expected


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it needs a named pipe")
def test_a_large_private_context_from_a_pipe(tmp_path):
    context, key = tenseal_party()
    saved = context.serialize(save_secret_key=True)
    # An unknown field stands for more keys: the reader must go on past its first megabyte.
    padding = b"\x7a\x80\x80\x80\x01" + bytes(1 << 21)
    saved += padding
    digest = cipherpress.compress(cipherpress.plan(key, 2, 1), tenseal.bfv_vector(context, [0, 9]))
    os.mkfifo(tmp_path / "pipe")
    writer = threading.Thread(target=(tmp_path / "pipe").write_bytes, args=[saved])
    writer.start()
    assert cipherpress.decompress(digest, tmp_path / "pipe") == {1: 9}
    writer.join()


def test_pyfhels_bytes():
    """Its keys and ciphertexts are SEAL's own. Its context has settings before the parameters."""
    user = party()
    sizes = [prime.bit_count() for prime in user.parameters.coeff_modulus()]
    prefix = struct.pack(f"<iQ{len(sizes)}id", 128, len(sizes), *sizes, 1.0)
    secret = user.secret.to_string()
    key = cipherpress.packing_key(secret, prefix + user.parameters.to_bytes(), shared_masks=False)
    flag = user.encrypt({8: -8}).to_string()
    assert round_trip(cipherpress.plan(key, DEGREE, 1), flag, secret) == {8: -8}


@pytest.mark.parametrize("records", [False, True])
def test_shards_from_pickles_and_from_bytes(records):
    user = party("bgv")
    flags = [user.worked(block) for block in BLOCKS]
    span = 1 if records else DEGREE
    options = {"records": records, "scheme": "syndrome", "max_shards": 3}
    plan = cipherpress.plan(user.key, 3 * span, 4, **options)
    shared = pickle.loads(pickle.dumps(plan)).share()
    stored = cipherpress.SharedPlan.from_bytes(shared.to_bytes())
    assert stored == shared
    shards = [
        cipherpress.compress(shared, flags[2], start=2 * span),
        cipherpress.compress(pickle.loads(pickle.dumps(shared)), flags[:1]).to_bytes(),
        cipherpress.compress(stored, flags[1:2], start=span, key=user.key),
    ]
    entries = cipherpress.decompress(cipherpress.merge(shards), user.secret, plan=shared)
    if records:
        assert entries == {0: user.decrypt(flags[0]), 2: user.decrypt(flags[2])}
        assert cipherpress.compress(stored, flags[1:2], start=span) == shards[2]
    else:
        assert entries == nonzero(user.decrypt(*flags))
        with pytest.raises(cipherpress.Error, match="as key="):
            cipherpress.compress(stored, flags)


def test_a_context_or_parameters_give_sizes():
    context, key = tenseal_party()
    user = party()
    planned = cipherpress.plan(key, 2**16, 50, payload_bytes=612)
    assert planned.digest_bytes < 50_000
    public = tenseal.context_from(context.serialize())
    for given in [context, public, context.serialize(), user.parameters, user.context]:
        plan = cipherpress.plan(given, 2**16, 50, payload_bytes=612)
        assert plan.digest_bytes == planned.digest_bytes
    for records in [False, True]:
        with pytest.raises(cipherpress.Error, match="only sizes.*packing_key"):
            cipherpress.compress(cipherpress.plan(context, 1, 1, records=records), [])

    rates = cipherpress.rates(2**16, 50, public_key=public, payload_bytes=612, prefer="balanced")
    sizes = {point["method"]: point["bytes"] for point in rates.points()}
    assert sizes["syndrome"] == planned.digest_bytes


def test_payloads_in_an_array():
    context, key = tenseal_party()
    table = numpy.arange(3 * 100, dtype="<u4").reshape(100, 3)
    vector = tenseal.bfv_vector(context, dense(100, {42: 1}))
    plan = cipherpress.plan(key, 100, 1, payload_bytes=12)
    entries = round_trip(plan, vector, context, payloads=table)
    assert numpy.frombuffer(entries[42].payload, "<u4").tolist() == [126, 127, 128]


def test_our_copies_of_a_secret_are_wiped_and_the_users_own_is_not(tmp_path, monkeypatch):
    context, key = tenseal_party()
    digest = cipherpress.compress(cipherpress.plan(key, 1, 1), tenseal.bfv_vector(context, [3]))
    saved = context.serialize(save_secret_key=True)
    (tmp_path / "secret").write_bytes(saved)
    copies = []

    class Watched(bytearray):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            copies.append(self)

        def __getitem__(self, part):
            return Watched(super().__getitem__(part))

    # The module makes each of its buffers by this name, or by slicing one.
    monkeypatch.setattr(cipherpress._key_files, "bytearray", Watched, raising=False)
    own = bytearray(saved)
    for secret in [tmp_path / "secret", context.secret_key(), own]:
        assert cipherpress.decompress(digest, secret) == {0: 3}
    assert sum(map(len, copies)) > 2 * len(saved)
    assert not any(any(copy) for copy in copies)
    assert own == saved


@pytest.fixture
def run(tmp_path):
    def run_line(line):
        command = [os.environ["CIPHERPRESS"], *line.split()]
        return subprocess.run(command, cwd=tmp_path, check=True, capture_output=True).stdout

    return run_line


def test_the_command_line_signs_limbs_too(run, tmp_path):
    user = party()
    user.secret.save(str(tmp_path / "secret"))
    plan = cipherpress.plan(user.key, DEGREE, 1, limbs=1)
    digest = cipherpress.compress(plan, user.encrypt({5: -1}), limbs=[user.encrypt({5: -2})])
    (tmp_path / "digest").write_bytes(digest.to_bytes())
    assert run("decompress --secret secret digest").split()[1:] == [b"5,-1,-2"]
    assert run("decompress --secret secret --raw digest").split()[1:] == [b"5,65536,65535"]


def test_keys_and_digests_go_to_and_from_the_command_line(run, tmp_path):
    user = party()
    entries = {5: 7, DEGREE - 1: -300}
    flags = user.encrypt(entries)
    for name, thing in [("parameters", user.parameters), ("secret", user.secret), ("flags", flags)]:
        thing.save(str(tmp_path / name))

    # The package holds the secret, and the command line serves.
    (tmp_path / "our-key").write_bytes(user.key.to_bytes())
    run("compress --public our-key --max-nonzero 2 flags -o their-digest")
    assert cipherpress.decompress((tmp_path / "their-digest").read_bytes(), user.secret) == entries

    # The other way round.
    run("packing-key --parameters parameters --secret secret -o their-key")
    digest = cipherpress.compress(cipherpress.plan(tmp_path / "their-key", DEGREE, 2), flags)
    (tmp_path / "our-digest").write_bytes(digest.to_bytes())
    rows = run("decompress --secret secret our-digest").decode().split()
    assert rows == ["index,value", "5,7", f"{DEGREE - 1},-300"]
