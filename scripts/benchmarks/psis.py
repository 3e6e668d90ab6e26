"""ArviZ's side of the PSIS-LOO benchmark: psis.py write|memory|files FOLDER."""
import json
import pathlib
import sys
import time

import numpy as np
import pandas as pd

WELLS = pathlib.Path(__file__).resolve().parents[2] / "testdata/wells/wells.csv"
task, folder = sys.argv[1], pathlib.Path(sys.argv[2])
files = [folder / f"chain-{c}.csv" for c in range(1, 5)]


def write():
    """Autocorrelated draws from the Laplace approximation of a logistic regression."""
    wells = pd.read_csv(WELLS)
    x = np.column_stack([np.ones(len(wells)), wells.dist / 100, wells.arsenic, wells.assoc, wells.educ])
    y, mode = wells.switch.values, np.zeros(5)
    for _ in range(20):
        p = 1 / (1 + np.exp(-x @ mode))
        covariance = np.linalg.inv(x.T * (p * (1 - p)) @ x)
        mode += covariance @ x.T @ (y - p)
    random = np.random.default_rng(1)
    for file in files:
        z = random.normal(size=(1000, 5))
        for s in range(1, 1000):
            z[s] = 0.3 * z[s - 1] + np.sqrt(1 - 0.3**2) * z[s]
        beta = mode + z @ np.linalg.cholesky(covariance).T
        log_lik = -np.logaddexp(0, (1 - 2 * y) * (beta @ x.T))
        names = ["lp__"] + [f"beta.{j + 1}" for j in range(5)] + [f"log_lik.{i + 1}" for i in range(len(y))]
        np.savetxt(file, np.column_stack([log_lik.sum(1), beta, log_lik]), "%.6g", ",",
                   header=",".join(names), comments="")


def read():
    import arviz
    chains = [pd.read_csv(file, comment="#") for file in files]
    beta, log_lik = (np.stack([c.filter(like=name).values for c in chains]) for name in ("beta", "log_lik"))
    data = arviz.from_dict({"posterior": {"beta": beta}, "log_likelihood": {"y": log_lik}})
    return lambda: arviz.loo(data, pointwise=True).elpd


if task == "write":
    write()
elif task == "files":
    print(read()())
else:
    loo, seconds = read(), []
    for _ in range(4):
        start = time.perf_counter()
        elpd = loo()
        seconds.append(time.perf_counter() - start)
    print(json.dumps(dict(seconds=float(np.median(seconds[1:])), elpd=float(elpd))))
