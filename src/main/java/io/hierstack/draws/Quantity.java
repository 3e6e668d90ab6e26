package io.hierstack.draws;

import java.util.List;

/**
 * What draws are wanted for, and so where they are looked for.
 *
 * @param usualNames of its variable, the default first
 * @param groups ArviZ's groups that hold it, the preferred first
 * @param otherNames a pattern for the names that by convention are something else
 */
record Quantity(
    String noun, List<String> usualNames, List<String> groups, String otherNames, String howToAdd) {
  static final Quantity LOG_LIKELIHOOD =
      new Quantity(
          "log-likelihood",
          List.of("log_lik", "log_likelihood", "loglik"),
          List.of("log_likelihood"),
          "(?!.*(log|lik|lp|ll))(.*[_.]|y)?(rep|pred\\w*|tilde|hat|sim|new)",
          "In PyMC, call pm.compute_log_likelihood(idata) and save it again; from Stan or NumPyro,"
              + " pass log_likelihood= to ArviZ.");
  static final Quantity PREDICTIONS =
      new Quantity(
          "predictions",
          List.of("y_rep", "yrep", "y_pred", ".prediction"),
          List.of("predictions", "posterior_predictive"),
          ".*log.?lik.*",
          "In PyMC, call pm.sample_posterior_predictive(idata, extend_inferencedata=True) on the"
              + " new rows, and save it again.");

  /** Whatever has the name that the caller gives. */
  static final Quantity ANY = new Quantity("such variable", List.of(), List.of(), "(?!)", "");

  boolean isContradictedBy(String variable) {
    return variable.matches("(?i)" + otherNames);
  }
}
