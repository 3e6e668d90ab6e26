"""Learned weights: how to make, use, save and load them."""

from __future__ import annotations

import html
import json
import os
import uuid
import weakref
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from hierstack import _arviz, _engine, _frames
from hierstack._errors import HierstackWarning, as_warning
from hierstack._frames import Frame
from hierstack._options import MissingModels, Options, flags
from hierstack._protocol import doubles
from hierstack._results import Report, Verdict

if TYPE_CHECKING:
    from typing_extensions import Unpack

_FILES_OF_A_FIT = ("fit.json", "draws-*.csv", "loo.csv", "training.csv.gz")


def fit(
    data: Frame,
    outcome: str | Sequence[str] | None = None,
    by: str | None = None,
    *,
    method: str | None = None,
    dirichlet: float | None = None,
    prior_only: bool = False,
    time: str | None = None,
    progress: bool | None = None,
    **options: Unpack[Options],
) -> Fit:
    """Learn where each model is good, as the command ``hierstack fit`` does.

    Parameters
    ----------
    data : data frame
        Each model's held-out predictions (``mean_NAME``, ``p_NAME``, a Nixtla frame, ...) or log
        densities (``lpd_NAME``), beside the inputs.
    outcome : str or list of str, optional
        The column that the predictions are scored against. Any further ones are only kept out of
        the inputs.
    by : str, optional
        How the weights vary: ``"auto"``, or a formula such as ``"cells(region) + relu(age)"``.
        By default they do not.
    method : str, optional
        ``"hierarchical"``, or a baseline such as ``"complete-pooling"``.
    dirichlet : float, optional
        For complete pooling: above 1, pulls the weights towards equality.
    prior_only : bool
        Sample the prior, to see what weights it allows.
    time : str, optional
        Each row's date or time, for ``recency``.
    progress : bool, optional
        Whether long work shows a bar. By default it does in terminals and notebooks.

    Other Parameters
    ----------------
    models : list of str
        The models' names, if the columns do not make them plain.
    group : str
        The site, series or subject that rows share, to judge the fit on new ones.
    missing_models : {"renormalise", "drop"}
        Where a model has no prediction, share the weight among the others, or drop the row.
    family, positive, counts, lower
        What the predictions describe: a family such as ``"poisson"`` (or a dict of them by model),
        the class of ``p_NAME``, whether the outcome is a count, and its least value.
    metric : str
        The loss that the verdict is about, such as ``"rmse"``, ``"crps"`` or ``"log-loss"``.
    calibrate : bool
        Whether to correct the blend's bias and width. It is on with ``by="auto"``.
    series, origin, target_date : str
        A forecast panel's columns, if they lack the usual names such as Nixtla's ``unique_id``,
        ``cutoff`` and ``ds``. A panel is judged on later dates than it learned from.
    row_weights : str
        A column that says how much each row counts.
    recency : float
        Count recent rows more: the first has this weight, and the last one more.
    coding : {"reference", "symmetric"}
        ``"symmetric"`` makes the order of the models irrelevant.
    engine : {"auto", "cmdstan", "jvm"}
        What samples the posterior.
    seed, chains, warmup, draws, adapt_delta, max_depth
        The sampler's settings.

    Returns
    -------
    Fit

    Raises
    ------
    ValueError
        If the data or an argument is wrong. Messages count rows from 1.
    """
    arguments = {
        "data": _frames.encode(data),
        "flags": flags(
            options,
            Options,
            outcome=outcome,
            by=by,
            method=method,
            dirichlet=dirichlet,
            prior_only=prior_only or None,
            time=time,
        ),
    }
    result = Fit({}, _frames.library_of(data))

    def learn(engine: _engine.Engine) -> None:
        folder = engine.folder / result._handle
        engine.call("command", progress, command="fit", fit=folder, **arguments)
        result._files = _read_files(folder)
        engine.open_fits.add(result._handle)

    _engine.run(learn)
    return result


def load(path: str | os.PathLike[str]) -> Fit:
    """Open a folder that :meth:`Fit.save` or ``hierstack fit --out`` wrote.

    The fit is read into memory, so the folder may then be moved or deleted.
    """
    folder = Path(path).expanduser()
    if not (folder / "fit.json").is_file():
        why = "it has no fit.json" if folder.exists() else "it does not exist"
        raise ValueError(f"{folder} is not a saved fit: {why}.")
    result = Fit(_read_files(folder), _frames.library_of(None))
    try:
        _engine.run(result._open)
    except ValueError as error:
        raise ValueError(f"{folder}: {error}") from None
    return result


def _read_files(folder: Path) -> dict[str, bytes]:
    return {f.name: f.read_bytes() for pattern in _FILES_OF_A_FIT for f in folder.glob(pattern)}


def _choice(missing_models: MissingModels | None) -> str | None:
    if missing_models not in (None, "renormalise", "drop"):
        raise ValueError(f'missing_models must be "renormalise" or "drop", not {missing_models!r}.')
    return missing_models and missing_models.upper()


