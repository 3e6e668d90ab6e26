package io.hierstack.engine.stan;

import io.hierstack.encoding.Component;
import io.hierstack.model.Prior;

/** Each prior declares what it needs, and returns an expression that scales standard normals. */
final class PriorCode {
  private PriorCode() {}

  static String scale(Fragment code, Component term, String unscaled) {
    Prior prior = term.prior().orElseThrow();
    return switch (prior.kind()) {
      case HIERARCHICAL -> hierarchical(code, term, unscaled);
      case FIXED -> fixed(code, term, unscaled);
      case DECOMPOSED -> decomposed(code, term, (Prior.Decomposed) prior, unscaled);
      case HORSESHOE -> horseshoe(code, term, (Prior.Horseshoe) prior, unscaled);
    };
  }

  private static String fixed(Fragment code, Component term, String unscaled) {
    code.data("real<lower=0>", "tau_#", term.scale(), "the coefficients' prior sd");
    return unscaled + " * tau_#";
  }

  private static String hierarchical(Fragment code, Component term, String unscaled) {
    if (term.ownsSigma()) {
      code.data("real<lower=0>", "tau_#", term.scale(), "scale of the prior on sigma_#");
      code.parameter(
          "vector<lower=0>[L]", "sigma_#", "normal(0, tau_#)", "how much each logit varies");
    }
    return "diag_post_multiply(" + unscaled + ", " + term.sigma() + ")";
  }

  private static String decomposed(
      Fragment code, Component term, Prior.Decomposed prior, String unscaled) {
    String byModel = hierarchical(code, term, unscaled);
    code.data("real<lower=0>", "a_#", prior.a(), "shape of the prior on lambda_#");
    code.data("real<lower=0>", "b_#", prior.b(), "its scale");
    code.parameter(
        "vector<lower=0>[M_#]",
        "lambda_#",
        "inv_gamma(a_#, b_#)",
        "each coefficient's importance to all models");
    return "diag_pre_multiply(lambda_#, " + byModel + ")";
  }

  private static String horseshoe(
      Fragment code, Component term, Prior.Horseshoe prior, String unscaled) {
    code.function("horseshoe_sd");
    code.data("real<lower=0>", "tau_#", term.scale(), "scale of the global shrinkage");
    code.data("real<lower=0>", "slab_scale_#", prior.slabScale(), "size of large coefficients");
    code.data("real<lower=0>", "slab_df_#", prior.slabDf(), "their degrees of freedom");
    code.parameter("vector<lower=0>[L]", "sigma_#", "cauchy(0, tau_#)", "global shrinkage");
    code.parameter("matrix<lower=0>[M_#, L]", "lambda_#", "cauchy(0, 1)", "local shrinkage");
    code.parameter(
        "vector<lower=0>[L]",
        "slab_#",
        "inv_gamma(slab_df_# / 2, slab_df_# / 2 * square(slab_scale_#))",
        "the slab's variance");
    return "horseshoe_sd(sigma_#, lambda_#, slab_#) .* (" + unscaled + ")";
  }
}
