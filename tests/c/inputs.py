"""Writes what the C tests read into the folder that it is given.

That is python-paillier's keys and ciphertexts, SEAL's fixtures, and the manual's programs.
"""

import json
import random
import re
import shutil
import sys
from pathlib import Path

import gmpy2
from phe import paillier

CHECKOUT = Path(__file__).parents[2]
PRIME_BITS = 512
LENGTH = 24

rng = random.Random(1)


def words(numbers: list[int], count: int) -> bytes:
    """Each number as `count` of this machine's words, lowest first."""
    pieces = [number >> 64 * place & 2**64 - 1 for number in numbers for place in range(count)]
    return b"".join(piece.to_bytes(8, sys.byteorder) for piece in pieces)


def write_paillier_key(path: Path) -> paillier.PaillierPublicKey:
    top_bits = 3 << PRIME_BITS - 2
    p = gmpy2.next_prime(rng.getrandbits(PRIME_BITS) | top_bits)
    q = gmpy2.next_prime(rng.getrandbits(PRIME_BITS) | top_bits)
    path.write_text(json.dumps({"p": str(p), "q": str(q)}))
    return paillier.PaillierPublicKey(int(p * q))


def write_paillier(folder: Path) -> None:
    write_paillier_key(folder / "other.json")
    key = write_paillier_key(folder / "secret.json")
    modulus_words = 2 * PRIME_BITS // 64
    (folder / "modulus").write_bytes(words([key.n], modulus_words))
    vectors = {"flags": {3: 7, 20: -42}, "limbs": {3: 1000, 20: 2000}}
    for name, entries in vectors.items():
        values = [entries.get(position, 0) % key.n for position in range(LENGTH)]
        ciphertexts = [key.raw_encrypt(value, rng.randrange(1, key.n)) for value in values]
        (folder / name).write_bytes(words(ciphertexts, 2 * modulus_words))


def write_seal(folder: Path) -> None:
    shutil.copytree(CHECKOUT / "tests/fixtures/seal/bfv", folder)
    expected = json.loads((folder / "expected.json").read_text())
    for name, plaintext in expected["ciphertexts"].items():
        for reading in ["slots", "coefficients"]:
            (folder / f"{name}.{reading}").write_bytes(words(plaintext[reading], 1))


def block_of(page: str, language: str) -> str:
    """The one block of a page of the manual that is in `language`."""
    text = (CHECKOUT / "docs" / page).read_text(encoding="utf-8")
    (block,) = re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    return block


def write_programs(folder: Path) -> None:
    (folder / "manual_map.c").write_text(block_of("c.md", "c"), encoding="utf-8")
    project = folder / "manual_seal"
    project.mkdir()
    (project / "search.cpp").write_text(block_of("seal.md", "cpp"), encoding="utf-8")
    (project / "CMakeLists.txt").write_text(block_of("seal.md", "cmake"), encoding="utf-8")


if __name__ == "__main__":
    inputs = Path(sys.argv[1])
    inputs.mkdir()
    write_paillier(inputs)
    write_seal(inputs / "bfv")
    write_programs(inputs)
