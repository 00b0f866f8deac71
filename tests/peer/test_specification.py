"""A second implementation of docs/formats.md and docs/derivations.md, with no code in common."""

import hashlib
import hmac
import json
import math
import os
import struct
import subprocess
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import phe
import pytest
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from phe.util import base64_to_int

VECTORS = Path(__file__).resolve().parents[1] / "vectors"


def le(value, size=None):
    return value.to_bytes(ceil(value.bit_length(), 8) if size is None else size, "little")


def be(value, size):
    return value.to_bytes(size, "big")


def integer(data):
    return int.from_bytes(data, "little")


def ceil(a, b):
    return -(-a // b)


def centre(value, modulus):
    return (value + modulus // 2) % modulus - modulus // 2


def pair(position, number):
    return le(position, 12) + le(number, 4)


def aes(key, blocks, mode=None):
    return Cipher(algorithms.AES(key), mode or modes.ECB()).encryptor().update(blocks)


def derive(seed, purpose):
    return hmac.digest(seed, purpose, "sha256")


def prf(seed, codomain, data):
    if codomain < 2**64 and len(data) == 16:
        drawn = aes(derive(seed, b"prf block" + le(codomain)), data)
    else:
        key = derive(derive(seed, b"prf stream" + le(codomain)), data)
        size = len(le(codomain)) + 16
        drawn = aes(key, b"".join(be(i, 16) for i in range(ceil(size, 16))))[:size]
    return integer(drawn) * codomain >> 8 * len(drawn)


def block(seed, item, number):
    if len(item) <= 15:
        return aes(derive(seed, b"expander short"), item.ljust(15, b"\0") + le(number, 1))
    return aes(derive(derive(seed, b"expander long"), item), bytes(15) + le(number, 1))


def cells_of(seed, widths, position):
    return [sum(widths[:r]) + prf(seed, width, pair(position, r)) for r, width in enumerate(widths)]


def ff1(seed, bits, label, value, backwards=False):
    key, u, v = derive(seed, b"wunderbar"), bits // 2, bits - bits // 2
    b = ceil(v, 8)
    prefix = bytes([1, 2, 1, 0, 0, 2, 10, u]) + be(bits, 4) + be(2, 4)
    prefix += le(label, 2) + bytes((-b - 3) % 16)

    def y(i, half):
        r = aes(key, prefix + be(i, 1) + be(half, b), modes.CBC(bytes(16)))[-16:]
        r += aes(key, r[:15] + bytes([r[15] ^ 1]))
        return int.from_bytes(r[: 4 * ceil(b, 4) + 4], "big")

    high, low = divmod(value, 2**v)
    for i in reversed(range(10)) if backwards else range(10):
        modulus = 2 ** (v if i % 2 else u)
        if backwards:
            high, low = (low - y(i, high)) % modulus, high
        else:
            high, low = low, (high + y(i, low)) % modulus
    return high << v | low


def tag(seed, bits, position, label):
    return ff1(seed, bits, label, position) + (label << bits)


def untag(seed, bits, length, value):
    label, image = divmod(value, 2**bits)
    if label < 2**16 and (position := ff1(seed, bits, label, image, backwards=True)) < length:
        return position, label
    return None


class Refused(Exception):
    pass


class Reader:
    def __init__(self, magic, data):
        if not data.startswith(magic):
            raise Refused("WrongKind")
        if len(data) < 26 or hashlib.sha256(data[:-16]).digest()[:16] != data[-16:]:
            raise Refused("Damaged")
        if integer(data[8:10]) != 1:
            raise Refused("UnknownVersion")
        self.rest = data[10:-16]

    def raw(self, size):
        if size > len(self.rest):
            raise Refused("Malformed")
        taken, self.rest = self.rest[:size], self.rest[size:]
        return taken

    def take(self, types):
        values = struct.unpack("<" + types, self.raw(struct.calcsize("<" + types)))
        return values if len(values) > 1 else values[0]

    def sized(self):
        return self.raw(self.take("Q"))

    def layout(self):
        groups = [self.take("IQ") for _ in range(self.take("B"))]
        return [width for rows, width in groups for _ in range(rows)]

    def finish(self):
        if self.rest:
            raise Refused("Malformed")


def read_plan(reader):
    plan = SimpleNamespace(backend=reader.sized(), key=reader.sized())
    reader.take("QQd")
    plan.length, plan.max_nonzero, plan.limbs, plan.payload_bytes = reader.take("QQII")
    plan.max_shards, plan.random_signs, plan.value_bits, plan.span = reader.take("I?HI")
    plan.scheme = reader.take("B")
    if plan.scheme < 2:
        plan.widths = reader.layout()
        plan.tag_bits, plan.labelled = reader.take("H?")
    else:
        plan.width, plan.check_bits, plan.powers, plan.labels = reader.take("QB??")
        plan.syndrome, plan.table = reader.take("QB")
        plan.widths = reader.layout() if plan.table == 2 else None
    reader.take("ddd")
    plan.sections = [(reader.sized(), *reader.take("QQ")) for _ in range(reader.take("B"))]
    plan.seed = reader.raw(32)
    return plan


def read_digest(data):
    reader = Reader(b"CPRSDGST", data)
    plan = read_plan(reader)
    assert reader.take("QQIH") == (0, plan.length, 1, 0)
    bodies = [reader.raw(size) for _, _, size in plan.sections]
    reader.finish()
    return plan, bodies


def open_section(secret, plan, section, body, cells, lanes):
    """The sums of each cell. A lane is its multiplier's bits and its power."""
    n = secret.public_key.n
    assert (plan.backend, plan.key) == (b"paillier", le(n))
    size, capacity = ceil(n.bit_length(), 4), n.bit_length() - 1
    sums = [secret.raw_decrypt(integer(body[i : i + size])) for i in range(0, len(body), size)]
    if encoding := plan.sections[section][0]:
        *plaintexts, check = sums
        unscaled = plan.value_bits + max(plan.max_nonzero - 1, 0).bit_length() + 1
        fields, sums = [], []
        for bits, power in lanes * cells:
            width = min(capacity, unscaled + bits + power * plan.length.bit_length())
            if not fields or sum(fields[-1]) + width > capacity:
                fields.append([])
            fields[-1].append(width)
        for widths, plaintext in zip(fields, plaintexts, strict=True):
            rest = centre(plaintext, n)
            for width in widths[:-1]:
                sums.append(centre(rest, 2**width))
                rest = (rest - sums[-1]) >> width
            sums.append(rest)
        seed = derive(plan.seed, b"back end" + le(section, 1))
        terms = (prf(seed, 2 ** encoding[0], le(i, 8)) * value for i, value in enumerate(sums))
        assert sum(terms) % n == check
    assert len(sums) == cells * len(lanes)
    return [[s % n for s in sums[i : i + len(lanes)]] for i in range(0, len(sums), len(lanes))]


def peel(table, pure, subtract):
    """`pure` gives an entry's name, value and cells, if a cell holds it alone."""
    found, moved = {}, True
    while moved:
        moved = False
        for number in range(len(table)):
            name, value, places = pure(term := table[number]) or (None, None, [])
            if number in places:
                assert name not in found
                found[name], moved = value, True
                for place in places:
                    table[place] = subtract(table[place], term)
    assert not any(map(any, table))
    return found


def decode_stacked(secret, plan, body):
    """Under Paillier a tag is one digit, so a cell with no payload has two lanes."""
    n, lanes = secret.public_key.n, [(0, 0), (plan.tag_bits + 16 * plan.labelled, 0)]

    def pure(cell):
        flag, tagged = cell
        found = flag and untag(plan.seed, plan.tag_bits, plan.length, tagged * pow(flag, -1, n) % n)
        if not found:
            return None
        position, label = found
        exponent = -(label + 1) // 2 if label % 2 else label // 2
        value = centre(flag, n) * Fraction(16) ** exponent
        return position, value, cells_of(plan.seed, plan.widths, position)

    table = open_section(secret, plan, 0, body, sum(plan.widths), lanes)
    return peel(table, pure, lambda a, b: [(x - y) % n for x, y in zip(a, b, strict=True)])


def algebraic_sections(plan, n):
    """For Paillier flags alone: each section's rows, their seed, its lanes and its multipliers."""
    assert plan.powers and 0 < plan.check_bits <= 384
    spread = [plan.width], derive(plan.seed, b"spread")

    def check(d):
        seed = derive(plan.seed, b"checks")
        return sum(prf(seed, 2**32, pair(d, i)) << 32 * i for i in range(5)) % 2**plan.check_bits

    def power_sums(count, prime=None):
        lanes = [((prime - 1).bit_length(), 0) if prime else (0, j) for j in range(count)]
        return (
            *spread,
            [*lanes, (plan.check_bits, 0)],
            lambda d: [*(pow(plan.length - d, j, prime or n) for j in range(count)), check(d)],
        )

    if plan.syndrome:
        return [power_sums(2 * plan.max_nonzero, plan.syndrome if plan.syndrome > 1 else None)]
    if plan.table == 1:
        return [power_sums(plan.max_nonzero)]
    sparse = plan.widths, derive(plan.seed, b"known"), [(0, 0)], lambda d: [1]
    return [power_sums(0), sparse]


class Sketch:
    """A sketch with a keyed checksum and PRF placement."""

    def __init__(self, data):
        reader = Reader(b"CPRSSKCH", data)
        key_bytes, value_bytes, self.max_entries = reader.take("IIQ")
        self.size, self.seed, self.widths = key_bytes + value_bytes, reader.raw(32), reader.layout()
        check_bits, independence = reader.take("BH")
        assert check_bits > 0 and independence == 0
        self.check_blocks, self.item_words = ceil(4 + check_bits, 128), ceil(self.size, 8)
        fields = 8 * self.size, 4 + check_bits
        self.words = [min(64, bits - low) for bits in fields for low in range(0, bits, 64)]
        string = integer(reader.raw(ceil(sum(self.widths) * sum(fields), 8)))
        reader.finish()
        self.table = [[] for _ in range(sum(self.widths))]
        for cell in self.table:
            for bits in self.words:
                string, word = divmod(string, 2**bits)
                cell.append(word)

    def subtract(self, cell, term):
        return [(a - b) % 2**bits for a, b, bits in zip(cell, term, self.words, strict=True)]

    def term(self, item):
        data = item.ljust(8 * self.item_words, b"\0")
        data += block(self.seed, item, 0) + block(self.seed, item, 1)
        words = [integer(data[i : i + 8]) for i in range(0, len(data), 8)]
        words[self.item_words] = 16 * words[self.item_words] + 1
        return [word % 2**bits for word, bits in zip(words, self.words, strict=False)]

    def places(self, item):
        runs, places, first = [[]], [], 0
        for width in self.widths:
            if math.prod(runs[-1]) * width > 2**64:
                runs.append([])
            runs[-1].append(width)
        for number, run in enumerate(runs, self.check_blocks):
            fraction = integer(block(self.seed, item, number))
            for width in run:
                cell, fraction = divmod(fraction * width, 2**128)
                places.append(first + cell)
                first += width
        return places

    def delete(self, item):
        term = self.term(item)
        for place in self.places(item):
            self.table[place] = self.subtract(self.table[place], term)

    def pure(self, cell):
        sign = {1: 1, 15: -1}.get(cell[self.item_words] % 16)
        if sign == -1:
            cell = self.subtract([0] * len(cell), cell)
        item = b"".join(le(word, 8) for word in cell[: self.item_words])[: self.size]
        return (item, sign, self.places(item)) if sign and cell == self.term(item) else None


def vectors(name, part):
    document = json.loads((VECTORS / f"{name}.json").read_text())
    assert document["version"] == 1 and document[part]
    return document[part]


def unhex(case, *fields):
    return [bytes.fromhex(case[field]) for field in fields]


@pytest.mark.parametrize("case", vectors("prf", "derive"))
def test_derive_vectors(case):
    assert derive(*unhex(case, "seed"), case["purpose"].encode()).hex() == case["output"]


@pytest.mark.parametrize("case", vectors("prf", "prf"))
def test_prf_vectors(case):
    seed, data = unhex(case, "seed", "input")
    assert prf(seed, int(case["codomain"]), data) == int(case["output"])


@pytest.mark.parametrize("case", vectors("prf", "expander"))
def test_expander_vectors(case):
    assert block(*unhex(case, "seed", "input"), case["number"]).hex() == case["output"]


@pytest.mark.parametrize("case", vectors("tags", "tags"))
def test_tag_vectors(case):
    seed, bits, value = bytes.fromhex(case["seed"]), case["tag_bits"], int(case["tag"])
    assert tag(seed, bits, case["position"], case["label"]) == value
    assert untag(seed, bits, case["length"], value) == (case["position"], case["label"])


@pytest.mark.parametrize("case", vectors("tags", "not_tags"))
def test_vectors_that_are_no_tags(case):
    assert untag(*unhex(case, "seed"), case["tag_bits"], case["length"], int(case["tag"])) is None


@pytest.mark.parametrize("case", vectors("envelope", "envelopes"), ids=lambda case: case["name"])
def test_envelope_vectors(case):
    try:
        reader = Reader(b"EXAMPLE\0", *unhex(case, "bytes"))
        outcome = {"count": reader.take("I"), "text": reader.sized().hex(), "error": None}
        reader.finish()
    except Refused as refusal:
        outcome = {"error": str(refusal)}
    assert outcome == {field: case[field] for field in ("count", "text", "error") if field in case}


def cipherpress(line):
    subprocess.run([os.environ["CIPHERPRESS"], *line.split()], check=True, capture_output=True)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def secret(folder):
    cipherpress("keygen --modulus-bits 2048 --secret sk --public pk")
    key = json.loads(Path("sk").read_text())
    public = phe.PaillierPublicKey(base64_to_int(key["pub"]["n"]))
    return phe.PaillierPrivateKey(public, base64_to_int(key["p"]), base64_to_int(key["q"]))


def compress(secret, entries, options):
    """`entries` maps a position below 300 to its mantissa and exponent."""
    n, lines = secret.public_key.n, []
    for mantissa, exponent in (entries.get(position, (0, 0)) for position in range(300)):
        # These ciphertexts hide nothing, which spares a power for each.
        lines.append(json.dumps({"v": str(1 + mantissa % n * n), "e": exponent}))
    Path("vector").write_text("\n".join(lines))
    cipherpress(f"compress --public pk {options} vector -o digest")
    return read_digest(Path("digest").read_bytes())


def test_a_stacked_digest_with_exponents(secret):
    entries = {0: (1, 0), 17: (-(2**900), 3), 256: (13, -1), 299: (-5, -300)}
    plan, [body] = compress(secret, entries, "--max-nonzero 4")
    assert (plan.scheme, plan.labelled, plan.sections[0][0]) == (0, True, b"")
    expected = {d: mantissa * Fraction(16) ** e for d, (mantissa, e) in entries.items()}
    assert decode_stacked(secret, plan, body) == expected


@pytest.mark.parametrize("failure_bits", [40, 128])
def test_a_packed_stacked_digest(secret, failure_bits):
    values = {0: 65535, 1: -32768, 150: -1, 299: 7}
    options = f"--max-nonzero 4 --value-bits 16 --failure-bits {failure_bits}"
    plan, [body] = compress(secret, {d: (value, 0) for d, value in values.items()}, options)
    assert not plan.labelled and plan.sections[0][0][0] > failure_bits
    assert decode_stacked(secret, plan, body) == values


@pytest.mark.parametrize(
    "options",
    [
        "--scheme syndrome --max-nonzero 4",
        "--scheme syndrome --max-nonzero 4 --value-bits 16",
        "--scheme syndrome --max-nonzero 40 --value-bits 16 --prefer size",
        "--scheme known-positions --max-nonzero 4",
        "--scheme known-positions --max-nonzero 100 --value-bits 16 --prefer size",
    ],
)
def test_the_sums_of_an_algebraic_digest(secret, options):
    values, n = {0: 65535, 1: -32768, 150: -1, 299: 7}, secret.public_key.n
    plan, bodies = compress(secret, {d: (value, 0) for d, value in values.items()}, options)
    sections = zip(algebraic_sections(plan, n), bodies, strict=True)
    for section, ((widths, seed, lanes, multipliers), body) in enumerate(sections):
        expected = [[0] * len(lanes) for _ in range(sum(widths))]
        for position, value in values.items():
            for cell in cells_of(seed, widths, position):
                for lane, multiplier in enumerate(multipliers(position)):
                    expected[cell][lane] = (expected[cell][lane] + multiplier * value) % n
        assert open_section(secret, plan, section, body, sum(widths), lanes) == expected


def test_a_digest_repeats_its_plan(secret):
    cipherpress("plan --public pk --length 300 --max-nonzero 2 -o plan")
    reader = Reader(b"CPRSPLAN", Path("plan").read_bytes())
    plan = read_plan(reader)
    reader.finish()
    assert (plan.length, plan.max_nonzero) == (300, 2)
    assert compress(secret, {}, "--plan plan")[0] == plan


def test_a_binary_vector(secret):
    Path("values").write_text("5\n0\n-9\n")
    cipherpress("encrypt --public pk --binary values -o vector")
    reader, n = Reader(b"CPRSVECT", Path("vector").read_bytes()), secret.public_key.n
    assert reader.sized() == le(n)
    for value in (5, 0, -9):
        assert reader.take("h") == 0
        assert secret.raw_decrypt(integer(reader.raw(ceil(n.bit_length(), 4)))) == value % n
    reader.finish()


@pytest.mark.parametrize(("width", "failure_bits"), [(4, 20), (15, 40), (16, 64), (41, 128)])
def test_a_sketch_of_lines(width, failure_bits):
    lines = [b"", *(str(i).encode().rjust(width - 1, b"z") for i in range(60))]
    Path("lines").write_bytes(b"".join(line + b"\n" for line in lines[:-3]))
    cipherpress(f"sketch --max-difference 8 --failure-bits {failure_bits} lines -o sketch")
    sketch = Sketch(Path("sketch").read_bytes())
    assert (sketch.size, sketch.max_entries) == (width, 8)

    items = [(line + b"\1").ljust(width, b"\0") for line in lines]
    for item in items[5:]:
        sketch.delete(item)
    expected = dict.fromkeys(items[:5], 1) | dict.fromkeys(items[-3:], -1)
    assert peel(sketch.table, sketch.pure, sketch.subtract) == expected
