"""What the test modules share."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

ROOT = Path(__file__).resolve().parents[2]
TESTDATA = ROOT / "testdata"

# These chains are too short to be trusted, so pyproject.toml hides the sampler's warnings.
QUICK = {"engine": "jvm", "chains": 2, "warmup": 60, "draws": 60}


def simulated(rows=200, seed=1):
    """Return predictions of y by a model that is good in the north, and one good in the south."""
    random = np.random.default_rng(seed)
    north = random.random(rows) < 0.5
    truth = random.normal(size=rows)
    return pd.DataFrame(
        {
            "region": np.where(north, "north", "south"),
            "x": random.normal(size=rows),
            "y": truth + random.normal(0, 0.2, rows),
            "mean_a": truth + random.normal(0, np.where(north, 0.1, 1.5)),
            "mean_b": truth + random.normal(0, np.where(north, 1.5, 0.1)),
        }
    )


def command_line(*arguments):
    """Return what the hierstack command prints."""
    return run_python("-m", "hierstack", *arguments)


def run_python(*arguments):
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout
