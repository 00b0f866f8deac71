"""Rings of flags, what is embedded in them, and their standard extensions."""

import itertools
import math
from dataclasses import dataclass

from .primitives import integer, le, pieces, require


def digits(value, base, count):
    return [value // base**i % base for i in range(count)]


def degree_for(base, size):
    """The fewest digits that tell `size` integers apart."""
    return next(count for count in itertools.count() if base**count >= size)


@dataclass
class Ring:
    """Z_q, which is a prime field unless it is Paillier's."""

    q: int
    field: bool = True

    def separates(self, bits):
        return self.field or bits <= 384

    def digit_bits(self, bits):
        """The stated bits of each digit of an integer of `bits` bits."""
        return [min((self.q - 1).bit_length(), bits)] * degree_for(self.q, 2**bits)

    def embed(self, value, bits):
        return digits(value, self.q, degree_for(self.q, 2**bits))

    def value(self, digits):
        return sum(digit * self.q**i for i, digit in enumerate(digits))

    def chunks(self, payload):
        return pieces(payload, max(32, (self.q.bit_length() - 1) // 8))

    def payload_bits(self, size):
        return [b for chunk in self.chunks(bytes(size)) for b in self.digit_bits(8 * len(chunk))]

    def embed_payload(self, payload):
        return [d for c in self.chunks(payload) for d in self.embed(integer(c), 8 * len(c))]

    def payload(self, digits, size):
        payload = b""
        for chunk in self.chunks(bytes(size)):
            count = degree_for(self.q, 256 ** len(chunk))
            value, digits = self.value(digits[:count]), digits[count:]
            require(value < 256 ** len(chunk), "digits that embed no payload")
            payload += le(value, len(chunk))
        return payload

    def divide(self, sums, flag):
        """Each of `sums` over `flag`, in the first slot where that is a unit."""
        slot = next(slot for slot, value in enumerate(flag) if math.gcd(value, self.q) == 1)
        inverse = pow(flag[slot], -1, self.q)
        return [slots[slot] * inverse % self.q for slots in sums]


class Extension:
    """The standard extension of F_p. A polynomial is its coefficients, lowest power first."""

    def __init__(self, p, degree):
        self.p, self.degree = p, degree
        candidates = ([*digits(c, min(p, 256), degree), 1] for c in itertools.count())
        self.modulus = next(filter(self.irreducible, candidates))

    def remainder(self, polynomial, monic):
        rest = list(polynomial)
        while len(rest) >= len(monic):
            top = rest.pop()
            for i, coefficient in enumerate(monic[:-1], len(rest) + 1 - len(monic)):
                rest[i] -= top * coefficient
        return [coefficient % self.p for coefficient in rest]

    def irreducible(self, polynomial):
        return all(
            any(self.remainder(polynomial, [*low, 1]))
            for degree in range(1, self.degree // 2 + 1)
            for low in itertools.product(range(self.p), repeat=degree)
        )

    def power(self, index, exponent):
        base, result = digits(index, self.p, self.degree), digits(1, self.p, self.degree)
        for _ in range(exponent):
            product = [0] * (2 * self.degree - 1)
            for (i, a), (j, b) in itertools.product(enumerate(result), enumerate(base)):
                product[i + j] += a * b
            result = self.remainder(product, self.modulus)
        return result
