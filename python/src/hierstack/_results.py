"""Small results that show themselves in notebooks."""

from __future__ import annotations

import html
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Verdict:
    """Whether a fit beats its rivals on held-out rows.

    Attributes
    ----------
    answer : str
        ``"yes"`` only if it clearly beats every rival.
    code : str
        The kind of reason, for programs.
    reason : str
        The verdict as a sentence.
    comparisons : list of dict
        For each ``rival``, the ``difference`` and its ``se``.
    """

    answer: str
    code: str
    reason: str
    comparisons: list[Mapping[str, Any]] = field(repr=False)

    def __str__(self) -> str:
        return self.reason


@dataclass(frozen=True, repr=False)
class Report:
    """A page with figures, which a notebook shows in a frame.

    Attributes
    ----------
    html : str
        The whole page. It loads nothing from the network.
    """

    html: str

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write the page to a file, which must not exist unless ``force`` is true."""
        with open(path, "w" if force else "x", encoding="utf-8") as file:
            file.write(self.html)

    def __repr__(self) -> str:
        return "<hierstack report: display it in a notebook, or call .save('report.html')>"

    def _repr_html_(self) -> str:
        return (
            f'<iframe srcdoc="{html.escape(self.html)}" sandbox="allow-scripts"'
            ' title="hierstack report" style="width:100%;height:80vh;border:0"></iframe>'
        )
