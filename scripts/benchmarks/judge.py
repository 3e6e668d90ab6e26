"""Measures a saved wells fit as peer.py measures a peer, sharing no code with hierstack.

Prints the bulk ESS of the worst-mixing weight in the first 200 training rows, and the largest
error of the mean weights in the test rows.
"""
import json
import pathlib
import sys

import arviz
import numpy as np
import pandas as pd

WELLS = pathlib.Path(__file__).resolve().parents[2] / "testdata/wells"
folder = pathlib.Path(sys.argv[1])
cells, relu = json.loads((folder / "fit.json").read_text())["encodings"]
draws = pd.concat(pd.read_csv(folder / f"draws-{c}.csv", comment="#") for c in range(1, 5))


def weights(table):
    """As (draw, model, row)."""
    level = table.edu + ":" + table.assoc.astype(str)
    x = [np.ones(len(table))] + [level == name for name in cells["levels"]]
    for f in relu["features"]:
        hinge = np.maximum if f["part"] == "above" else np.minimum
        x.append((hinge(table[f["input"]] - f["median"], 0) - f["centre"]) / f["scale"])
    x = np.array(x, dtype=float)
    logits = [draws.filter(regex=rf"^(mu|coef_\d\.\d)\.{k}$").values @ x for k in range(1, 5)]
    odds = np.exp(np.stack(logits + [np.zeros_like(logits[0])], axis=1))
    return odds / odds.sum(1, keepdims=True)


first = weights(pd.read_csv(WELLS / "train.csv")[:200]).reshape(4, 1000, -1)
expected = pd.read_csv(WELLS / "expected-test-weights.csv").values
error = np.abs(weights(pd.read_csv(WELLS / "test.csv")).mean(0).T - expected).max()
print(json.dumps(dict(ess=float(arviz.ess(arviz.convert_to_dataset(first)).x.min()), error=error)))
