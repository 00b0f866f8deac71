"""python-paillier as a peer of the command line, in both directions."""

import json
import os
import subprocess
import sys
from fractions import Fraction

import phe
import pytest
from phe.util import base64_to_int


def run(*words):
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout


def cipherpress(line):
    return run(os.environ["CIPHERPRESS"], *line.split())


def pheutil(line):
    return run(sys.executable, "-m", "phe.command_line", *line.split())


def entries(digest):
    header, *lines = cipherpress(f"decompress --secret sk {digest}").splitlines()
    assert header == "index,value"
    return {int(index): Fraction(value) for index, value in (line.split(",") for line in lines)}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_their_keys_and_ciphertexts(folder):
    pheutil("genpkey --keysize 2048 sk")
    pheutil("extract sk pk")
    public = phe.PaillierPublicKey(base64_to_int(json.loads((folder / "pk").read_text())["n"]))
    values = [2**53 + 1, 0, -7, 3.25, 0.0, 1e-300, -1e300, public.max_int, -public.max_int, 0.1]
    numbers = [public.encrypt(value) for value in values]
    numbers += [numbers[3] * 0.5, numbers[2] + 7, numbers[2] + numbers[3]]
    values += [1.625, 0, -3.75]
    lines = [json.dumps({"v": str(n.ciphertext()), "e": n.exponent}) + "\n" for n in numbers]
    for value in (42, 0, -1e-40):
        lines.append(pheutil(f"encrypt pk -- {value}"))
        values.append(value)
    (folder / "vector").write_text("".join(lines))

    for scheme in ("stacked", "syndrome"):
        cipherpress(f"compress --public pk --max-nonzero 12 --scheme {scheme} vector -o digest")
        assert entries("digest") == {i: Fraction(v) for i, v in enumerate(values) if v}


def test_our_keys_and_ciphertexts(folder):
    cipherpress("keygen --modulus-bits 2048 --secret sk --public pk")
    values = [0, -1, 2**200]
    (folder / "values").write_text("\n".join(map(str, values)))
    lines = cipherpress("encrypt --public pk values -o -").splitlines()
    for line, value in zip(lines, values, strict=True):
        (folder / "one").write_text(line)
        assert int(pheutil("decrypt sk one")) == value

    pheutil("encrypt --output theirs pk 0.5")
    pheutil("addenc --output sum pk one theirs")
    cipherpress("compress --public pk --max-nonzero 1 sum -o digest")
    assert entries("digest") == {0: 2**200 + Fraction(1, 2)}
