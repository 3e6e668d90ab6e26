"""Held-out log densities of Bayesian models, from their draws or from ArviZ's finished scores."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from hierstack import _engine, _frames
from hierstack._frames import Frame
from hierstack._options import texts
from hierstack._protocol import given

_PREFIXES_OF_SCORES = ("lpd_", "pareto_k_", "pareto_k_limit_")
_TO_LOG_SCALE = {"log": 1.0, "negative_log": -1.0, "deviance": -0.5}


def loo(
    models: Mapping[str, Any],
    data: Frame | None = None,
    *,
    variable: str | Mapping[str, str] | None = None,
    key: str | Sequence[str] | None = None,
    group: str | None = None,
    folds: str | None = None,
    holdout: bool = False,
    progress: bool | None = None,
) -> Frame:
    """Score models by PSIS-LOO, and give the table that :func:`fit` takes.

    Parameters
    ----------
    models : dict
        For each model's name, one of these:

        - an ``InferenceData`` or ``DataTree`` with a ``log_likelihood`` group, or its arrays;
        - a NumPy array of log likelihoods, as (chain, draw, observation) or (draw, observation);
        - a pointwise ``ELPDData``, whose scores and Pareto k are kept, so that moment matching
          and ``reloo`` carry over;
        - a vector of held-out log densities;
        - the path of a file of draws, or a list of paths, in any format of ``hierstack loo``.
    data : data frame, optional
        The inputs, with a row for each observation. Rows are paired by the observations' labels,
        or else by position, and checked against any ``observed_data``.
    variable : str or dict, optional
        Which log likelihood to score if there are several, for all models or for each.
    key : str or list of str, optional
        The column of ``data`` that holds the observations' labels, to pair rows by them.
    group : str, optional
        Leave out whole groups, named by this column of ``data``.
    folds : str, optional
        The column of ``data`` that names each row's fold. Each model is then a dict from a fold to
        the draws of the fit that left it out.
    holdout : bool
        The draws are of test data that the models never saw, so leave nothing out.
    progress : bool, optional
        Whether long work shows a bar.

    Returns
    -------
    data frame
        ``data``, with ``lpd_NAME`` and ``pareto_k_NAME`` for each model.
    """
    if not isinstance(models, Mapping) or not models:
        raise TypeError("models must be a dict from each model's name to its draws.")
    variables = variable if isinstance(variable, Mapping) else dict.fromkeys(models, variable)
    result = _engine.call(
        "loo",
        progress,
        models=[
            given({"name": str(name), "fold": _frames.text(fold)} | _encode(name, fit, chosen))
            for name, model in models.items()
            for chosen in [variables.get(name)]
            for fold, fit in (_by_fold(name, model) if folds else [(None, model)])
        ],
        data=None if data is None else _frames.encode(data),
        key=None if key is None else texts(key),
        group=group,
        folds=folds,
        holdout=holdout,
    )
    scores = {prefix + str(name) for name in models for prefix in _PREFIXES_OF_SCORES}
    return _frames.answer(data, result | {"keys": result["columns"].keys() - scores})


def _by_fold(name: str, model: Any) -> Iterable[tuple[Any, Any]]:
    if not isinstance(model, dict):
        raise ValueError(f"With folds, the model '{name}' must be a dict from each fold to draws.")
    return model.items()


def _encode(name: str, model: Any, variable: str | None) -> dict[str, Any]:
    paths = [model] if isinstance(model, str | os.PathLike) else model
    if isinstance(paths, list | tuple) and all(isinstance(p, str | os.PathLike) for p in paths):
        return {"files": [os.path.abspath(path) for path in paths], "variable": variable}
    if type(model).__name__.startswith("ELPDData"):
        return _finished(name, model)
    values = _log_likelihood(name, model, variable)
    labels = None
    if hasattr(values, "dims"):
        sample = [dim for dim in ("chain", "draw", "sample") if dim in values.dims]
        values = values.transpose(*sample, ...)
        labels = _labels(values, values.dims[len(sample) :])
        leading = len(sample)
    else:
        leading = min(np.ndim(values) - 1, 2)
    try:
        array = np.asarray(values, float)
    except (TypeError, ValueError):
        array = np.empty(0)
    if not array.size or not array.ndim:
        raise ValueError(
            f"The model '{name}' is a {type(model).__name__} with no log likelihoods in it. Pass"
            " ArviZ's object, or an array of (chain, draw, observation)."
        )
    if not leading:
        return {"elpd": array, "labels": labels}
    return {
        "log_likelihood": array,
        "chains": array.shape[0] if leading == 2 else 1,
        "draws": int(np.prod(array.shape[:leading])),
        "labels": labels,
    } | _observed(model, values)


def _observed(model: Any, log_likelihood: Any) -> dict[str, Any]:
    """Return the outcome that ArviZ keeps beside the draws, by which a sorted table is noticed."""
    name = getattr(log_likelihood, "name", None)
    if not hasattr(model, "observed_data") or name not in model.observed_data:
        return {}
    seen = model.observed_data[name]
    is_alike = seen.shape == log_likelihood.shape[-seen.ndim :] and seen.dtype.kind in "biuf"
    return {"outcome": name, "observed": np.asarray(seen, float)} if is_alike else {}


def _log_likelihood(name: str, model: Any, variable: str | None) -> Any:
    """Return the array that one of ArviZ's containers holds, and anything else as it is."""
    if hasattr(model, "groups") and (not hasattr(model, "children") or model.children):
        if "log_likelihood" not in model:
            raise ValueError(
                f"The model '{name}' has no log_likelihood group. In PyMC, add it with"
                " pm.compute_log_likelihood(idata)."
            )
        model = model["log_likelihood"]
    if not isinstance(model, Mapping):
        return model
    known = list(model)
    if variable in known or (variable is None and len(known) == 1):
        return model[variable or known[0]]
    raise ValueError(f"The model '{name}' has the variables {known}. Choose one with variable=.")


def _finished(name: str, scores: Any) -> dict[str, Any]:
    found = (getattr(scores, field, None) for field in ("elpd_i", "loo_i", "waic_i"))
    pointwise = next((values for values in found if values is not None), None)
    if pointwise is None:
        raise ValueError(f"The model '{name}' has only totals. Compute them with pointwise=True.")
    pareto_k = getattr(scores, "pareto_k", None)
    return {
        "elpd": np.asarray(pointwise, float) * _TO_LOG_SCALE[scores.scale],
        "pareto_k": None if pareto_k is None else np.asarray(pareto_k, float),
        "draws": int(scores.n_samples),
        "labels": _labels(pointwise, getattr(pointwise, "dims", ())),
    }


def _labels(values: Any, dims: Sequence[str]) -> list[str] | None:
    """Return each observation's coordinates, with the last dimension changing fastest."""
    if not dims:
        return None
    axes = [[_frames.text(label) for label in values.get_index(dim)] for dim in dims]
    return [",".join(labels) for labels in itertools.product(*axes)]
