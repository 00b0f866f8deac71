"""Fractions, and numbers that other libraries encode in other ways."""

import math
import pickle
from types import SimpleNamespace

import pytest
from phe import EncodedNumber, paillier

import cipherpress

SCHEMES = ["stacked", "syndrome", "auto"]


class Shaped:
    """Has the attributes of an `EncryptedNumber`, and no sign of what its exponent means."""

    def __init__(self, public_key, mantissa, exponent):
        self.public_key = public_key
        self.exponent = exponent
        self.integer = public_key.raw_encrypt(mantissa % public_key.n)

    def ciphertext(self, be_secure=True):
        return self.integer


class LikeFate(Shaped):
    """Stands for `mantissa / 16**exponent`, as FATE's `PaillierEncryptedNumber` does."""

    def increase_exponent_to(self, new_exponent):
        raise NotImplementedError


class PaillierEncryptedNumber(Shaped):
    """The same, with the method private as in FLEX."""

    def __increase_exponent_to(self, new_exponent):
        raise NotImplementedError


def round_trip(keys, numbers, max_nonzero, **options):
    plan = cipherpress.plan(keys[0], len(numbers), max_nonzero, **options)
    return cipherpress.decompress(cipherpress.compress(plan, numbers), keys[1])


@pytest.mark.parametrize("kind", [LikeFate, PaillierEncryptedNumber])
@pytest.mark.parametrize(
    "options",
    [{}, {"scheme": "syndrome", "mixed_exponents": True}, {"value_bits": 12, "fraction_bits": 1}],
)
def test_an_exponent_that_divides_gives_the_value(keys, kind, options):
    public = keys[0]
    numbers = [
        kind(public, -5 * 16**12 // 2, 12),
        kind(public, 0, 13),
        kind(public, 7, 0),
        public.encrypt(0.5),
    ]
    assert round_trip(keys, numbers, 3, **options) == {0: -2.5, 2: 7, 3: 0.5}


def test_an_exponent_that_divides_may_be_negative_and_has_a_range(keys):
    assert round_trip(keys, [LikeFate(keys[0], 3, -2)], 1) == {0: 3 * 16**2}
    with pytest.raises(cipherpress.InputError, match="position 0: the exponent must be"):
        round_trip(keys, [LikeFate(keys[0], 3, -(2**15))], 1)


def test_an_unknown_class_is_refused_where_its_exponent_is_in_doubt(keys):
    public = keys[0]
    assert round_trip(keys, [Shaped(public, 7, 0), Shaped(public, -40, -1)], 2) == {0: 7, 1: -2.5}
    with pytest.raises(cipherpress.InputError, match="position 1: Shaped has the exponent 12"):
        round_trip(keys, [public.encrypt(0), Shaped(public, -5 * 16**12 // 2, 12)], 1)


@pytest.mark.parametrize("base", [2, 10, 64])
def test_another_base_is_decoded_when_it_is_named(keys, base):
    class Encoding(EncodedNumber):
        BASE = base
        LOG2_BASE = math.log2(base)

    public, private = keys
    numbers = [public.encrypt(Encoding.encode(public, value)) for value in [2.5, 0.0, -1e30, 7]]
    digest = cipherpress.compress(cipherpress.plan(public, 4, 3), numbers)
    expected = {at: private.decrypt_encoded(numbers[at], Encoding).decode() for at in [0, 2, 3]}
    assert repr(cipherpress.decompress(digest, private, base=base)) == repr(expected)
    assert expected[0] == 2.5
    residues = {at: private.raw_decrypt(numbers[at].ciphertext(False)) for at in expected}
    assert cipherpress.decompress(digest, private, raw=True) == residues


def test_another_base_is_refused_once_exponents_are_taken_out(keys):
    plan = cipherpress.plan(keys[0], 1, 1, value_bits=32)
    digest = cipherpress.compress(plan, [keys[0].encrypt(2)])
    with pytest.raises(cipherpress.Error, match="taken out in base 16, not 64"):
        cipherpress.decompress(digest, keys[1], base=64)
    with pytest.raises(cipherpress.Error, match="at least 2"):
        cipherpress.decompress(digest, keys[1], base=1)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("fraction_bits", [1, 10, 16])
def test_fractions_come_back_as_floats(keys, vector, scheme, fraction_bits):
    public, private = keys
    mantissas = {0: 1, 7: -(2**24 - 1), 8: 3 << fraction_bits, 39: 2**24 - 1}
    values = {at: mantissa / 2**fraction_bits for at, mantissa in mantissas.items()}
    options = {"scheme": scheme, "value_bits": 24}
    plan = cipherpress.plan(public, 40, 4, fraction_bits=fraction_bits, **options)
    assert (plan.value_bits, plan.fraction_bits) == (24, fraction_bits)
    assert pickle.loads(pickle.dumps(plan)) == plan
    assert plan.ciphertexts == cipherpress.plan(public, 40, 4, **options).ciphertexts

    data = cipherpress.compress(plan, vector(40, values)).to_bytes()
    assert repr(cipherpress.decompress(data, private, plan=plan)) == repr(values)
    residues = {at: mantissa % public.n for at, mantissa in mantissas.items()}
    assert cipherpress.decompress(data, private, raw=True) == residues


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("value", [0.1, 2.0**-17, 256.0])
def test_a_value_off_the_fixed_point_is_an_error(keys, vector, scheme, value):
    with pytest.raises(cipherpress.DecodingError, match="fraction_bits"):
        round_trip(keys, vector(9, {4: value}), 2, scheme=scheme, value_bits=24, fraction_bits=16)


def test_a_fixed_point_needs_a_width():
    plan = cipherpress.plan(None, 9, 2)
    assert (plan.value_bits, plan.fraction_bits) == (None, 0)
    with pytest.raises(cipherpress.Error, match="value_bits"):
        cipherpress.plan(None, 9, 2, fraction_bits=8)


def test_auto_on_floats_names_the_remedy(keys, vector):
    numbers = vector(300, {5: 0.1, 6: -300.5})
    assert cipherpress.plan(keys[0], 300, 2, scheme="auto").scheme == "syndrome"
    with pytest.raises(cipherpress.InputError, match="position 5: .*mixed_exponents=True"):
        round_trip(keys, numbers, 2, scheme="auto")
    assert round_trip(keys, numbers, 2, scheme="auto", mixed_exponents=True) == {5: 0.1, 6: -300.5}


def test_what_is_not_encrypted_is_refused(keys):
    public = keys[0]
    zero = public.encrypt(0)
    for plain in [7, 2, public.n - 1, 0, -7]:
        with pytest.raises(cipherpress.InputError, match="position 1"):
            round_trip(keys, [zero, plain], 1)
    lookalikes = [
        True,
        None,
        str(zero.ciphertext()),
        EncodedNumber.encode(public, 7),
        SimpleNamespace(public_key=public, ciphertext=zero.ciphertext(), exponent=0),
        SimpleNamespace(public_key=public, ciphertext=zero.ciphertext),
        SimpleNamespace(public_key=public.n, ciphertext=zero.ciphertext, exponent=0),
    ]
    for lookalike in lookalikes:
        with pytest.raises(TypeError, match="position 1: .* is no ciphertext: give"):
            round_trip(keys, [zero, lookalike], 1)
    with pytest.raises(cipherpress.InputError, match="position 0: the exponent"):
        round_trip(keys, [paillier.EncryptedNumber(public, zero.ciphertext(), 0.5)], 1)
