package io.hierstack.engine.stan;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.ExactGpBasis;
import io.hierstack.encoding.HilbertBasis;

/** The two forms of Gaussian process. */
final class GpCode {
  private GpCode() {}

  static Fragment exact(Fragment code, Component term, ExactGpBasis basis) {
    kernel(code, term, basis.points()[0].length);
    code.function("gp_exact");
    code.data("array[M_#] vector[D_#]", "x_#", basis.points(), "the points, standardised");
    code.data("real<lower=0>", "jitter_#", ExactGpBasis.JITTER, "keeps the kernel invertible");
    return TermCode.coefficients(code, "gp_exact(x_#, jitter_#, amplitude_#, length_scale_#, z_#)");
  }

  static Fragment hilbert(Fragment code, Component term, HilbertBasis basis) {
    kernel(code, term, basis.dimension());
    code.function("gp_spectral_sd");
    code.data(
        "vector<lower=0>[M_#]", "omega2_#", basis.squaredFrequencies(), "squared frequencies");
    return TermCode.coefficients(
        code, "gp_spectral_sd(omega2_#, D_#, amplitude_#, length_scale_#) .* z_#");
  }

  private static void kernel(Fragment code, Component term, int dimension) {
    code.data("int<lower=1>", "D_#", dimension, "the process's inputs");
    code.data("real<lower=0>", "tau_#", term.scale(), "scale of the prior on amplitude_#");
    code.data("real<lower=0>", "a_#", term.gp().lengthA(), "shape of the prior on length_scale_#");
    code.data("real<lower=0>", "b_#", term.gp().lengthB(), "its scale");
    code.parameter(
        "vector<lower=0>[L]", "amplitude_#", "normal(0, tau_#)", "how much each logit varies");
    code.parameter("vector<lower=0>[L]", "length_scale_#", "inv_gamma(a_#, b_#)", "and how slowly");
  }
}
