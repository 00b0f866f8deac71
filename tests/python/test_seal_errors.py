"""Each mistake with SEAL's objects has an error of its own."""

import io

import pytest
import tenseal
from seal_parties import DEGREE, Party, new_context, party, tenseal_party

import cipherpress
from cipherpress import DecodingError, Error, FormatError, InputError, WrongKeyError


@pytest.fixture(scope="module")
def ckks():
    context = tenseal.context(tenseal.SCHEME_TYPE.CKKS, DEGREE, coeff_mod_bit_sizes=[60, 40, 60])
    context.global_scale = 2**40
    return context


@pytest.mark.parametrize("records", [False, True])
def test_ciphertexts_that_are_refused(records, ckks):
    user = party()
    good = user.encrypt({})
    saved = good.to_string()
    unreduced = saved[:-8] + b"\xff" * 8
    plan = cipherpress.plan(user.key, 2 if records else 2 * DEGREE, 1, records=records)
    for second, kind, cause in [
        (tenseal.ckks_vector(ckks, [0.0]), InputError, "item 1.*CKKS"),
        (user.evaluator.square(good), InputError, "item 1.*relinearise"),
        (user.evaluator.mod_switch_to_next(good), InputError, "mixed levels"),
        (party("bgv").encrypt({}), WrongKeyError, "item 1.*other parameters"),
        (user.public, InputError, "found a SEAL public key"),
        (user.secret, InputError, "found a SEAL secret key"),
        (user.relin_keys, InputError, "relinearisation or Galois keys"),
        (tenseal_party()[0], InputError, "found a TenSEAL context"),
        (tenseal.bfv_tensor(tenseal_party()[0], [0, 0]), InputError, "not bfv_tensor"),
        (saved[:-1], FormatError, "item 1, ciphertext 0: the bytes end in the middle"),
        (saved[:5], FormatError, "the bytes end in the middle"),
        (unreduced, InputError, "is not below its prime"),
        (saved.hex().encode(), FormatError, "nothing that SEAL"),
        (b"", FormatError, "item 1 is empty"),
        (0, TypeError, "item 1: int is no ciphertext"),
        (io.StringIO(), TypeError, "open as text"),
        ("missing.seal", FileNotFoundError, "missing.seal"),
        (saved + saved, InputError, "the plan is for"),
    ]:
        with pytest.raises(kind, match=cause):
            cipherpress.compress(plan, [good, second])
    with pytest.raises(InputError, match="the plan is for"):
        cipherpress.compress(plan, [good])
    with pytest.raises(TypeError, match="has no order"):
        cipherpress.compress(plan, {saved, unreduced})


def test_a_cut_item_does_not_run_into_the_next():
    user = party()
    saved = user.encrypt({}).to_string()
    with pytest.raises(FormatError, match="item 0.*end in the middle"):
        cipherpress.compress(cipherpress.plan(user.key, DEGREE, 1), [saved[:1000], saved[1000:]])


@pytest.mark.parametrize("records", [False, True])
def test_an_empty_file_is_not_skipped(records, tmp_path):
    user = party()
    good = user.encrypt({})
    empty = tmp_path / "unsaved"
    empty.touch()
    length = 2 if records else 2 * DEGREE
    shared = cipherpress.plan(user.key, length, 1, records=records, limbs=1).share()
    for vector in [[good, empty, good], [empty, good, good], [good, good, empty], empty]:
        with pytest.raises(FormatError, match="unsaved is empty"):
            cipherpress.compress(shared, vector, limbs=[[good, good]])
        with pytest.raises(FormatError, match="unsaved is empty"):
            cipherpress.compress(shared, [good, good], limbs=[vector])
    with pytest.raises(FormatError, match="the file is empty"):
        cipherpress.compress(shared, io.BytesIO(), limbs=[[]])


@pytest.mark.parametrize(
    "option", [{"value_bits": 8}, {"modulus_bits": 3072}, {"mixed_exponents": True}]
)
def test_pailliers_options_are_refused_in_other_plans(option):
    user = party()
    [name] = option
    modulus = cipherpress.Modulus(2**61 - 1)
    for key, subject in [(user.key, "SEAL"), (user.parameters, "SEAL"), (modulus, "a Modulus")]:
        cause = f"{name} does not apply to {subject}"
        with pytest.raises(Error, match=cause):
            cipherpress.plan(key, 9, 1, **option)
        if name != "mixed_exponents":
            with pytest.raises(Error, match=cause):
                cipherpress.rates(9, 1, public_key=key, **option)
    for key in [user.key, modulus]:
        with pytest.raises(Error, match="leave fraction_bits unset"):
            cipherpress.plan(key, 9, 1, fraction_bits=4)


@pytest.mark.parametrize("records", [False, True])
def test_pailliers_options_are_refused_for_a_digest(records):
    user = party()
    plan = cipherpress.plan(user.key, 1, 1, records=records)
    flag = user.encrypt({0: 1})
    with pytest.raises(Error, match="rerandomize does not apply to SEAL"):
        cipherpress.compress(plan, flag, rerandomize=False)
    with pytest.raises(Error, match="base does not apply to SEAL"):
        cipherpress.decompress(cipherpress.compress(plan, flag), user.secret, base=10)


