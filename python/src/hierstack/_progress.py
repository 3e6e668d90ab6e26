"""A progress bar of one line, which terminals and notebooks both redraw."""

from __future__ import annotations

import sys
import time

_SECONDS_BEFORE_SHOWING = 1.0
_WIDTH = 24


class ProgressBar:
    """Appears once the work has taken a second, and clears its line when closed."""

    def __init__(self, wanted: bool | None) -> None:
        self._wanted = wanted
        self._start = time.monotonic()
        self._length = 0

    def show(self, stage: str, done: int, total: int) -> None:
        if self._wanted is None:
            self._wanted = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        if self._wanted and time.monotonic() - self._start >= _SECONDS_BEFORE_SHOWING:
            share = min(1.0, done / max(total, 1))
            line = f"{stage} [{'#' * round(share * _WIDTH):<{_WIDTH}}] {share:.0%}"
            self._length = max(self._length, len(line))
            print(f"\r{line:<{self._length}}", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._length:
            print(f"\r{' ' * self._length}\r", end="", file=sys.stderr, flush=True)
