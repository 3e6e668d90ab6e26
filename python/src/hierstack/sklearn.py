"""Stacking estimators for scikit-learn, which replace its own by a change of import."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

import narwhals.stable.v2 as nw
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse, special
from sklearn import get_config
from sklearn.base import (
    BaseEstimator,
    ClassifierMixin,
    RegressorMixin,
    TransformerMixin,
    clone,
    is_classifier,
    is_regressor,
)
from sklearn.model_selection import GroupKFold, StratifiedGroupKFold, check_cv
from sklearn.pipeline import Pipeline
from sklearn.utils import (
    Bunch,
    _safe_indexing,
    check_array,
    check_random_state,
    get_tags,
    indexable,
)
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.parallel import Parallel, delayed
from sklearn.utils.validation import (
    _check_feature_names_in,
    check_is_fitted,
    column_or_1d,
    validate_data,
)

import hierstack
from hierstack._errors import warn

if TYPE_CHECKING:
    from typing_extensions import Self

__all__ = ["StackingClassifier", "StackingRegressor"]

_Predictor: TypeAlias = Callable[[Any, Any], NDArray[Any]]
"""Gives a model's predictions for X: one column of means, or a column for each class."""

_Outcome: TypeAlias = tuple[NDArray[Any], dict[str, Any]]
"""The outcome's column, and the options that keep the engine from guessing what it holds."""

_OUTCOME, _WEIGHT, _GROUP = "y", "sample_weight", "groups"
_ROUNDING = 1e-9

_PARAMETERS = """
    Parameters
    ----------
    estimators : list of (str, estimator)
        The models to stack. One that is set to ``"drop"`` is left out.
    final_estimator : None
        Hierarchical stacking takes its place. Any other value gives a warning.
    cv : int, splitter, iterable of splits, or "prefit", default=None
        How held-out predictions are made: by default in 5 folds, which keep any ``groups`` whole.
        Rows that no split tests do not train the weights, and a row that several test counts
        once, with the mean of its predictions. With ``"prefit"`` the models are used as they are,
        so ``fit`` must get rows that they have not seen.
    n_jobs : int, default=None
        How many models are fitted at once.
    passthrough : bool, default=True
        Whether the weights may depend on the columns of X, and not only on the predictions.
        Sparse matrices and lists of documents never pass through.
    verbose : int, default=0
        Above 0, progress is shown.
    by : str, default="auto"
        How the weights vary, as for :func:`hierstack.fit`. An array's columns are x0, x1 and so on.
    random_state : int or RandomState, default=None
        The sampler's seed. None is the engine's fixed default, so results repeat.
    options : dict, default=None
        Further arguments of :func:`hierstack.fit`, such as ``{{"metric": "rmse"}}``.{own}

    Attributes
    ----------
    estimators_ : list of estimators
        The models that were not dropped, fitted on all rows.
    named_estimators_ : Bunch
        The same by name.
    stack_ : hierstack.Fit
        The learned weights, with their ``leaderboard``, ``verdict`` and ``report()``.
    """

_STACK_METHOD = """
    stack_method : {"auto", "predict_proba", "decision_function", "predict"}, default="auto"
        What gives each model's probabilities: by default the first of these that it has. Decision
        functions go through the softmax."""


