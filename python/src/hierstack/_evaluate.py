"""Functions that judge ways of stacking, and return frames."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, TypeAlias

from hierstack import _engine, _frames
from hierstack._frames import Frame
from hierstack._options import Options, ReadingOptions, flags

if TYPE_CHECKING:
    from typing_extensions import Unpack

Formulas: TypeAlias = str | Sequence[str] | Mapping[str, str]


def compare(
    data: Frame,
    outcome: str | Sequence[str] | None = None,
    by: Formulas = (),
    *,
    test: Frame | None = None,
    folds: int | None = None,
    baselines: Sequence[str] | None = None,
    time: str | None = None,
    progress: bool | None = None,
    **options: Unpack[Options],
) -> Frame:
    """Score formulas, baselines and single models on held-out rows.

    Parameters
    ----------
    data, outcome, time, progress, **options
        As for :func:`fit`.
    by : str, list of str, or dict
        The formulas to compare. A dict gives them names.
    test : data frame, optional
        Train on all of ``data``, and score these rows.
    folds : int, optional
        Without ``test``, the number of folds. By default there are 10.
    baselines : list of str, optional
        Only these methods, beside complete pooling. By default all are scored.

    Returns
    -------
    data frame
        A row for each method, the best first, with the ``methods`` keys of ``compare --json``.
    """
    result = _engine.call(
        "command",
        progress,
        command="compare",
        data=_frames.encode(data),
        test=None if test is None else _frames.encode(test, "test"),
        flags=flags(
            options,
            Options,
            outcome=outcome,
            by=by,
            test=None if test is None else "test",
            folds=folds,
            baselines=baselines,
            time=time,
        ),
    )
    return _frames.from_records(result["methods"], _frames.library_of(data))


def backtest(
    data: Frame,
    outcome: str | Sequence[str] | None = None,
    by: Formulas = (),
    *,
    time: str,
    horizon: float,
    window: float | None = None,
    start: object = None,
    known_at: str | None = None,
    min_rows: int | None = None,
    baselines: Sequence[str] | None = None,
    periods: bool = False,
    progress: bool | None = None,
    **options: Unpack[Options],
) -> Frame:
    """Step through time, scoring each period with weights learned from its past.

    Parameters
    ----------
    data, outcome, by, baselines, progress, **options
        As for :func:`compare`.
    time : str
        Each row's date or number.
    horizon : float
        The length of a period, in days for dates.
    window : float, optional
        Train only on this much of the past.
    start : date or float, optional
        Score from here on. By default that is after one window or horizon.
    known_at : str, optional
        When each outcome became known. Until then its row does not train.
    min_rows : int, optional
        Leave out periods with fewer rows to train on. By default that is 10.
    periods : bool
        Give each period's scores, gains and weights in place of the totals.

    Returns
    -------
    data frame
        As from :func:`compare`, or with ``periods`` a row for each period and method.
    """
    result = _engine.call(
        "command",
        progress,
        command="backtest",
        data=_frames.encode(data),
        flags=flags(
            options,
            Options,
            outcome=outcome,
            by=by,
            time=time,
            horizon=horizon,
            window=window,
            start=start,
            known_at=known_at,
            min_rows=min_rows,
            baselines=baselines,
        ),
    )
    by_period = [
        {key: period[key] for key in ("origin", "training_rows", "rows")}
        | {"method": method, "elpd": period["elpd"][method], **figures}
        for period in result["periods"]
        for method, figures in period["methods"].items()
    ]
    rows = by_period if periods else result["methods"]
    return _frames.from_records(rows, _frames.library_of(data))


def explore(
    data: Frame,
    outcome: str | Sequence[str] | None = None,
    *,
    covariates: Sequence[str] | None = None,
    **options: Unpack[ReadingOptions],
) -> Frame:
    """Screen the inputs for those that tell which model is better.

    Parameters
    ----------
    data, outcome, **options
        As for :func:`fit`.
    covariates : list of str, optional
        Look at these columns only.

    Returns
    -------
    data frame
        A row for each input, with its ``term`` and ``p_value``. The terms that are ``suggested``,
        joined by ``+``, make a formula to start from.
    """
    result = _engine.call(
        "command",
        command="explore",
        data=_frames.encode(data),
        flags=flags(options, ReadingOptions, outcome=outcome, covariates=covariates),
    )
    return _frames.from_records(result["covariates"], _frames.library_of(data))
