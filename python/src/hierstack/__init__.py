"""Bayesian hierarchical stacking: learn where each of your models is good, and blend them.

The statistics run in a Java engine, which the package carries and starts on first use. The
estimators for scikit-learn are in :mod:`hierstack.sklearn`.
"""

from hierstack._engine import shutdown
from hierstack._errors import EngineError, HierstackWarning
from hierstack._evaluate import backtest, compare, explore
from hierstack._fit import Fit, fit, load
from hierstack._loo import loo
from hierstack._results import Report, Verdict

__version__ = "0.1.0"

__all__ = [
    "EngineError",
    "Fit",
    "HierstackWarning",
    "Report",
    "Verdict",
    "backtest",
    "compare",
    "explore",
    "fit",
    "load",
    "loo",
    "shutdown",
]
