"""A fit's draws as ArviZ's labelled arrays."""

from __future__ import annotations

import importlib
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

_SAMPLE_STATS = {
    "lp__": ("lp", float),
    "accept_stat__": ("acceptance_rate", float),
    "stepsize__": ("step_size", float),
    "treedepth__": ("tree_depth", int),
    "n_leapfrog__": ("n_steps", int),
    "divergent__": ("diverging", bool),
    "energy__": ("energy", float),
}

# What each index of a variable counts, as docs/reference/fit-directory.md lists them.
_AXES = {
    "mu": ("model",),
    "coef": ("element", "model"),
    "z": ("element", "model"),
    "lambda": ("element", "model"),
    "sigma": ("model",),
    "slab": ("model",),
    "amplitude": ("model",),
    "length_scale": ("model",),
    "cell_weight": ("model", "element"),
}


def posterior(
    summary: Mapping[str, Any],
    chains: int,
    draws: Mapping[str, NDArray[Any]],
    rows: list[int],
    weights: NDArray[Any],
) -> Any:
    """Return the columns of draws, and the weights as (row, model, draw), in ArviZ's container."""
    try:
        arviz, xarray = importlib.import_module("arviz"), importlib.import_module("xarray")
    except ImportError as error:
        raise ImportError("to_arviz needs ArviZ. Install the package arviz.") from error
    models = summary["models"]
    by_chain = {name: values.reshape(chains, -1) for name, values in draws.items()}
    weights = weights.reshape(len(rows), len(models), chains, -1).transpose(2, 3, 0, 1)
    sample = {"chain": range(chains), "draw": range(weights.shape[1])}
    variables = {}
    for name, values in _variables(by_chain).items():
        axes = sample | _labels(name, values.shape[2:], summary)
        variables[name] = xarray.DataArray(values, axes, list(axes))
    axes = {**sample, "row": rows, "model": models}
    variables["weight"] = xarray.DataArray(weights, axes, list(axes))
    stats = {
        name: xarray.DataArray(by_chain[column].astype(kind), sample, list(sample))
        for column, (name, kind) in _SAMPLE_STATS.items()
        if column in by_chain
    }
    terms = {f"term_{t}": e["term"] for t, e in enumerate(summary["encodings"], 1)}
    groups = {"posterior": xarray.Dataset(variables, attrs=terms)}
    if stats:
        groups["sample_stats"] = xarray.Dataset(stats)
    if arviz.__version__.startswith("0."):
        return arviz.InferenceData(**groups)
    return xarray.DataTree.from_dict(groups)


def _variables(columns: Mapping[str, NDArray[Any]]) -> dict[str, NDArray[Any]]:
    """Gather columns such as coef_1.3.2 into arrays of (chain, draw, ...)."""
    elements: dict[str, dict[tuple[int, ...], NDArray[Any]]] = defaultdict(dict)
    for column, values in columns.items():
        name, *indices = column.split(".")
        if not name.endswith("__") and name != "weight":
            elements[name][tuple(int(index) - 1 for index in indices)] = values
    variables = {}
    for name, found in elements.items():
        shape = [max(indices) + 1 for indices in zip(*found, strict=True)]
        array = np.empty((*next(iter(found.values())).shape, *shape))
        for position, values in found.items():
            np.moveaxis(array, (0, 1), (-2, -1))[position] = values
        variables[name] = array.reshape(array.shape[:2]) if name == "mu_0" else array
    return variables


def _labels(name: str, shape: tuple[int, ...], summary: Mapping[str, Any]) -> dict[str, Any]:
    """Return each dimension's name and labels."""
    stem, _, number = name.rpartition("_")
    stem, term = (stem, int(number)) if number.isdigit() else (name, 1)
    models = summary["models"]
    labels: dict[str, Any] = {}
    for axis, size in zip(_AXES.get(stem, ()), shape, strict=False):
        if axis == "element":
            kind, names = _elements(summary["encodings"][term - 1])
            labels[f"{kind}_{term}"] = names if len(names) == size else range(size)
        elif size == len(models):
            labels["model"] = models
        elif size == len(models) - 1 and not _is_shared(stem, term, summary):
            # Under reference coding the last model has no coefficients.
            labels["model_vs_last"] = models[:-1]
    extra = enumerate(shape[len(labels) :])
    return labels | {f"{name}_dim_{i}": range(size) for i, size in extra}


def _is_shared(stem: str, term: int, summary: Mapping[str, Any]) -> bool:
    return stem != "mu" and summary["encodings"][term - 1]["kind"] in ("own", "trees")


def _elements(encoding: Mapping[str, Any]) -> tuple[str, list[str]]:
    if encoding["kind"] == "cells":
        return "level", encoding["levels"]
    names = [
        f["input"] if f.get("part", "whole") == "whole" else f"{f['input']} {f['part']} median"
        for f in encoding.get("features", ())
    ]
    return ("feature" if names else "basis"), names
