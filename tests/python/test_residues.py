"""Bare residues: those of SEAL's own objects, and those of textbook arithmetic."""

import pickle

import numpy
import pytest
from seal_parties import DEGREE, MODULUS, nonzero, party

import cipherpress
from cipherpress import residues

# SEAL saves a BGV ciphertext's correction factor here, and an object's words last.
FACTOR_AT = 81


def last_words(saved, *shape):
    return numpy.frombuffer(saved[-8 * numpy.prod(shape) :], "<u8").reshape(shape)


def from_seal(user, scheme):
    primes = [prime.value() for prime in user.parameters.coeff_modulus()]
    parameters = residues.Parameters(DEGREE, MODULUS, primes[:-1], slot_order=3, encryption=scheme)
    rows = last_words(user.secret.to_string(), len(primes), DEGREE)
    return parameters, residues.SecretKey(rows[:-1], form="ntt")


def bare(ciphertext, convert=lambda rows: rows):
    saved = ciphertext.to_string()
    body, mask = last_words(saved, 2, ciphertext.coeff_modulus_size(), DEGREE)
    return residues.Ciphertext(
        convert(body),
        convert(mask),
        form="ntt" if ciphertext.is_ntt_form() else "coefficients",
        correction_factor=int.from_bytes(saved[FACTOR_AT : FACTOR_AT + 8], "little"),
    )


@pytest.mark.parametrize("scheme", ["bfv", "bgv"])
def test_seals_words_in_any_container(scheme):
    user = party(scheme)
    parameters, secret = from_seal(user, scheme)
    key = cipherpress.packing_key(secret, parameters, shared_masks=False)
    conversions = [
        numpy.ravel,
        numpy.asfortranarray,
        numpy.ndarray.tolist,
        lambda rows: rows.astype(">i8"),
        lambda rows: rows.astype(object),
    ]
    flags = [user.worked({number: number - 9}) for number in range(len(conversions))]
    vector = pickle.loads(pickle.dumps(list(map(bare, flags, conversions))))
    digest = cipherpress.compress(cipherpress.plan(key, len(flags) * DEGREE, 5), vector)
    assert cipherpress.decompress(digest, secret) == nonzero(user.decrypt(*flags))


@pytest.mark.parametrize("order", [3, 5])
def test_the_slot_order_and_a_secret_of_signed_coefficients(order):
    degree, modulus, prime = 2048, 12289, 0x3FFFFFFF000001
    root = next(x for x in range(2, modulus) if pow(x, degree, modulus) == modulus - 1)
    generator = numpy.random.default_rng(order)
    secret = generator.integers(-1, 2, degree)
    mask = generator.integers(0, prime, degree)

    # This polynomial is 7 at `point`, and 0 at every other root of X^degree + 1.
    point = pow(root, order**100, modulus)
    plain = [7 * pow(degree * pow(point, i, modulus), -1, modulus) % modulus for i in range(degree)]
    product = numpy.zeros(degree, dtype=numpy.int64)
    for shift in numpy.flatnonzero(secret):
        shifted = numpy.concatenate([-mask[degree - shift :], mask[: degree - shift]])
        product = (product + secret[shift] * shifted) % prime
    scaled = numpy.array([prime * value // modulus for value in plain])
    body = (scaled + generator.normal(0, 3.2, degree).round().astype(int) - product) % prime

    parameters = residues.Parameters(degree, modulus, [prime], slot_order=order)
    secret = residues.SecretKey(secret.astype(numpy.int8), form="coefficients")
    plan = cipherpress.plan(cipherpress.packing_key(secret, parameters), degree, 1)
    digest = cipherpress.compress(plan, residues.Ciphertext(body, mask, form="coefficients"))
    assert cipherpress.decompress(digest, secret) == {100: 7}


def test_residues_may_follow_saved_bytes():
    user = party()
    flags = [user.encrypt({1: 2}), user.encrypt({3: -4})]
    plan = cipherpress.plan(user.key, 2 * DEGREE, 2)
    digest = cipherpress.compress(plan, [flags[0].to_string(), bare(flags[1])])
    assert cipherpress.decompress(digest, user.secret) == {1: 2, DEGREE + 3: -4}


def test_arrays_that_are_refused():
    user = party()
    parameters, secret = from_seal(user, "bfv")
    assert repr(secret) == "SecretKey(form='ntt')"
    plan = cipherpress.plan(
        cipherpress.packing_key(secret, parameters, records=True), 1, 1, records=True
    )
    flag = user.encrypt({})
    for convert, kind, cause in [
        (numpy.transpose, cipherpress.InputError, "a row for each prime"),
        (lambda rows: rows[:, :-1], cipherpress.InputError, "does not fit the parameters"),
        (lambda rows: rows << 8, cipherpress.InputError, "item 0: word . is not below its prime"),
        (lambda rows: rows.astype(object) << 64, cipherpress.InputError, "beyond 2"),
        (lambda rows: rows.astype(float), TypeError, "integers"),
        (lambda rows: None, TypeError, "integers"),
    ]:
        with pytest.raises(kind, match=cause):
            cipherpress.compress(plan, [bare(flag, convert)])
    for wrong, cause in [
        (residues.SecretKey(secret.values, form="coefficients"), "not all -1, 0 or 1"),
        (residues.SecretKey(secret.values, form="values"), "choose coefficients or ntt"),
    ]:
        with pytest.raises(cipherpress.Error, match=cause):
            cipherpress.packing_key(wrong, parameters)
    with pytest.raises(cipherpress.Error, match="slot_order must be 3"):
        residues.Parameters(DEGREE, MODULUS, parameters.primes, slot_order=7)
    with pytest.raises(cipherpress.Error, match="a prime below"):
        residues.Parameters(DEGREE, MODULUS, [2**40 + 1], slot_order=5)
    with pytest.raises(cipherpress.Error, match="encryption is 'ckks': choose bfv or bgv"):
        residues.Parameters(DEGREE, MODULUS, parameters.primes, slot_order=3, encryption="ckks")