class Fit:
    """Learned weights, and the blend that they give. Get one from :func:`fit` or :func:`load`.

    It can be pickled, shared between threads, and used after a fork. Displaying it shows the
    summary that the command line prints.
    """

    __module__ = "hierstack"

    def __init__(self, files: Mapping[str, bytes], library: str) -> None:
        self._files = files
        self._library = library
        self._handle = uuid.uuid4().hex
        weakref.finalize(self, _engine.release, self._handle)

    def blend(
        self,
        data: Frame,
        quantiles: Sequence[float] | None = None,
        *,
        mixture: bool = False,
        missing_models: MissingModels | None = None,
        progress: bool | None = None,
    ) -> Frame:
        """Give the final prediction for new rows.

        Parameters
        ----------
        data : data frame
            The inputs and the models' predictions, named as in training.
        quantiles : list of float, optional
            By default 0.05, 0.5 and 0.95.
        mixture : bool
            Give the plain mixture, without its calibration.
        missing_models : {"renormalise", "drop"}, optional
            What to do where a model has no prediction.
        progress : bool, optional
            Whether long work shows a bar.

        Returns
        -------
        data frame
            Of the same kind and index as ``data``: ``mean``, ``sd``, ``q05``, ``q50`` and ``q95``,
            or ``p_CLASS`` for each class and the likeliest ``class``. A forecast panel keeps its
            series and date columns. A long table gives one row for each observation.
        """
        result = self._call(
            "blend",
            progress,
            data=_frames.encode(data),
            quantiles=None if quantiles is None else np.array(quantiles, float, ndmin=1),
            mixture=mixture,
            missing_models=_choice(missing_models),
        )
        return _frames.answer(data, result)

    def weights(
        self,
        data: Frame,
        quantile: float | None = None,
        *,
        missing_models: Literal["renormalise"] | None = None,
    ) -> Frame:
        """Give each model's weight in each row.

        Parameters
        ----------
        data : data frame
            The inputs, and with ``by="auto"`` the models' predictions.
        quantile : float, optional
            Give this posterior quantile of each weight in place of its mean.
        missing_models : "renormalise", optional
            Where a model has no prediction, share its weight among the others.

        Returns
        -------
        data frame
            Of the same kind and index as ``data``, with a column for each model.
        """
        result = self._call(
            "weights",
            data=_frames.encode(data),
            quantile=None if quantile is None else np.array([quantile], float),
            missing_models=_choice(missing_models),
        )
        return _frames.answer(data, result)

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The choices and the figures, under the keys of ``fit.json``."""
        saved: dict[str, Any] = json.loads(self._files["fit.json"])
        # The first format did not save the verdict.
        return saved if "verdict" in saved else {**saved, **self._call("summary")}

    @property
    def models(self) -> list[str]:
        """The models' names."""
        return list(self.summary["models"])

    @property
    def leaderboard(self) -> Frame | None:
        """Held-out losses of the blend, its rivals and each model; None without predictions."""
        rows = self.summary.get("leaderboard")
        return _frames.from_records(rows, self._library) if rows else None

    @property
    def verdict(self) -> Verdict:
        """Whether the blend tops the leaderboard, or with no leaderboard ``weights_verdict``."""
        return self._verdict("blend_verdict" if self.summary.get("blend_verdict") else "verdict")

    @property
    def weights_verdict(self) -> Verdict:
        """Whether weights that vary beat constant ones, by their log score."""
        return self._verdict("verdict")

    @property
    def warnings(self) -> list[HierstackWarning]:
        """The warnings that fitting gave."""
        return [as_warning(doubt) for doubt in self.summary["typed_warnings"]]

    def report(self) -> Report:
        """Make the page of figures, which a notebook shows and ``Report.save`` writes."""
        return Report(self._call("report"))

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write the command line's folder, with the report. ``force`` replaces an earlier fit."""
        self._call("save", path=os.path.abspath(os.path.expanduser(path)), force=force)

    def to_arviz(self, data: Frame | None = None) -> Any:
        """Give the posterior draws to ArviZ, labelled by model, level and feature.

        Parameters
        ----------
        data : data frame, optional
            The rows whose weights are drawn. By default they are the training rows, evenly thinned
            if they would take over 100 MB.

        Returns
        -------
        arviz.InferenceData or xarray.DataTree
            Whichever the installed ArviZ uses. ``weight`` has the dimensions chain, draw, row and
            model, where ``row`` is the position from 0. ``coef_T`` belongs to the formula's T-th
            term.
        """
        result = self._call("draws", data=None if data is None else _frames.encode(data))
        draws, weights = _frames.decode(result["draws"]), doubles(result["weights"])
        return _arviz.posterior(self.summary, result["chains"], draws, result["rows"], weights)

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self._text)}</pre>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Fit, (self._files, self._library)

    @cached_property
    def _text(self) -> str:
        if "training.csv.gz" not in self._files:
            return "<hierstack.Fit without its training rows>"
        return str(self._call("describe"))

    def _verdict(self, key: str) -> Verdict:
        saved = self.summary[key]
        return Verdict(saved["answer"], saved["code"], saved["reason"], saved["comparisons"])

    def _open(self, engine: _engine.Engine) -> None:
        with engine.opening:
            if self._handle not in engine.open_fits:
                folder = engine.folder / self._handle
                folder.mkdir(parents=True, exist_ok=True)
                for name, content in self._files.items():
                    (folder / name).write_bytes(content)
                engine.call("open", fit=folder)
                engine.open_fits.add(self._handle)

    def _call(self, operation: str, progress: bool | None = None, /, **arguments: Any) -> Any:
        def work(engine: _engine.Engine) -> Any:
            if self._handle not in engine.open_fits:
                self._open(engine)
            return engine.call(operation, progress, fit=engine.folder / self._handle, **arguments)

        return _engine.run(work)
