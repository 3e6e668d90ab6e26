"""Draws in and draws out. CI runs this module with ArviZ 0.x, and again with 1.x."""

import arviz as az
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import special, stats
from support import QUICK, TESTDATA

import hierstack

RANDOM = np.random.default_rng(1)
DATA = pd.DataFrame(
    {"id": [f"p{i}" for i in range(40)], "site": np.arange(40) % 8, "y": RANDOM.normal(size=40)},
    index=np.arange(100, 140),
)


def draws_of(scale):
    """Return the posterior of a normal model's mean, and its pointwise log likelihood."""
    mean = RANDOM.normal(DATA.y.mean(), scale / np.sqrt(40), (2, 400))
    return mean, stats.norm.logpdf(DATA.y.to_numpy(), mean[..., None], scale)


def inference_data(mean, log_likelihood, labels=DATA.id):
    groups = {
        "posterior": xr.Dataset({"mean": (("chain", "draw"), mean)}),
        "observed_data": xr.Dataset({"y": DATA.set_index("id").y[list(labels)].to_xarray()}),
        "log_likelihood": xr.Dataset(
            {"y": (("chain", "draw", "id"), log_likelihood)}, {"id": list(labels)}
        ),
    }
    is_old = az.__version__.startswith("0.")
    return az.InferenceData(**groups) if is_old else xr.DataTree.from_dict(groups)


A, B = draws_of(1), draws_of(1.5)


def pointwise(scores):
    return scores.elpd_i if hasattr(scores, "elpd_i") else scores.loo_i


def test_scores_agree_with_arviz_and_go_on_to_fit():
    models = {"a": inference_data(*A), "b": inference_data(*B)}
    table = hierstack.loo(models, data=DATA)
    pd.testing.assert_frame_equal(table[DATA.columns], DATA)
    for name, model in models.items():
        # ArviZ takes the length of the tail from another estimate of the draws' efficiency.
        expected = pointwise(az.loo(model, pointwise=True))
        np.testing.assert_allclose(table[f"lpd_{name}"], expected, atol=2e-3)
    assert hierstack.fit(table, **QUICK).models == ["a", "b"]


def test_arrays_and_reordered_labels_give_the_same_scores():
    backwards = inference_data(A[0], A[1][..., ::-1], DATA.id[::-1])
    table = hierstack.loo({"array": A[1], "backwards": backwards}, data=DATA)
    np.testing.assert_allclose(table.lpd_array, table.lpd_backwards)


def test_a_sorted_table_is_paired_by_label_or_else_refused():
    model, ordered = inference_data(*A), DATA.sort_values("y")
    expected = hierstack.loo({"a": model}, data=DATA).loc[ordered.index]
    pd.testing.assert_frame_equal(hierstack.loo({"a": model}, data=ordered), expected)
    with pytest.raises(ValueError, match="not in the order"):
        hierstack.loo({"a": model}, data=ordered.drop(columns="id"))


def test_finished_scores_keep_their_values_and_pareto_k():
    scores = az.loo(inference_data(*A), pointwise=True)
    pointwise(scores)[3], scores.pareto_k[3] = -7.0, 1.2
    with pytest.warns(hierstack.HierstackWarning, match="pareto-k"):
        table = hierstack.loo({"a": scores, "b": B[1]}, data=DATA)
    np.testing.assert_array_equal(table.lpd_a, pointwise(scores))
    np.testing.assert_allclose(table.pareto_k_a, scores.pareto_k, atol=1e-3)


def test_folds_score_each_row_by_the_fit_that_left_it_out():
    data = DATA.assign(fold=np.arange(40) % 2)
    table = hierstack.loo({"a": {0: A[1], 1: B[1]}}, data=data, folds="fold")
    first, second = (special.logsumexp(fit[1], (0, 1)) - np.log(800) for fit in (A, B))
    np.testing.assert_allclose(table.lpd_a, np.where(data.fold, second, first))


def test_files_are_read_by_the_engine():
    files = {"arsenic": "arsenic.nc", "distance": "distance.RData"}
    table = hierstack.loo({name: TESTDATA / "example" / file for name, file in files.items()})
    assert table[["lpd_arsenic", "lpd_distance"]].shape == (400, 2)


def test_what_cannot_be_scored_is_refused():
    model = inference_data(*A)
    with pytest.raises(ValueError, match="same observations"):
        hierstack.loo({"a": model}, data=DATA.head(30))
    with pytest.raises(ValueError, match="variable="):
        hierstack.loo({"a": model}, variable="z")
    with pytest.raises(ValueError, match="pointwise=True"):
        hierstack.loo({"a": az.loo(model, pointwise=False)})


def test_draws_are_labelled_and_average_to_the_weights(fit, new):
    draws = fit.to_arviz(new)
    weight = draws.posterior["weight"]
    assert weight.dims == ("chain", "draw", "row", "model")
    means = weight.sel(model="a").mean(("chain", "draw"))
    np.testing.assert_allclose(means, fit.weights(new).a, atol=1e-5)
    effect = draws.posterior["coef_1"].sel(model_vs_last="a").mean(("chain", "draw"))
    assert effect.sel(level_1="north") > effect.sel(level_1="south")
    assert list(draws.posterior["feature_2"].values) == ["x above median", "x below median"]
    assert len(az.summary(fit.to_arviz(), var_names=["coef_1"])) == 2
