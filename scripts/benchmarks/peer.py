"""Fit the wells reference with a peer: 4 chains of 1,000 + 1,000 on two cores.

usage: peer.py numpyro|numpyro-again|stanli|bayesblend|bayesblend-compile [SEED]
Prints the seconds from the start of the process to the draws, and the bulk ESS
of the worst-mixing weight among the first 200 rows.
"""
import time
START = time.time()
import json, pathlib, sys
import numpy as np, pandas as pd

peer, seed = sys.argv[1], int((sys.argv[2:] or [1])[0])
table = pd.read_csv(pathlib.Path(__file__).resolve().parents[2] / "testdata/wells/train.csv")
lpd = table.filter(like="lpd_")
level = table.edu + ":" + table.assoc.astype(str)
ROWS = 200


def design():
    """Eight cell indicators and four features, and the densities, each with a column for each row."""
    hinges = [f(table[c] - table[c].median(), 0) for c in ("dist100", "log_arsenic") for f in (np.maximum, np.minimum)]
    x = np.vstack([np.eye(8)[pd.factorize(level)[0]].T, [(h - h.mean()) / h.std() for h in hinges]])
    p = np.exp(lpd.values - lpd.values.max(1, keepdims=True)).T
    return x, p


def softmax(logits):
    e = np.exp(logits)
    e = np.concatenate([e, np.ones_like(e[:, :, :1])], 2)
    return e / e.sum(2, keepdims=True)


def numpyro_fit():
    """The same model as ours, vectorised as an expert would write it."""
    import numpyro, numpyro.distributions as dist
    numpyro.set_host_device_count(4)
    numpyro.enable_x64()
    import jax, jax.numpy as jnp
    from numpyro.infer import MCMC, NUTS
    x, p = design()
    group = np.repeat([0, 1], [8, 4])

    def model():
        mu = numpyro.sample("mu", dist.Normal().expand([4, 1]))
        sigma = numpyro.sample("sigma", dist.HalfNormal().expand([4, 2]))
        z = numpyro.sample("z", dist.Normal().expand([4, 12]))
        e = jnp.exp(mu + (sigma[:, group] * z) @ x)
        numpyro.factor("score", jnp.log(((e * p[:4]).sum(0) + p[4]) / (1 + e.sum(0))).sum())

    mcmc = MCMC(NUTS(model, target_accept_prob=0.9), num_warmup=1000, num_samples=1000, num_chains=4, progress_bar=False)
    mcmc.run(jax.random.PRNGKey(seed))
    s = {k: np.asarray(v) for k, v in mcmc.get_samples(group_by_chain=True).items()}
    seconds = time.time() - START
    if peer == "numpyro-again":
        start = time.time()
        mcmc.run(jax.random.PRNGKey(seed))
        jax.block_until_ready(mcmc.get_samples())
        seconds = time.time() - start
    weights = softmax(s["mu"] + (s["sigma"][..., group] * s["z"]) @ x[:, :ROWS])
    return seconds, weights, int(mcmc.get_extra_fields()["diverging"].sum())


def stanli_fit():
    """The same model, on whole columns and with none of our program's guards, in fast mode."""
    import stanli
    x, p = design()
    program = """
        data { int N; array[N] int cell; matrix[N, 4] X; array[5] vector[N] p; }
        parameters { vector[4] mu; array[4] vector<lower=0>[2] sigma; array[4] vector[12] z; }
        model {
          vector[N] mixture = p[5];
          vector[N] total = rep_vector(1, N);
          mu ~ std_normal();
          for (k in 1:4) {
            vector[8] alpha = mu[k] + sigma[k, 1] * z[k, 1:8];
            vector[N] e = exp(alpha[cell] + X * (sigma[k, 2] * z[k, 9:12]));
            mixture += e .* p[k];
            total += e;
            sigma[k] ~ std_normal();
            z[k] ~ std_normal();
          }
          target += sum(log(mixture ./ total));
        }"""
    data = dict(N=len(table), cell=x[:8].argmax(0) + 1, X=x[8:].T, p=p)
    fit = stanli.Model(stan_code=program, data=data, fast_math=True).sample(seed=seed, delta=0.9, refresh=0)
    seconds = time.time() - START
    beta = fit.draws("sigma")[..., np.repeat([0, 1], [8, 4])] * fit.draws("z")
    return seconds, softmax(fit.draws("mu")[..., None] + beta @ x[:, :ROWS]), int(sum(fit.divergences))


def bayesblend_fit():
    """Its nearest model, at its defaults."""
    import bayesblend
    fit = bayesblend.HierarchicalBayesStacking.from_lpd(
        {c: lpd[c].values for c in lpd}, discrete_covariates={"cell": list(level)},
        continuous_covariates={c: list(table[c]) for c in ("dist100", "log_arsenic")},
        continuous_covariates_transform="relu", partial_pooling=True, seed=seed,
        cmdstan_control={"show_progress": False}).fit().model_info
    return time.time() - START, fit.stan_variable("w")[:, :ROWS].reshape(4, 1000, -1), int(fit.divergences.sum())


if peer == "bayesblend-compile":
    import bayesblend, cmdstanpy
    for program in pathlib.Path(bayesblend.__file__).parent.rglob("hierarchical_stacking_pooling.stan"):
        cmdstanpy.CmdStanModel(stan_file=program)
        sys.exit()
    sys.exit("BayesBlend's program is not where it was expected.")
seconds, weights, divergences = dict(numpyro=numpyro_fit, stanli=stanli_fit, bayesblend=bayesblend_fit)[peer.removesuffix("-again")]()
import arviz
ess = float(arviz.ess(arviz.convert_to_dataset(weights.reshape(4, 1000, -1))).x.min())
print(json.dumps(dict(peer=peer, seconds=round(seconds, 1), ess=round(ess), ess_per_s=round(ess / seconds, 1), divergences=divergences)))
