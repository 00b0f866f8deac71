"""What users build by default, and the wheel, may hold only crates under permissive licences."""

import subprocess
from pathlib import Path

import pytest
from license_expression import AND, OR, get_spdx_licensing

CHECKOUT = Path(__file__).parents[2]
LICENSING = get_spdx_licensing()

# None of these asks for more than a notice, or withholds patent rights.
PERMISSIVE = {
    "0BSD",
    "Apache-2.0",
    "Apache-2.0 WITH LLVM-exception",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "CC0-1.0",
    "ISC",
    "MIT",
    "MIT-0",
    "Unicode-3.0",
    "Unlicense",
    "Zlib",
}


def allows(expression) -> bool:
    if isinstance(expression, OR):
        return any(allows(choice) for choice in expression.args)
    if isinstance(expression, AND):
        return all(allows(part) for part in expression.args)
    return str(expression) in PERMISSIVE


def is_permissive(licence: str) -> bool:
    # Cargo still reads the old form `MIT/Apache-2.0`. A crate may name no licence at all.
    return bool(licence) and allows(LICENSING.parse(licence.replace("/", " OR ")))


def refused_crates(package: str, features: str = "") -> set[str]:
    """Among all that `package` builds, on any platform."""
    command = ["cargo", "tree", "--locked", "--package", package, "--features", features]
    command += ["--target", "all", "--edges", "normal,build", "--prefix", "none"]
    command += ["--format", "{l}|{p}"]
    listing = subprocess.check_output(command, cwd=CHECKOUT, text=True)
    crates = [line.split("|", 1) for line in listing.splitlines()]
    assert any(name.startswith("rayon ") for _, name in crates), "the listing lacks dependencies"
    return {name.split()[0] for licence, name in crates if not is_permissive(licence)}


@pytest.mark.parametrize(
    "package", ["cipherpress", "cipherpress-c", "cipherpress-cli", "cipherpress-python"]
)
def test_only_permissive_licences(package):
    assert refused_crates(package) == set()


def test_the_features_that_the_manual_warns_of_are_found():
    assert refused_crates("cipherpress", "bfv") == {"tfhe-ntt"}
    assert {"tfhe", "tfhe-ntt"} <= refused_crates("cipherpress", "tfhe")
    assert "rug" in refused_crates("cipherpress-benches", "gmp")


@pytest.mark.parametrize(
    ("licence", "expected"),
    [
        ("MIT/Apache-2.0", True),
        ("MIT OR LGPL-2.1-or-later", True),
        ("(MIT OR Apache-2.0) AND Unicode-3.0", True),
        ("MIT AND MPL-2.0", False),
        ("BSD-3-Clause-Clear", False),
        ("GPL-2.0-only WITH Classpath-exception-2.0", False),
        ("", False),
    ],
)
def test_expressions(licence, expected):
    assert is_permissive(licence) == expected
