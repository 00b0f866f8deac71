"""Extensions of finite fields. A polynomial is its coefficients' indices, lowest power first."""

import functools
import itertools
import math

from .rings import Ring, digits


def candidate(p, degree, number):
    """The coefficients of `r` in that candidate for the standard modulus `X^degree + r(X)`."""
    if number < 1024:
        return digits(number, min(p, 256), degree)
    return digits(math.isqrt(p ** (2 * degree) * number), p, degree)


def standard_extension(base, degree):
    rings = (Extension(base, candidate(base.q, degree, c)) for c in itertools.count())
    return next(ring for ring in rings if ring.irreducible())


def remainder(field, polynomial, divisor):
    """It has no high zero coefficients, and `divisor` must have none."""
    rest, factor = list(polynomial), field.negative(field.inverse(divisor[-1]))
    while rest and (len(rest) >= len(divisor) or not rest[-1]):
        if top := field.times(rest.pop(), factor):
            for i, coefficient in enumerate(divisor[:-1], len(rest) + 1 - len(divisor)):
                rest[i] = field.add(rest[i], field.times(top, coefficient))
    return rest


class Extension(Ring):
    """The polynomials over the field `base`, modulo `X^m + r(X)`. `low` is `r`."""

    def __init__(self, base, low):
        super().__init__(base.q ** len(low))
        self.base, self.low, self.modulus = base, low, [*low, 1]
        # A field that is itself extended repeats few operations very often.
        self.add, self.times = functools.cache(self.add), functools.cache(self.times)
        self.negative, self.inverse = functools.cache(self.negative), functools.cache(self.inverse)

    def coefficients(self, a):
        return digits(a, self.base.q, len(self.low))

    def add(self, a, b):
        return self.base.value(map(self.base.add, self.coefficients(a), self.coefficients(b)))

    def negative(self, a):
        return self.base.value(map(self.base.negative, self.coefficients(a)))

    def times(self, a, b):
        base, product = self.base, [0] * (2 * len(self.low) - 1)
        for (i, x), (j, y) in itertools.product(*(enumerate(self.coefficients(f)) for f in (a, b))):
            product[i + j] = base.add(product[i + j], base.times(x, y))
        return base.value(remainder(base, product, self.modulus))

    def power(self, a, exponent):
        if exponent < 2:
            return a if exponent else 1
        root = self.power(a, exponent // 2)
        square = self.times(root, root)
        return self.times(square, a) if exponent % 2 else square

    def inverse(self, a):
        return self.power(a, self.q - 2) if a else None

    def irreducible(self):
        """Ben-Or's test: no `X^(p^i) - X` with `i` up to `m/2` shares a factor with the modulus."""
        x = power = self.base.q
        for _ in range(len(self.low) // 2):
            power = self.power(power, self.base.q)
            difference = self.coefficients(self.add(power, self.negative(x)))
            common, rest = self.modulus, remainder(self.base, difference, self.modulus)
            while rest:
                common, rest = rest, remainder(self.base, common, rest)
            if len(common) > 1:
                return False
        return True
