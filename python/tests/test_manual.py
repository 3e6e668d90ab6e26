"""The manual's examples run as they are written, and agree with the command line."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from support import ROOT, TESTDATA, command_line

import hierstack


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    (tmp_path / "testdata").symlink_to(TESTDATA)
    monkeypatch.chdir(tmp_path)


def run_examples(page):
    """Run a page's Python, and return the names that it defines."""
    names = {}
    for block in re.findall(r"(?ms)^```python\n(.*?)^```", (ROOT / page).read_text("utf-8")):
        exec(block, names)
    return names


def test_the_readme_gives_the_command_lines_results():
    fit = run_examples("README.md")["fit"]
    held_out, new = (f"testdata/ames/{name}.csv" for name in ("prices", "new-houses"))
    printed = command_line("fit", held_out, "--outcome=price", "--by=auto", "--out=fit", "--json")
    for key in ("leaderboard", "blend_verdict", "verdict", "warnings"):
        assert fit.summary[key] == json.loads(printed)[key]
    assert fit.leaderboard["crps"][0] == fit.summary["leaderboard"][0]["crps"]
    assert str(fit.verdict) == fit.summary["blend_verdict"]["reason"]

    expected = pd.DataFrame(json.loads(command_line("blend", "fit", new, "--json"))["columns"])
    for either in (fit, hierstack.load("fit")):
        pd.testing.assert_frame_equal(either.blend(pd.read_csv(new)), expected, check_exact=True)
    assert not np.allclose(fit.blend(pd.read_csv(new), mixture=True), expected)


def test_the_tabular_guide_makes_its_tables():
    run_examples("docs/guides/tabular.md")
    for name in ("held-out.csv", "new.csv"):
        made, kept = pd.read_csv(name), pd.read_csv(f"testdata/predictions/{name}")
        pd.testing.assert_frame_equal(made, kept, atol=0.05)


def test_the_page_on_python_runs():
    names = run_examples("docs/guides/python.md")
    assert names["stack"].score(names["X"][400:], names["y"][400:]) > 0.5
    assert names["wells"].models == ["arsenic", "distance"]


def test_the_package_has_the_engines_version():
    version = re.search(r"<version>(.*?)</version>", (ROOT / "pom.xml").read_text("utf-8"))
    assert hierstack.__version__ == version[1]