class _Stacking(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Makes held-out predictions with scikit-learn, and leaves the rest to the engine."""

    def __init__(
        self,
        estimators: Sequence[tuple[str, Any]],
        final_estimator: Any = None,
        *,
        cv: Any = None,
        n_jobs: int | None = None,
        passthrough: bool = True,
        verbose: int = 0,
        by: str = "auto",
        random_state: Any = None,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        self.estimators = estimators
        self.final_estimator = final_estimator
        self.cv = cv
        self.n_jobs = n_jobs
        self.passthrough = passthrough
        self.verbose = verbose
        self.by = by
        self.random_state = random_state
        self.options = options

    def fit(
        self,
        X: Any,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        groups: ArrayLike | None = None,
    ) -> Self:
        """Fit the models, and learn their weights from held-out predictions.

        Parameters
        ----------
        X : array, sparse matrix or data frame
            Whatever the models take.
        y : array of shape (n_samples,)
            The outcomes.
        sample_weight : array of shape (n_samples,), optional
            How much each row counts, for the models and for their weights.
        groups : array of shape (n_samples,), optional
            The site or subject of each row. The splitter gets them, and the fit is judged on groups
            that it has not seen.

        Returns
        -------
        self
        """
        models = self._checked_models()
        validate_data(self, X, y, skip_check_array=True)
        X, outcome, groups = indexable(_rows_of(X), self._encode_outcome(y), groups)
        weight = None if sample_weight is None else _checked_weight(sample_weight, len(outcome))
        rows, predictions = self._fit_models(list(models.values()), X, outcome, weight, groups)
        fitted = dict(zip(models, self.estimators_, strict=True))
        self.named_estimators_ = Bunch(**{n: fitted.get(n, "drop") for n, _ in self.estimators})
        # The engine needs two models. Beside a copy of itself, a single one is only calibrated.
        self._names = list(models) if len(models) > 1 else [*models, f"{next(iter(models))}-copy"]
        self._input_names = self._name_inputs(X)
        observed, options = self._describe_outcome(outcome[rows], predictions)
        options |= {"models": self._names, "progress": self.verbose > 0}
        table = self._table(_safe_indexing(X, rows), predictions) | {_OUTCOME: observed}
        if weight is not None:
            table[_WEIGHT], options["row_weights"] = weight[rows], _WEIGHT
        if groups is not None:
            table[_GROUP], options["group"] = np.asarray(groups)[rows], _GROUP
        if self.random_state is not None:
            options["seed"] = _seed(self.random_state)
        self.stack_ = hierstack.fit(table, _OUTCOME, self.by, **options | dict(self.options or {}))
        return self

    def weights(self, X: Any) -> NDArray[np.float64]:
        """Return each model's weight in each row, as (n_samples, len(estimators_))."""
        table = self._new_table(X)
        weights = np.column_stack(list(self.stack_.weights(table).values()))
        return weights if len(self.estimators_) > 1 else np.ones((len(weights), 1))

    def transform(self, X: Any) -> NDArray[np.float64]:
        """Return the models' own predictions side by side, as scikit-learn's classes do."""
        return np.hstack(self._predict_each(X))

    def get_feature_names_out(self, input_features: ArrayLike | None = None) -> NDArray[Any]:
        """Return the names of ``transform``'s columns, which are scikit-learn's."""
        check_is_fitted(self)
        _check_feature_names_in(self, input_features, generate_names=False)
        classes = len(getattr(self, "classes_", ()))
        endings = [str(k) for k in range(classes)] if classes > 2 else [""]
        start, names = type(self).__name__.lower(), self._names[: len(self.estimators_)]
        return np.array([f"{start}_{name}{end}" for name in names for end in endings], object)

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Return the parameters, and with ``deep`` each model and its own by name."""
        params: dict[str, Any] = super().get_params(deep)
        for name, model in self._pairs() if deep else ():
            params[name] = model
            if hasattr(model, "get_params"):
                params |= {f"{name}__{key}": value for key, value in model.get_params().items()}
        return params

    def set_params(self, **params: Any) -> Self:
        """Set parameters. A model's name replaces that model, and NAME__KEY sets its parameter."""
        self.estimators = params.pop("estimators", self.estimators)
        if any(name in params for name, _ in self._pairs()):
            self.estimators = [(name, params.pop(name, model)) for name, model in self._pairs()]
        super().set_params(**params)
        return self

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "stack_")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        inputs = [get_tags(m).input_tags for _, m in self._pairs() if isinstance(m, BaseEstimator)]
        tags.input_tags.allow_nan = all(each.allow_nan for each in inputs)
        tags.input_tags.sparse = all(each.sparse for each in inputs)
        tags.transformer_tags.preserves_dtype = []
        return tags

    def _encode_outcome(self, y: ArrayLike) -> NDArray[Any]:
        raise NotImplementedError

    def _describe_outcome(self, y: NDArray[Any], predictions: list[NDArray[Any]]) -> _Outcome:
        raise NotImplementedError

    def _columns(self, name: str, prediction: NDArray[Any]) -> dict[str, NDArray[Any]]:
        raise NotImplementedError

    def _pairs(self) -> list[tuple[str, Any]]:
        """Parameters are checked only by fit, so before it the models may be anything at all."""
        try:
            return [(name, model) for name, model in self.estimators]
        except (TypeError, ValueError):
            return []

    def _checked_models(self) -> dict[str, Any]:
        names = [name for name, _ in self._pairs()]
        for name in names:
            if names.count(name) > 1 or "__" in name or name in self.get_params(deep=False):
                raise ValueError(
                    f"The estimator's name '{name}' must be unique, contain no '__', and differ"
                    " from the parameters' names."
                )
        models = {name: model for name, model in self._pairs() if model != "drop"}
        if not models:
            raise ValueError("estimators must be a list of (name, estimator), not all dropped.")
        kind, suits = ("classifier", is_classifier)
        if is_regressor(self):
            kind, suits = ("regressor", is_regressor)
        for name, model in models.items():
            if not suits(model):
                raise ValueError(f"The estimator '{name}' should be a {kind}.")
        if self.final_estimator is not None:
            warn(UserWarning("final_estimator is not used: hierarchical stacking replaces it."))
        return models

    def _fit_models(
        self, models: list[Any], X: Any, y: NDArray[Any], weight: NDArray[Any] | None, groups: Any
    ) -> tuple[NDArray[np.intp], list[NDArray[Any]]]:
        """Set estimators_, and return the rows that were held out with their predictions."""
        counts = np.ones(len(y)) if weight is None else weight
        if isinstance(self.cv, str) and self.cv == "prefit":
            for model in models:
                check_is_fitted(model)
            self.estimators_ = models
            rows = np.flatnonzero(counts)
            return rows, [self._predictor()(model, X)[rows] for model in models]
        parallel = Parallel(n_jobs=self.n_jobs, verbose=self.verbose)
        self.estimators_ = parallel(delayed(_fitted)(model, X, y, weight) for model in models)
        splits = list(self._splitter(y, groups).split(X, y, groups))
        folds = parallel(
            delayed(_held_out)(model, X, y, weight, train, test, self._predictor())
            for model in models
            for train, test in splits
        )
        tested = np.concatenate([np.arange(len(y))[test] for _, test in splits])
        times = np.bincount(tested, minlength=len(y))
        rows = np.flatnonzero(times * counts)
        means = []
        for first in range(0, len(folds), len(splits)):
            total = np.zeros((len(y), folds[first].shape[1]))
            np.add.at(total, tested, np.vstack(folds[first : first + len(splits)]))
            means.append(total[rows] / times[rows, None])
        return rows, means

    def _splitter(self, y: NDArray[Any], groups: Any) -> Any:
        if groups is not None and (self.cv is None or isinstance(self.cv, numbers.Integral)):
            return (StratifiedGroupKFold if is_classifier(self) else GroupKFold)(self.cv or 5)
        return check_cv(self.cv, y, classifier=is_classifier(self))

    def _predictor(self) -> _Predictor:
        return _means

    def _predict_each(self, X: Any) -> list[NDArray[Any]]:
        check_is_fitted(self)
        predictions = [self._predictor()(model, X) for model in self.estimators_]
        validate_data(self, X, reset=False, skip_check_array=True)
        return predictions

    def _name_inputs(self, X: Any) -> list[str]:
        """Name the columns that pass through, so that none is mistaken for one of ours."""
        names = list(_inputs(X)) if self.passthrough else []
        return [f"input {j}" if _is_reserved(n, self._names) else n for j, n in enumerate(names)]

    def _table(self, X: Any, predictions: list[NDArray[Any]]) -> dict[str, Any]:
        inputs = _inputs(X).values() if self._input_names else ()
        table = dict(zip(self._input_names, inputs, strict=True))
        for name, prediction in zip(self._names, predictions * 2, strict=False):
            table |= self._columns(name, prediction)
        return table

    def _new_table(self, X: Any) -> dict[str, Any]:
        return self._table(X, self._predict_each(X))

    def _blend(self, X: Any, quantiles: Iterable[float]) -> list[NDArray[Any]]:
        table = self._new_table(X)
        return list(self.stack_.blend(table, list(quantiles), progress=False).values())


