"""The two estimators, by scikit-learn's own checks and in its usual tools."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from sklearn import ensemble
from sklearn.base import clone
from sklearn.compose import make_column_transformer
from sklearn.datasets import load_iris, make_friedman1, make_regression
from sklearn.dummy import DummyRegressor
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.linear_model import LinearRegression, LogisticRegression, Ridge
from sklearn.model_selection import (
    GridSearchCV,
    RepeatedKFold,
    ShuffleSplit,
    TimeSeriesSplit,
    cross_val_predict,
)
from sklearn.naive_bayes import MultinomialNB
from sklearn.neighbors import KNeighborsRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler
from sklearn.svm import LinearSVC
from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor
from sklearn.utils.estimator_checks import parametrize_with_checks
from support import QUICK

import hierstack
from hierstack.sklearn import StackingClassifier, StackingRegressor

X, Y = make_friedman1(300, n_features=5, noise=1, random_state=0)
REGRESSORS = [("ridge", Ridge()), ("tree", DecisionTreeRegressor(max_depth=4, random_state=0))]
CLASSIFIERS = [
    ("logit", LogisticRegression(max_iter=500)),
    ("tree", DecisionTreeClassifier(random_state=0)),
]

NOT_COPIES = "Copies of a row add no evidence about the weights, so a weight is not a count."
EXPECTED_FAILURES = {
    "check_sample_weight_equivalence_on_dense_data": NOT_COPIES,
    "check_sample_weight_equivalence_on_sparse_data": NOT_COPIES,
}


def regressor(estimators=REGRESSORS, **parameters):
    return StackingRegressor(estimators, options=QUICK, **parameters)


def classifier(estimators=CLASSIFIERS, **parameters):
    return StackingClassifier(estimators, options=QUICK, **parameters)


@pytest.fixture
def tables(monkeypatch):
    """Record each table that goes to the engine."""
    seen, real = [], hierstack.fit

    def recording(table, *arguments, **options):
        seen.append(pd.DataFrame(table))
        return real(table, *arguments, **options)

    monkeypatch.setattr(hierstack, "fit", recording)
    return seen


@pytest.mark.filterwarnings("ignore::hierstack.HierstackWarning")
@parametrize_with_checks(
    [regressor(cv=2), classifier(cv=2)], expected_failed_checks=lambda _: EXPECTED_FAILURES
)
def test_scikit_learns_checks(estimator, check):
    check(estimator)


def test_the_blend_beats_its_models():
    stack = regressor().fit(X, Y)
    new, y = make_friedman1(2000, n_features=5, noise=1, random_state=1)
    assert stack.score(new, y) > max(model.score(new, y) for model in stack.estimators_)
    np.testing.assert_allclose(stack.weights(new).sum(axis=1), 1, atol=1e-6)


def test_intervals_cover_as_they_claim():
    # Models that are refitted on all rows err less than in their folds, so these are not refitted.
    models = [(name, clone(model).fit(X, Y)) for name, model in REGRESSORS]
    new, y = make_friedman1(3000, n_features=5, noise=1, random_state=1)
    stack = regressor(models, cv="prefit").fit(new[:1000], y[:1000])
    low, high = stack.predict_interval(new[1000:], level=0.8).T
    assert np.mean((low <= y[1000:]) & (y[1000:] <= high)) == pytest.approx(0.8, abs=0.05)


def test_transform_is_scikit_learns():
    flowers, species = load_iris(return_X_y=True)
    ours = classifier(stack_method="predict_proba").fit(flowers, species)
    theirs = ensemble.StackingClassifier(CLASSIFIERS).fit(flowers, species)
    np.testing.assert_allclose(ours.transform(flowers), theirs.transform(flowers))
    assert list(ours.get_feature_names_out()) == list(theirs.get_feature_names_out())


def test_a_search_over_a_pipeline_runs_in_two_processes_and_pickles():
    pipeline = make_pipeline(StandardScaler(), regressor(cv=2))
    grid = {"stackingregressor__ridge__alpha": [1e6, 1], "stackingregressor__tree": ["drop"]}
    search = GridSearchCV(pipeline, grid, cv=2, n_jobs=2, error_score="raise").fit(X, Y)
    assert search.best_params_["stackingregressor__ridge__alpha"] == 1
    assert search.best_estimator_[-1].named_estimators_.tree == "drop"
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(search)).predict(X), search.predict(X))


def test_the_weights_learn_from_held_out_predictions(tables):
    regressor(cv=3, n_jobs=2).fit(X, Y)
    np.testing.assert_allclose(tables[0].mean_ridge, cross_val_predict(Ridge(), X, Y, cv=3))


@pytest.mark.parametrize(
    "cv",
    [
        TimeSeriesSplit(3),
        RepeatedKFold(n_splits=2, n_repeats=3, random_state=0),
        ShuffleSplit(3, test_size=0.3, random_state=0),
    ],
)
def test_each_tested_row_counts_once_and_no_other_does(cv, tables):
    regressor(cv=cv).fit(X, Y)
    folds = [pd.Series(Ridge().fit(X[a], Y[a]).predict(X[b]), b) for a, b in cv.split(X)]
    expected = pd.concat(folds).groupby(level=0).mean()
    np.testing.assert_allclose(tables[0].mean_ridge, expected)
    np.testing.assert_array_equal(tables[0].y, Y[expected.index])


def test_groups_stay_whole(tables):
    groups = np.arange(300) % 30
    models = [("memory", KNeighborsRegressor(1)), ("mean", DummyRegressor())]
    stack = regressor(models, by="1").fit(groups[:, None], groups + Y / 1000, groups=groups)
    assert (abs(tables[0].mean_memory - tables[0].y) > 0.5).all()
    assert stack.stack_.summary["group"] == "groups"


def test_sample_weights_reach_the_models_and_the_stack():
    weight = np.where(X[:, 0] > 0.5, 5.0, 1.0)
    models = [("ridge", make_pipeline(Ridge())), REGRESSORS[1]]
    stack = regressor(models).fit(X, Y, sample_weight=weight)
    np.testing.assert_allclose(stack.estimators_[0][0].coef_, Ridge().fit(X, Y, weight).coef_)
    assert stack.stack_.summary["row_weights"] == "sample_weight"


def test_prefit_models_are_used_as_they_are():
    flowers, species = load_iris(return_X_y=True)
    names = np.array(["setosa", "versicolor", "virginica"])[species]
    models = [
        ("logit", LogisticRegression(max_iter=500).fit(flowers[::2], names[::2])),
        ("svm", LinearSVC().fit(flowers[::2], names[::2])),
    ]
    stack = classifier(models, cv="prefit").fit(flowers[1::2], names[1::2])
    assert stack.estimators_[0] is models[0][1]
    assert stack.score(flowers, names) > 0.9


def test_a_class_that_no_fold_can_learn_does_no_harm():
    flowers, species = load_iris(return_X_y=True)
    species[0] = 3
    trees = [(f"tree{end}", DecisionTreeClassifier(random_state=0)) for end in ("", "_1")]
    with pytest.warns(UserWarning, match="least populated"):
        stack = classifier(trees).fit(flowers, species)
    np.testing.assert_allclose(stack.predict_proba(flowers).sum(axis=1), 1)
    assert stack.score(flowers, species) > 0.9


def test_a_class_that_is_never_held_out_keeps_its_column():
    flowers, species = load_iris(return_X_y=True)
    tested = np.arange(51, 150, 2)
    stack = classifier(cv=[(np.setdiff1d(np.arange(150), tested), tested)]).fit(flowers, species)
    assert stack.predict_proba(flowers).shape == (150, 3)
    np.testing.assert_allclose(stack.predict_proba(flowers).sum(axis=1), 1)


def test_an_exact_model_takes_over():
    inputs, y = make_regression(100, 3, random_state=0)
    stack = regressor([("line", LinearRegression()), REGRESSORS[1]]).fit(inputs, y)
    assert stack.score(2 * inputs, 2 * y) > 0.999


@pytest.mark.parametrize("convert", [pd.DataFrame, pl.from_pandas])
def test_frames_pass_through_whatever_their_columns_are_called(convert):
    frame = pd.DataFrame(X, columns=["y", "mean", "sd_ridge", "p_value", "lpd_x"])
    frame["model"] = np.where(X[:, 0] > 0.5, "Golf", "Polo")
    frame = convert(frame)
    encoder = make_column_transformer((OneHotEncoder(), ["model"]), remainder="passthrough")
    stack = regressor([(name, make_pipeline(encoder, model)) for name, model in REGRESSORS])
    assert stack.fit(frame, Y).score(frame, Y) > 0.7
    assert stack.stack_.models == ["ridge", "tree"]
    assert "model" in stack.stack_.summary["formula"]


def test_documents_are_left_to_the_models():
    texts = [f"{'good' if k % 2 else 'bad'} film w{k % 7} w{k % 11}" for k in range(80)]
    models = [("bayes", MultinomialNB()), ("logit", LogisticRegression())]
    stack = classifier([(name, make_pipeline(CountVectorizer(), m)) for name, m in models])
    assert list(stack.fit(texts, np.arange(80) % 2).predict(["good", "bad"])) == [1, 0]
