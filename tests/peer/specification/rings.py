"""Rings of flags, and what is embedded in them. An element is given by its index."""

import itertools
import math
from dataclasses import dataclass

from .primitives import integer, le, pieces, require


def digits(value, base, count):
    return [value // base**i % base for i in range(count)]


def degree_for(base, size):
    """The fewest digits that tell `size` integers apart."""
    return next(count for count in itertools.count() if base**count >= size)


@dataclass(eq=False)
class Ring:
    """Z_q, which is a prime field unless it is Paillier's or holds only TFHE's limbs."""

    q: int
    field: bool = True

    def add(self, a, b):
        return (a + b) % self.q

    def negative(self, a):
        return -a % self.q

    def times(self, a, b):
        return a * b % self.q

    def power(self, a, exponent):
        return pow(a, exponent, self.q)

    def inverse(self, a):
        """`None` if `a` is no unit."""
        return pow(a, -1, self.q) if math.gcd(a, self.q) == 1 else None

    def scale(self, slots, factor):
        return tuple(self.times(slot, factor) for slot in slots)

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
        slot, inverse = next((i, x) for i, x in enumerate(map(self.inverse, flag)) if x)
        return [self.times(slots[slot], inverse) for slots in sums]
