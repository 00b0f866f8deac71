"""Sketches and rateless streams. A cell is a list of sums, each with a modulus of its own."""

import itertools
import math

from .envelope import Reader, bit_string, rows_of
from .peeling import peel
from .primitives import block, ceil, integer, le, pieces, require


def word_widths(bits):
    return [min(64, bits - low) for low in range(0, bits, 64)]


def join(words):
    return sum(word << 64 * i for i, word in enumerate(words))


class Cells:
    """The terms of items of `size` bytes. With no `check_bits`, `paper` is the prime and base."""

    def __init__(self, size, seed, check_bits, paper=None):
        self.size, self.seed, self.item_words = size, seed, ceil(size, 8)
        self.prime, self.base = paper or (0, 0)
        self.check_blocks = ceil(4 + check_bits, 128) if check_bits else 0
        words = word_widths(8 * size) + word_widths(4 + check_bits)
        self.moduli = [2**bits for bits in words] + [self.prime] * bool(paper)
        self.widths = words + word_widths(self.prime.bit_length())

    def read(self, data, count):
        cells = pieces(bit_string(data, self.widths * count), len(self.widths))
        last = len(self.moduli) - 1
        return [[*cell[:last], join(cell[last:])] for cell in cells]

    def subtract(self, cell, term):
        return [(a - b) % m for a, b, m in zip(cell, term, self.moduli, strict=True)]

    def term(self, item):
        if self.prime:
            check = [1, pow(self.base, integer(item), self.prime)]
        else:
            blocks = block(self.seed, item, 0) + block(self.seed, item, 1)
            check = [integer(word) for word in pieces(blocks, 8)]
            check[0] = 16 * check[0] + 1
        words = [integer(word) for word in pieces(item, 8)] + check
        return [word % m for word, m in zip(words, self.moduli, strict=False)]

    def lone_item(self, cell):
        """The item of a cell that passes the first two tests of purity, and its sign."""
        sign = {1: 1, 15: -1}.get(cell[self.item_words] % 16)
        if sign == -1:
            cell = self.subtract([0] * len(cell), cell)
        item = le(join(cell[: self.item_words]), self.size)
        return (item, sign) if sign and cell == self.term(item) else None


class Table:
    """A `table` of `cells`, in which an item goes to its `places`."""

    def delete(self, item):
        term = self.cells.term(item)
        for place in self.places(item):
            self.table[place] = self.cells.subtract(self.table[place], term)

    def listing(self):
        """Maps each inserted item to 1, and each deleted one to -1."""

        def pure(cell):
            found = self.cells.lone_item(cell)
            return found and (*found, self.places(found[0]))

        return peel(list(self.table), pure, self.cells.subtract)


class Sketch(Table):
    def __init__(self, data):
        reader = Reader(b"CPRSSKCH", data)
        self.key_bytes, self.value_bytes, self.max_difference = reader.take("IIQ")
        size, seed = self.key_bytes + self.value_bytes, reader.raw(32)
        self.widths, check_bits = rows_of(reader.layout()), reader.take("B")
        paper = None if check_bits else (reader.number(), reader.number())
        self.cells, self.independence = Cells(size, seed, check_bits, paper), reader.take("H")
        if self.independence:
            e = next(e for e in (61, 89, 127, 521, 607) if e > 8 * size)
            count = len(self.widths) * self.independence
            coefficients = [integer(reader.raw(ceil(e, 8))) for _ in range(count)]
            self.mersenne, self.polynomials = 2**e - 1, pieces(coefficients, self.independence)
        self.table = self.cells.read(reader.rest, sum(self.widths))

    def prf_cells(self, item):
        runs = [[]]
        for width in self.widths:
            if math.prod(runs[-1]) * width > 2**64:
                runs.append([])
            runs[-1].append(width)
        for number, run in enumerate(runs, self.cells.check_blocks):
            fraction = integer(block(self.cells.seed, item, number))
            for width in run:
                cell, fraction = divmod(fraction * width, 2**128)
                yield cell

    def polynomial_cells(self, item):
        for polynomial, width in zip(self.polynomials, self.widths, strict=True):
            value = sum(c * integer(item) ** i for i, c in enumerate(polynomial))
            yield value % self.mersenne % width

    def places(self, item):
        cells = self.polynomial_cells(item) if self.independence else self.prf_cells(item)
        firsts = itertools.accumulate(self.widths, initial=0)
        return [first + cell for first, cell in zip(firsts, cells, strict=False)]


class Stream(Table):
    """The first cells of a rateless stream, taken all at once."""

    def __init__(self, header, cells):
        reader = Reader(b"CPRSFLOW", header)
        self.key_bytes, self.value_bytes = reader.take("II")
        self.cells = Cells(self.key_bytes + self.value_bytes, reader.raw(32), reader.take("B"))
        reader.finish()
        require(cells, "no cells")
        size = ceil(sum(self.cells.widths), 8)
        self.table = [self.cells.read(cell, 1)[0] for cell in pieces(cells, size)]

    def places(self, item):
        places, i = [], 0
        for number in range(self.cells.check_blocks, 255):
            if i >= len(self.table):
                break
            places.append(i)
            u = (integer(block(self.cells.seed, item, number)[:8]) >> 16) + 1
            target = ((i + 1) * (i + 2) << 48) // u
            near = itertools.count(max(math.isqrt(target) - 2, 0))
            i = next(j for j in near if (j + 1) * (j + 2) > target)
        return places
