import pytest
from phe import paillier


@pytest.fixture(scope="session")
def keys():
    return paillier.generate_paillier_keypair(n_length=2048)


@pytest.fixture(scope="session")
def vector(keys):
    """Makes a list of `EncryptedNumber`s. Its zeros are distinct sums of encryptions of zero."""
    public = keys[0]

    def make(length, entries):
        step = zero = public.encrypt(0)
        numbers = []
        for position in range(length):
            zero += step
            numbers.append(public.encrypt(entries[position]) if position in entries else zero)
        return numbers

    return make
