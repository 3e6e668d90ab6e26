"""Fits a table from simulate.py with NumPyro: table_peer.py TABLE.csv [quick].

The model is cells(cell) + relu(x, y), in 2 chains of 1,000 + 1,000. Prints the seconds to the draws
and the least bulk ESS of the parameters. A quick run has 150 + 250 iterations, and counts twice the
time of its draws, as if warm-up were as long and as cheap, and starting were free.
"""

import json
import sys
import time


def main() -> None:
    start = time.time()
    # The clock includes the imports, as ours includes starting Java.
    import jax
    import jax.numpy as jnp
    import numpy as np
    import numpyro
    import numpyro.distributions as dist
    import pandas as pd
    from numpyro.infer import MCMC, NUTS

    numpyro.set_host_device_count(2)
    numpyro.enable_x64()
    quick = sys.argv[2:] == ["quick"]
    table = pd.read_csv(sys.argv[1])
    lpd = table.filter(like="lpd_").values
    sides = (np.maximum, np.minimum)
    hinges = [side(table[c] - table[c].median(), 0) for c in "xy" for side in sides]
    x = np.vstack([np.eye(8)[table.cell].T, [(h - h.mean()) / h.std() for h in hinges]])
    p = np.exp(lpd - lpd.max(1, keepdims=True)).T
    logits, group = len(p) - 1, np.repeat([0, 1], [8, 4])

    def model() -> None:
        mu = numpyro.sample("mu", dist.Normal().expand([logits, 1]))
        sigma = numpyro.sample("sigma", dist.HalfNormal().expand([logits, 2]))
        z = numpyro.sample("z", dist.Normal().expand([logits, 12]))
        e = jnp.exp(mu + (sigma[:, group] * z) @ x)
        numpyro.factor("score", jnp.log(((e * p[:-1]).sum(0) + p[-1]) / (1 + e.sum(0))).sum())

    warmup, count = (150, 250) if quick else (1000, 1000)
    kernel = NUTS(model, target_accept_prob=0.9)
    mcmc = MCMC(kernel, num_warmup=warmup, num_samples=count, num_chains=2, progress_bar=False)
    if quick:
        mcmc.warmup(jax.random.PRNGKey(0))
        jax.block_until_ready(mcmc.post_warmup_state)
        start = time.time()
    mcmc.run(jax.random.PRNGKey(1))
    samples = mcmc.get_samples(group_by_chain=True).values()
    draws = np.concatenate([np.asarray(v).reshape(2, count, -1) for v in samples], 2)
    seconds = (time.time() - start) * (2 if quick else 1)

    import arviz

    ess = float(arviz.ess(arviz.convert_to_dataset(draws)).x.min())
    divergences = int(mcmc.get_extra_fields()["diverging"].sum())
    print(json.dumps({"seconds": seconds, "ess": ess, "divergences": divergences}))


if __name__ == "__main__":
    main()