class StackingRegressor(RegressorMixin, _Stacking):  # type: ignore[misc]
    """Blend regressors by weights that vary with the inputs, with intervals."""

    __doc__ = f"{__doc__}\n{_PARAMETERS.format(own='')}"

    def predict(self, X: Any) -> NDArray[np.float64]:
        """Return the blend's mean for each row."""
        return self._blend(X, [0.5])[0]

    def predict_interval(self, X: Any, level: float = 0.9) -> NDArray[np.float64]:
        """Return the ends of each row's central interval of this probability, as (n_samples, 2)."""
        if not 0 < level < 1:
            raise ValueError(f"level must lie between 0 and 1, such as 0.9, but is {level}.")
        ends = [round(0.5 - level / 2, 15), round(0.5 + level / 2, 15)]
        return np.column_stack(self._blend(X, ends)[-2:])

    def _encode_outcome(self, y: ArrayLike) -> NDArray[Any]:
        column = column_or_1d(y, warn=True)
        return np.asarray(check_array(column, ensure_2d=False, input_name="y"), float)

    def _columns(self, name: str, prediction: NDArray[Any]) -> dict[str, NDArray[Any]]:
        columns = {f"mean_{name}": prediction[:, 0]}
        if name in self._exact_spreads:
            columns[f"sd_{name}"] = np.full(len(prediction), self._exact_spreads[name])
        return columns

    def _describe_outcome(self, y: NDArray[Any], predictions: list[NDArray[Any]]) -> _Outcome:
        # The engine refuses a model with no errors, as one that must have seen its rows. Ours have
        # not, unless they came fitted, so such a model is given the spread that it cannot teach.
        rounding = _ROUNDING * (float(np.abs(y).max()) or 1.0)
        errors = [np.abs(prediction[:, 0] - y) for prediction in predictions * 2]
        self._exact_spreads = {
            name: max(float(np.sqrt(np.mean(error**2))), rounding)
            for name, error in zip(self._names, errors, strict=False)
            if np.count_nonzero(error > rounding) < 2 and not isinstance(self.cv, str)
        }
        # Otherwise an outcome of zeros and ones would be read as two classes.
        return y, {"family": "normal"} if np.isin(y, (0, 1)).all() else {}


