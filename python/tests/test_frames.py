"""Frames of each library go in, and the same kind comes out."""

import datetime

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from statsforecast import StatsForecast
from statsforecast.models import HistoricAverage, Naive, SeasonalNaive
from support import QUICK, simulated

import hierstack

CONVERTERS = {
    "polars": pl.from_pandas,
    "arrow": pa.Table.from_pandas,
    "dict": lambda frame: {name: frame[name].to_numpy() for name in frame},
    "nullable": pd.DataFrame.convert_dtypes,
    "arrow-backed": lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
}


def mixed_types():
    rows = simulated()
    count = np.arange(len(rows))
    return rows.assign(
        region=rows.region.replace("north", "NA").astype("category"),
        day=pd.Timestamp("2020-01-01") + pd.to_timedelta(count, "D"),
        holiday=count % 3 == 0,
        postcode=np.where(count % 2, "01234", "98765"),
        tags=[[1, 2]] * len(rows),
    )


@pytest.mark.parametrize("convert", CONVERTERS.values(), ids=CONVERTERS)
def test_every_library_gives_the_same_answer_in_its_own_kind(convert):
    rows, by = mixed_types(), "cells(region) + cells(holiday:postcode) + relu(day)"
    expected = hierstack.fit(rows, "y", by, **QUICK).blend(rows)
    given = convert(rows)
    fit = hierstack.fit(given, "y", by, **QUICK)
    blend = fit.blend(given)
    assert type(blend) is type(given)
    assert type(fit.weights(given)) is type(given)
    for name in ("mean", "sd", "q05", "q50", "q95"):
        np.testing.assert_array_equal(np.asarray(blend[name]), expected[name])
    region, cells, _ = fit.summary["encodings"]
    assert region["levels"] == ["NA", "south"]
    assert "TRUE:98765" in cells["levels"]


def test_the_index_is_kept(fit, new):
    new.index = pd.MultiIndex.from_product([list("ba"), [7] * 10], names=["shop", "week"])
    assert list(fit.blend(new)) == ["mean", "sd", "q05", "q50", "q95"]
    pd.testing.assert_index_equal(fit.blend(new).index, new.index)
    pd.testing.assert_index_equal(fit.weights(new).index, new.index)


def test_weights_follow_the_better_model(fit, new):
    weights = fit.weights(new)
    assert list(weights) == ["a", "b"]
    np.testing.assert_allclose(weights.sum(axis=1), 1, atol=1e-6)
    assert ((weights.a > 0.5) == (new.region == "north")).all()
    assert (fit.weights(new, 0.05) < fit.weights(new, 0.95)).all(axis=None)


def test_no_rows_give_no_rows(fit, new):
    assert fit.blend(new.head(0)).shape == (0, 5)
    assert fit.weights(new.head(0)).shape == (0, 2)


def test_a_missing_model_is_refused_or_shared_or_dropped(fit, new):
    new.index += 100
    new.loc[103, "mean_a"] = np.nan
    with pytest.raises(ValueError, match='missing_models="renormalise"'):
        fit.blend(new)
    assert fit.weights(new, missing_models="renormalise").loc[103].tolist() == [0, 1]
    assert fit.blend(new, missing_models="renormalise").notna().all(axis=None)
    with pytest.warns(hierstack.HierstackWarning, match="rows-dropped"):
        assert list(fit.blend(new, missing_models="drop").index) == list(new.index.drop(103))


def test_a_category_of_numbers_is_not_an_amount():
    rows = simulated().assign(shop=np.arange(200) % 25)
    terms = [
        hierstack.explore(frame, "y", covariates=["shop"]).term[0]
        for frame in (rows, rows.astype({"shop": "category"}))
    ]
    assert terms == ["relu(shop)", "cells(shop)"]


@pytest.mark.parametrize("classes", [(0, 1), (False, True), ("no", "yes")])
@pytest.mark.parametrize("as_category", [False, True])
def test_the_likeliest_class_has_the_outcomes_type(classes, as_category):
    rows = simulated()
    chances = 1 / (1 + np.exp(-3 * rows[["mean_a", "mean_b"]]))
    table = chances.set_axis(["p_a", "p_b"], axis=1).assign(y=np.take(classes, 1 * (rows.y > 0)))
    given = table.astype({"y": "category"}) if as_category else table
    blend = hierstack.fit(given, "y", **QUICK).blend(table)
    np.testing.assert_allclose(blend.iloc[:, :2].sum(axis=1), 1)
    assert blend["class"].dtype == table.y.dtype
    assert (blend["class"] == table.y).mean() > 0.7


def test_names_may_hold_commas_and_other_scripts():
    names = {"y": "price, €", "mean_a": "mean_森, deep"}
    rows = simulated().rename(columns=names)
    fit = hierstack.fit(rows, "price, €", models=["森, deep", "b"], **QUICK)
    assert list(fit.weights(rows)) == ["森, deep", "b"]


@pytest.mark.parametrize("convert", [pd.DataFrame, pl.from_pandas])
def test_statsforecast_frames_are_read_as_they_are(convert):
    random = np.random.default_rng(1)
    days = pd.date_range(datetime.date(2024, 1, 1), periods=80)
    history = pd.concat(
        pd.DataFrame({"unique_id": f"s{k}", "ds": days, "y": 20 + k * (days.day_of_week > 4)})
        for k in range(6)
    )
    history["y"] += random.normal(size=len(history))
    forecaster = StatsForecast([Naive(), SeasonalNaive(7), HistoricAverage()], freq="D")
    past = forecaster.cross_validation(df=history, h=7, step_size=7, n_windows=5, level=[90])
    future = convert(forecaster.forecast(df=history, h=7, level=[90]))
    fit = hierstack.fit(convert(past), outcome="y", by="auto", **QUICK)
    blend = fit.blend(future)
    assert fit.models == ["Naive", "SeasonalNaive", "HistoricAverage"]
    assert blend["unique_id"].equals(future["unique_id"])
    assert blend["ds"].equals(future["ds"])
    assert 20 < blend["mean"].mean() < 22
