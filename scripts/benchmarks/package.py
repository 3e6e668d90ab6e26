"""Times the Python package: package.py [ENSEMBLES].

The argument is the folder in which scripts/ensembles/make.py built its tasks. With it, a fit of the
diamonds' point forecasts is timed beside the peers, and is the one that blends.
"""

import importlib
import json
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import pandas as pd

import hierstack

ROOT = Path(__file__).resolve().parents[2]
TESTDATA = ROOT / "testdata"


def seconds(work: Callable[[], object], runs: int = 1) -> float:
    """Return the median time of some runs."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def time_beside_peers(folder: Path, name: str) -> pd.DataFrame:
    """Print the times of a warm fit and of the peers, taken in turn, and return the table."""
    sys.path.insert(0, str(ROOT / "scripts"))
    peers = importlib.import_module("ensembles.peers")
    task = json.loads((folder / "tasks.json").read_text())[name]
    rows, inputs, count, folds = peers.load(folder / "tasks" / name, task)
    columns = [*task["inputs"], "y", *(f"mean_{model}" for model in task["models"])]
    table = rows[columns][:count]
    works = (
        lambda: hierstack.fit(table, "y", "auto"),
        lambda: peers.numbers(rows, inputs, task, count, folds, points=True),
    )
    first, *later = ([seconds(work) for work in works] for _ in range(4))
    ours, theirs = map(statistics.median, zip(*later, strict=True))
    print(f"fit, {len(table):,} rows of {name}: first {first[0]:.1f} s, then {ours:.1f} s,")
    print(f"  which is {ours / theirs:.2f} times the peers' {theirs:.1f} s")
    return table


def time_blends(table: pd.DataFrame) -> None:
    """Print the times for one row, early and late in a session, and for many rows."""
    fit = hierstack.fit(table, "y", "auto")
    new = table.drop(columns="y")
    one, many = new.head(1), new.sample(100_000, replace=True, random_state=1)
    # Rows that repeat would be weighed only once.
    for column in many.filter(like="mean_"):
        many[column] *= 1 + 1e-7 * pd.RangeIndex(len(many)).to_numpy()
    early, _, late = (1000 * seconds(lambda: fit.blend(one), runs) for runs in (200, 2000, 200))
    print(f"blend, one row: {early:.2f} ms in the first 200 calls, {late:.2f} ms after 2,000")
    first, later = (seconds(lambda: fit.blend(many), runs) for runs in (1, 3))
    print(f"blend, 100,000 rows: first {first:.2f} s, then {later:.2f} s")


def time_wells() -> None:
    """Print the time of the paper's example, with its verdict."""
    wells = pd.read_csv(TESTDATA / "wells/train.csv")
    by = "cells(edu:assoc) + relu(dist100, log_arsenic)"
    first, later = (seconds(lambda: hierstack.fit(wells, by=by, engine="jvm"), n) for n in (1, 3))
    print(f"fit, the wells: first {first:.1f} s, then {later:.1f} s")


if __name__ == "__main__":
    warnings.simplefilter("ignore", hierstack.HierstackWarning)
    time_wells()
    if len(sys.argv) > 1:
        time_blends(time_beside_peers(Path(sys.argv[1]), "diamonds"))
    else:
        time_blends(pd.read_csv(TESTDATA / "predictions/held-out.csv"))
