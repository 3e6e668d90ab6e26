"""The package's own exception and warning."""

from __future__ import annotations

import inspect
import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any


class EngineError(RuntimeError):
    """The engine could not start or finish, through no fault of the input."""

    __module__ = "hierstack"


class HierstackWarning(UserWarning):
    """A doubt about the data, the model or the sampler, with its remedy.

    Attributes
    ----------
    code : str
        The kind of doubt, such as ``"high-pareto-k"``. It outlasts changes of wording.
    rows : tuple of int
        The positions of the rows concerned, from 0. The message counts rows from 1.
    models : tuple of str
        The models concerned.
    """

    __module__ = "hierstack"

    def __init__(
        self, message: str, code: str = "", rows: Sequence[int] = (), models: Sequence[str] = ()
    ) -> None:
        super().__init__(message)
        self.code = code
        self.rows = tuple(rows)
        self.models = tuple(models)

    def __str__(self) -> str:
        return f"[{self.code}] {self.args[0]}"


def as_warning(doubt: Mapping[str, Any]) -> HierstackWarning:
    """Convert one of the engine's typed warnings."""
    rows = [row - 1 for row in doubt["rows"]]
    return HierstackWarning(doubt["message"], doubt["code"], rows, doubt["models"])


def warn(warning: Warning) -> None:
    """Issue a warning at the user's own line, however deep in this package we are."""
    package = os.path.dirname(__file__) + os.sep
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
