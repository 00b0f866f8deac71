"""The TFHE and BFV back ends, and the packing key."""

import struct
from types import SimpleNamespace

from blake3 import blake3

from .envelope import Reader, bit_string
from .primitives import aes, centre, integer, le, pieces, require
from .rings import Ring

PACKED = 2048
WHOLE, SPLIT = 1, 2


def torus_words(body, widths):
    return [word << 64 - w for word, w in zip(bit_string(body, widths), widths, strict=True)]


def times_secret(mask, secret):
    """The product modulo X^degree + 1 and 2^64, by one multiplication of long integers."""
    degree, shift = len(mask), min((word & -word).bit_length() or 65 for word in mask) - 1
    size = (64 - shift + sum(map(abs, secret)).bit_length()) // 8 + 1

    def joined(words):
        return integer(b"".join(le(word, size) for word in words))

    signed = joined(max(s, 0) for s in secret) - joined(max(-s, 0) for s in secret)
    # Half a field's range is added to each, so that none borrows. It cancels in the fold.
    bias = integer(le(1 << 8 * size - 1, size) * 2 * degree)
    product = joined(word >> shift for word in mask) * signed + bias
    words = [integer(word) for word in pieces(le(product, 2 * degree * size), size)]
    return [(words[i] - words[degree + i] << shift) % 2**64 for i in range(degree)]


def rounded(phase, modulus):
    """The nearest symbol, and the distance to it."""
    symbol, rest = divmod(phase * modulus + 2**63, 2**64)
    return symbol % modulus, abs(rest / 2**64 - 0.5)


class Tfhe:
    """For blocks whose limbs are split. The two symbols of a limb stand where slots do."""

    name, ring, limb_modulus = b"tfhe", Ring(2), 2

    def __init__(self, lwe_key):
        output = blake3(lwe_key, derive_key_context="cipherpress tfhe client 1")
        self.key, start = output.digest(32), 32
        while (bits := integer(output.digest(256, seek=start))).bit_count() > 1024:
            start += 256
        self.secret = [bits >> i & 1 for i in range(PACKED)]

    def phases(self, mask, body):
        return [b - a for b, a in zip(body, times_secret(mask, self.secret), strict=False)]

    def open(self, plan, number, section, body):
        encoding, lanes = plan.sections[number][0], section.lanes
        form, mask_bits, body_bits, limbs, inputs = struct.unpack("<BBBIB", encoding)
        require((limbs, inputs) == (plan.limbs, 0) and form in (WHOLE, SPLIT), "not masked blocks")
        assert form == SPLIT or not any(lane.source for lane in lanes)

        def rank(lane):
            return 0 if not lane.bits else 1 if (lane.source, lane.bits) == (0, 1) else 2

        order = sorted(range(len(lanes)), key=lambda i: rank(lanes[i]))
        in_cell = [i for i in order for _ in range(2 if lanes[i].source else 1)]
        owners = [cell * len(lanes) + i for cell in range(section.cells) for i in in_cell]
        widths = []
        for run in pieces(owners, PACKED):
            widths += [mask_bits] * PACKED + [body_bits] * len(run)
        runs = pieces(torus_words(body, widths), 2 * PACKED)
        symbols = [rounded(x, 2) for run in runs for x in self.phases(run[:PACKED], run[PACKED:])]
        require(sum(off > 0.45 for _, off in symbols) <= 0.02 * len(symbols), "noise")
        sums = [()] * (section.cells * len(lanes))
        for owner, (symbol, _) in zip(owners, symbols, strict=True):
            sums[owner] += (symbol,)
        return sums

    def packing_noise(self, key, coordinate, bit):
        """What is left of a packing key's ciphertext, if it encrypts `bit`."""
        phases = self.phases(key.masks[coordinate], key.bodies[coordinate])
        phases[0] -= bit << 41
        return [centre(phase, 2**64) for phase in phases]


def read_packing_key(data):
    def polynomials(string):
        return pieces([integer(word) for word in pieces(string, 8)], PACKED)

    reader, key = Reader(b"CPRSPACK", data), SimpleNamespace()
    key.dimension, key.variance, key.failure = reader.take("Idd")
    key.hash, seed = reader.raw(32), reader.raw(16)
    key.bodies = polynomials(reader.raw(8 * PACKED * key.dimension))
    reader.finish()
    counters = b"".join(le(i, 16) for i in range(key.dimension * PACKED // 2))
    key.masks = polynomials(aes(seed, counters))
    return key


def evaluate(polynomial, root, p):
    """The values at each power of `root`, whose order is the number of coefficients."""
    if len(polynomial) == 1:
        return polynomial
    even, odd = (evaluate(polynomial[i::2], root * root % p, p) * 2 for i in (0, 1))
    return [(a + pow(root, i, p) * b) % p for i, (a, b) in enumerate(zip(even, odd, strict=True))]


class Bfv:
    name = b"bfv"

    def __init__(self, secret, p, moduli):
        self.secret, self.degree, self.p = secret, len(secret), p
        self.key = b"".join(le(number, 8) for number in (self.degree, p, *moduli))
        self.ring, self.limb_modulus = Ring(p), p

    def open(self, plan, number, section, body):
        body_bits, mask_bits, *_ = struct.unpack("<BBBBHH", plan.sections[number][0])
        widths = [body_bits] * self.degree + [mask_bits] * self.degree
        return [self.decrypt(torus_words(c, widths)) for c in pieces(body, sum(widths) // 8)]

    def decrypt(self, words):
        masked = times_secret(words[self.degree :], self.secret)
        symbols = [rounded(a + b, self.p) for a, b in zip(words, masked, strict=False)]
        require(all(off <= 0.25 for _, off in symbols), "noise")
        return tuple(symbol for symbol, _ in symbols)


class BfvSlots(Bfv):
    name = b"bfv-slots"

    def __init__(self, secret, p, moduli, root):
        super().__init__(secret, p, moduli)
        require(pow(root, self.degree, p) == p - 1, "a root of another order")
        self.key, self.root = self.key + le(root, 8), root

    def slots(self, plaintext):
        order = 2 * self.degree
        values = evaluate([*plaintext, *[0] * self.degree], self.root, self.p)
        powers = [pow(3, i, order) for i in range(self.degree // 2)]
        return [values[sign * power % order] for sign in (1, -1) for power in powers]

    def open(self, plan, number, section, body):
        [plaintext] = super().open(plan, number, section, body)
        slots, half, lanes = self.slots(plaintext), self.degree // 2, len(section.lanes)
        blocks = half // lanes
        starts = [row * half + b * half // blocks for row in (0, 1) for b in range(blocks)]
        return [(sum(slots[start + lane] for start in starts) % self.p,) for lane in range(lanes)]
