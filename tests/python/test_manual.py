"""The manual's Python programs, each run by itself as a reader would run it.

Every block marked `python` is a whole program. A fragment that cannot run alone is marked `py`.
"""

import re
import runpy
from pathlib import Path

import pytest
from phe import paillier

CHECKOUT = Path(__file__).parents[2]
PAGES = [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)


def programs():
    """Each block, named by its page and its line."""
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        for block in BLOCK.finditer(text):
            line = text.count("\n", 0, block.start()) + 1
            yield pytest.param(block[1], id=f"{page.name}:{line}")


@pytest.mark.parametrize("program", list(programs()))
def test_a_program_runs_by_itself(program, keys, monkeypatch, tmp_path):
    monkeypatch.setattr(paillier, "generate_paillier_keypair", lambda n_length: keys)
    monkeypatch.chdir(tmp_path)
    script = tmp_path / "program.py"
    script.write_text(program, encoding="utf-8")
    runpy.run_path(str(script), run_name="__main__")


@pytest.mark.parametrize("heading", ["TenSEAL", "python-paillier", "The open map"])
def test_a_way_in_has_a_program_that_checks_its_answer(heading):
    guide = (CHECKOUT / "docs/python.md").read_text(encoding="utf-8")
    section = guide.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    (program,) = BLOCK.findall(section)
    assert "\nassert " in program