def test_a_files_own_error_comes_through():
    class Failing(io.RawIOBase):
        def read(self, size):
            raise ConnectionResetError("the peer left")

    with pytest.raises(ConnectionResetError, match="the peer left"):
        cipherpress.compress(cipherpress.plan(party().key, 1, 1), Failing())


def test_short_vectors_must_be_what_the_plan_takes():
    context, key = tenseal_party()
    ten = tenseal.bfv_vector(context, [0] * 9 + [1])
    for length, span, vectors, cause in [
        (20, None, [ten, ten], "10 values from position 0, and the plan takes 20.*span=10"),
        (9, None, ten, "10 values from position 0, and the plan takes 9.*which is 10"),
        (10, 5, [ten, ten], "10 values from position 0, and the plan takes 5"),
    ]:
        with pytest.raises(InputError, match=cause):
            cipherpress.compress(cipherpress.plan(key, length, 2, span=span), vectors)
    plan = cipherpress.plan(key, 2, 2, records=True)
    with pytest.raises(InputError, match="make all flags and limbs one size$"):
        cipherpress.compress(plan, [ten, tenseal.bfv_vector(context, [1])])


def test_what_is_no_secret_for_a_digest(keys, ckks):
    user = party()
    context = new_context()
    public_bytes = context.serialize()
    digest = cipherpress.compress(cipherpress.plan(user.key, DEGREE, 1), user.encrypt({1: 1}))
    for secret, kind, cause in [
        (user.public, WrongKeyError, "this is a public key"),
        (context.public_key(), WrongKeyError, "this is a public key"),
        (tenseal.context_from(public_bytes), WrongKeyError, "context is public"),
        (public_bytes, WrongKeyError, "holds no secret key"),
        (user.key, TypeError, "a public key"),
        (user.key.to_bytes(), WrongKeyError, "a packing key"),
        (context, WrongKeyError, "made for the key seal-slots"),
        (party("bgv").secret, WrongKeyError, "other parameters"),
        (keys[1], WrongKeyError, "the key given is paillier"),
        (ckks, Error, "CKKS"),
        (user.secret.to_string()[:-1], FormatError, "end in the middle"),
        (user.parameters, TypeError, "no secret key"),
    ]:
        with pytest.raises(kind, match=cause):
            cipherpress.decompress(digest, secret)
    with pytest.raises(FormatError, match="digest"):
        cipherpress.decompress(digest.to_bytes()[:-1], user.secret)
    with pytest.raises(Error, match="only SEAL's records"):
        cipherpress.decompress(digest, user.secret, coefficients=True)
    of_paillier = cipherpress.compress(cipherpress.plan(keys[0], 1, 1), [1])
    with pytest.raises(WrongKeyError, match="back end paillier"):
        cipherpress.decompress(of_paillier, user.secret)


def test_inputs_under_another_secret_and_too_many_entries():
    user = party()
    plan = cipherpress.plan(user.key, DEGREE, 2)
    foreign = cipherpress.compress(plan, Party(seed=2).encrypt({1: 1}))
    with pytest.raises(DecodingError, match="nois"):
        cipherpress.decompress(foreign, user.secret)
    overfull = cipherpress.compress(plan, user.encrypt({1: 1, 2: 1, 3: 1}))
    with pytest.raises(DecodingError, match="more than 2"):
        cipherpress.decompress(overfull, user.secret)


def test_keys_and_plans_that_are_refused(keys, ckks):
    user = party()
    for_records = cipherpress.packing_key(user.secret, user.parameters, records=True)
    plan = cipherpress.plan
    packing_key = cipherpress.packing_key
    for call, kind, cause in [
        (lambda: packing_key(ckks), Error, "CKKS"),
        (lambda: plan(ckks, 1, 1), Error, "CKKS"),
        (lambda: packing_key(user.secret), Error, "does not hold its parameters"),
        (lambda: packing_key(user.public, user.parameters), WrongKeyError, "a public key"),
        (lambda: packing_key(user.secret, party("bgv").context), WrongKeyError, "other param"),
        (lambda: packing_key(user.secret, user.public), TypeError, "holds no parameters"),
        (lambda: packing_key(keys[1]), TypeError, "Paillier needs no packing key"),
        (lambda: packing_key(user.secret, records=True, shared_masks=False), Error, "not apply"),
        (lambda: plan(user.key.to_bytes()[:-1], 1, 1), FormatError, "packing key"),
        (lambda: plan(user.public, 1, 1), TypeError, "cipherpress.packing_key"),
        (lambda: plan(for_records, 1, 1), Error, "for records alone"),
        (lambda: plan(party(modulus=257).key, 1, 1), Error, "no slots"),
        (lambda: plan(user.key, 9, 1, scheme="stacked"), Error, "syndrome"),
        (lambda: plan(user.key, 9, 1, noise_budget=10), Error, "needs"),
        (lambda: plan(user.key, 9, 1, span=DEGREE + 1), Error, "positions in a ciphertext"),
        (lambda: plan(user.key, 9, 1, records=True, span=3), Error, "leave span unset"),
        (lambda: plan(keys[0], 9, 1, records=True), Error, "are for SEAL"),
    ]:
        with pytest.raises(kind, match=cause):
            call()


@pytest.mark.parametrize("records", [False, True])
def test_another_clients_key_is_refused(records):
    plan = cipherpress.plan(party().key, 1, 1, records=records)
    with pytest.raises(WrongKeyError):
        cipherpress.compress(plan, party().encrypt({}), key=tenseal_party()[1])
