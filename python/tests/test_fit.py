"""A fit beside the command line's, in a notebook, and with bad input."""

import io
import json
import pickle
import shutil

import numpy as np
import pandas as pd
import pytest
from IPython.core.formatters import DisplayFormatter
from support import QUICK, TESTDATA, command_line, simulated

import hierstack

QUICK_FLAGS = [f"--{name}={value}" for name, value in QUICK.items()]


def test_the_command_line_opens_a_saved_fit(fit, new, tmp_path):
    fit.save(tmp_path / "fit")
    new.to_csv(tmp_path / "new.csv", index=False)
    printed = command_line("predict", tmp_path / "fit", tmp_path / "new.csv")
    np.testing.assert_allclose(pd.read_csv(io.StringIO(printed)).w_a, fit.weights(new).a, rtol=1e-5)


def test_saving_replaces_only_when_forced_and_spares_other_files(fit, tmp_path):
    fit.save(tmp_path / "fit")
    (tmp_path / "fit/notes.txt").write_text("mine")
    with pytest.raises(ValueError, match="force=True"):
        fit.save(tmp_path / "fit")
    fit.save(tmp_path / "fit", force=True)
    assert (tmp_path / "fit/notes.txt").read_text() == "mine"


def test_a_loaded_or_pickled_fit_is_whole(fit, new, tmp_path):
    fit.save(tmp_path / "fit")
    loaded = hierstack.load(tmp_path / "fit")
    shutil.rmtree(tmp_path / "fit")
    for copy in (loaded, pickle.loads(pickle.dumps(fit))):
        pd.testing.assert_frame_equal(copy.blend(new), fit.blend(new), check_exact=True)
        assert copy.verdict == fit.verdict
        assert repr(copy) == repr(fit)


@pytest.mark.parametrize("version", ["format-1", "format-2"])
def test_fits_of_earlier_releases_open(version):
    folder = min((TESTDATA / "fits" / version).rglob("fit.json")).parent
    fit = hierstack.load(folder)
    assert len(fit.models) > 1
    assert fit.verdict.reason
    assert all(model in repr(fit) for model in fit.models)


def test_a_damaged_fit_is_named_by_its_own_path(fit, tmp_path):
    fit.save(tmp_path / "fit")
    (tmp_path / "fit/draws-2.csv").unlink()
    with pytest.raises(ValueError, match=r"draws-2\.csv") as refusal:
        hierstack.load(tmp_path / "fit")
    assert str(tmp_path / "fit") in str(refusal.value)
    assert "hierstack-" not in str(refusal.value)


def test_a_notebook_shows_the_summary_and_the_report(fit):
    shown, _ = DisplayFormatter().format(fit)
    assert "the simple average" in shown["text/plain"]
    assert "the simple average" in shown["text/html"]
    page, _ = DisplayFormatter().format(fit.report())
    assert page["text/html"].startswith("<iframe srcdoc=")
    assert "cells(region)" in fit.report().html


def test_a_warning_has_its_code_and_points_at_the_callers_line(fit, new):
    new.loc[4, "region"] = "west"
    with pytest.warns(hierstack.HierstackWarning, match="region") as caught:
        fit.blend(new)
    assert caught[0].filename == __file__
    assert caught[0].message.code == "new-levels"
    assert caught[0].message.rows == (4,)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"outcome": "why"}, "data has no column 'why'"),
        ({"by": "cells(regoin)"}, "Did you mean 'region'"),
        ({"engine": "stan"}, "engine: 'stan'"),
        ({"draws": 1.5}, "draws"),
        ({"recency": 0.5}, "time=COLUMN"),
        ({"dirichlet": 2}, 'method="complete-pooling"'),
    ],
)
def test_bad_input_is_a_value_error_in_pythons_terms(arguments, message):
    with pytest.raises(ValueError, match=message) as refusal:
        hierstack.fit(simulated(), **{"outcome": "y", **QUICK, **arguments})
    assert "--" not in str(refusal.value)


def test_a_misspelt_argument_or_a_path_is_a_type_error():
    with pytest.raises(TypeError, match="Did you mean 'chains'"):
        hierstack.fit(simulated(), "y", chain=2)
    with pytest.raises(TypeError, match="DataFrame"):
        hierstack.fit("table.csv", "y")


def test_compare_gives_the_command_lines_scores(tmp_path):
    rows = simulated()
    rows.to_csv(tmp_path / "rows.csv", index=False)
    flags = ["--outcome=y", "--by=mine=cells(region)", "--folds=2", "--json", *QUICK_FLAGS]
    expected = json.loads(command_line("compare", tmp_path / "rows.csv", *flags))["methods"]
    scores = hierstack.compare(rows, "y", {"mine": "cells(region)"}, folds=2, **QUICK)
    assert list(scores.name) == [method["name"] for method in expected]
    assert list(scores.elpd) == [method["elpd"] for method in expected]


def test_compare_scores_a_test_frame():
    scores = hierstack.compare(simulated(), "y", "cells(region)", test=simulated(seed=2), **QUICK)
    elpd = scores.set_index("name").elpd
    assert elpd["cells(region)"] > elpd["complete-pooling"]


def test_backtest_gives_totals_or_periods():
    rows = simulated().assign(day=pd.date_range("2024-01-01", periods=200))
    plan = {"time": "day", "horizon": 50, "start": pd.Timestamp("2024-04-10"), **QUICK}
    totals = hierstack.backtest(rows, "y", "cells(region)", **plan).set_index("name")
    periods = hierstack.backtest(rows, "y", "cells(region)", periods=True, **plan)
    own = periods[periods.method == "cells(region)"]
    assert list(own.origin) == ["2024-04-10", "2024-05-30"]
    assert own.elpd.sum() == pytest.approx(totals.elpd["cells(region)"])


def test_explore_finds_the_input_that_matters():
    screens = hierstack.explore(simulated(), "y", covariates=["x", "region"])
    assert list(screens.term[screens.stands_out]) == ["cells(region)"]