class StackingClassifier(ClassifierMixin, _Stacking):  # type: ignore[misc]
    """Blend classifiers by weights that vary with the inputs, and calibrate the result."""

    __doc__ = f"""{__doc__}\n{_PARAMETERS.format(own=_STACK_METHOD)}classes_ : array
        The classes, in the order of ``predict_proba``'s columns.
    """

    def __init__(
        self,
        estimators: Sequence[tuple[str, Any]],
        final_estimator: Any = None,
        *,
        cv: Any = None,
        stack_method: str = "auto",
        n_jobs: int | None = None,
        passthrough: bool = True,
        verbose: int = 0,
        by: str = "auto",
        random_state: Any = None,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(
            estimators,
            final_estimator,
            cv=cv,
            n_jobs=n_jobs,
            passthrough=passthrough,
            verbose=verbose,
            by=by,
            random_state=random_state,
            options=options,
        )
        self.stack_method = stack_method

    def predict_proba(self, X: Any) -> NDArray[np.float64]:
        """Return the blend's probabilities, as (n_samples, n_classes)."""
        table = self._new_table(X)
        blend = self.stack_.blend(table, progress=False)
        return np.column_stack([blend[f"p_class{k}"] for k in range(len(self.classes_))])

    def predict(self, X: Any) -> NDArray[Any]:
        """Return the likeliest class for each row."""
        likeliest = self.predict_proba(X).argmax(axis=1)
        return np.asarray(self.classes_[likeliest])

    def transform(self, X: Any) -> NDArray[np.float64]:
        """Return the models' own probabilities side by side; of two classes, the second's."""
        return np.hstack([p[:, 1:] if p.shape[1] == 2 else p for p in self._predict_each(X)])

    def _encode_outcome(self, y: ArrayLike) -> NDArray[Any]:
        labels = column_or_1d(y, warn=True)
        check_classification_targets(labels)
        self._is_prefit = isinstance(self.cv, str)
        # A model that is already fitted may know classes that these rows lack.
        known = [getattr(model, "classes_", labels) for _, model in self._pairs()]
        self.classes_ = np.unique(np.concatenate([labels, *known]) if self._is_prefit else labels)
        if len(self.classes_) < 2:
            raise ValueError("y has only one class, and a classifier needs two or more.")
        return np.asarray(np.searchsorted(self.classes_, labels))

    def _predictor(self) -> _Predictor:
        known = self.classes_ if self._is_prefit else np.arange(len(self.classes_))
        return partial(_probabilities, classes=known, method=self.stack_method)

    def _columns(self, name: str, prediction: NDArray[Any]) -> dict[str, NDArray[Any]]:
        return {f"p_{name}_class{k}": column for k, column in enumerate(prediction.T)}

    def _describe_outcome(self, y: NDArray[Any], predictions: list[NDArray[Any]]) -> _Outcome:
        if len(np.unique(y)) < 2:
            raise ValueError("The held-out rows that have any weight are all of one class.")
        # With bare numbers, p_tree_1 could be of the model tree_1 as well as of tree.
        return np.char.add("class", y.astype(str)), {}


def _fitted(model: Any, X: Any, y: NDArray[Any], weight: NDArray[Any] | None) -> Any:
    model = clone(model)
    if weight is None:
        return model.fit(X, y)
    # Without metadata routing, a pipeline must be told which of its steps takes the weights.
    is_plain = not isinstance(model, Pipeline) or get_config()["enable_metadata_routing"]
    step = "" if is_plain else f"{model.steps[-1][0]}__"
    return model.fit(X, y, **{f"{step}sample_weight": weight})


def _held_out(
    model: Any,
    X: Any,
    y: NDArray[Any],
    weight: NDArray[Any] | None,
    train: NDArray[Any],
    test: NDArray[Any],
    predict: _Predictor,
) -> NDArray[Any]:
    part = None if weight is None else weight[train]
    fitted = _fitted(model, _safe_indexing(X, train), y[train], part)
    return predict(fitted, _safe_indexing(X, test))


def _means(model: Any, X: Any) -> NDArray[Any]:
    return np.asarray(model.predict(X), float).reshape(-1, 1)


def _probabilities(model: Any, X: Any, *, classes: NDArray[Any], method: str) -> NDArray[Any]:
    methods = [m for m in ("predict_proba", "decision_function", "predict") if hasattr(model, m)]
    if method not in ("auto", *methods):
        raise ValueError(f"stack_method is '{method}', but {type(model).__name__} has {methods}.")
    method = methods[0] if method == "auto" else method
    own = np.asarray(getattr(model, method)(X))
    if method == "decision_function":
        own = special.softmax(np.c_[0 * own, own] if own.ndim == 1 else own, axis=1)
    elif method == "predict":
        own = own[:, None] == model.classes_
    # A fold's training rows may lack a rare class.
    probabilities = np.zeros((len(own), len(classes)))
    probabilities[:, np.searchsorted(classes, model.classes_)] = own
    return probabilities


def _rows_of(X: Any) -> Any:
    """Return X in a form whose rows can be picked."""
    return X if hasattr(X, "__getitem__") or sparse.issparse(X) else np.asarray(X)


def _inputs(X: Any) -> dict[str, Any]:
    """Return the columns of a table by name. Other kinds of X have none."""
    frame = nw.from_native(X, pass_through=True)
    if isinstance(frame, nw.DataFrame):
        are_named = all(isinstance(name, str) for name in frame.columns)
        return {
            series.name if are_named else f"x{position}": series.to_native()
            for position, series in enumerate(frame.iter_columns())
        }
    is_table = not sparse.issparse(X) and not isinstance(next(iter(_rows_of(X)), ""), str | Mapping)
    array = np.asarray(X) if is_table else np.empty(0)
    return {f"x{j}": column for j, column in enumerate(array.T)} if array.ndim == 2 else {}


def _is_reserved(name: str, models: Sequence[str]) -> bool:
    """Return whether the engine could read this input as a model's column, or as one of ours."""
    padded = f"_{name}_".lower()
    is_a_models = padded.startswith("_lpd_") or any(f"_{m}_".lower() in padded for m in models)
    return is_a_models or name.strip().lower() in ("", _OUTCOME, _WEIGHT, _GROUP)


def _checked_weight(sample_weight: ArrayLike, rows: int) -> NDArray[np.float64]:
    weight = np.asarray(sample_weight, float)
    if weight.shape != (rows,) or not (weight >= 0).all() or not weight.any():
        raise ValueError(
            f"sample_weight must hold {rows} weights that are not negative, and not all zero."
        )
    return weight


def _seed(random_state: Any) -> int:
    if isinstance(random_state, numbers.Integral):
        return int(random_state)
    return int(check_random_state(random_state).randint(2**31 - 1))
