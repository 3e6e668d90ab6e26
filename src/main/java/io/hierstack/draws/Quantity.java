package io.hierstack.draws;

import java.util.List;
import java.util.regex.Pattern;

/** What draws are wanted for, and so where they are looked for. */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
enum Quantity {
  LOG_LIKELIHOOD(
      "log-likelihood",
      List.of("log_lik", "log_likelihood", "loglik"),
      List.of("log_likelihood"),
      "(?!.*(log|lik|lp|ll))(.*[_.]|y)?(rep|pred\\w*|tilde|hat|sim|new)",
      "In PyMC, call pm.compute_log_likelihood(idata) and save it again; from Stan or NumPyro, pass"
          + " log_likelihood= to ArviZ."),
  PREDICTIONS(
      "predictions",
      List.of("y_rep", "yrep", "y_pred", ".prediction"),
      List.of("predictions", "posterior_predictive"),
      ".*log.?lik.*",
      "In PyMC, call pm.sample_posterior_predictive(idata, extend_inferencedata=True) on the new"
          + " rows, and save it again."),
  /** Whatever has the name that the caller gives. */
  ANY("such variable", List.of(), List.of(), "(?!)", "");

  private final String noun;
  private final List<String> usualNames;
  private final List<String> groups;
  private final Pattern otherQuantity;
  private final String howToAdd;

  Quantity(
      String noun, List<String> usualNames, List<String> groups, String other, String howToAdd) {
    this.noun = noun;
    this.usualNames = usualNames;
    this.groups = groups;
    this.otherQuantity = Pattern.compile(other, Pattern.CASE_INSENSITIVE);
    this.howToAdd = howToAdd;
  }

  String noun() {
    return noun;
  }

  /** The default first. */
  List<String> usualNames() {
    return usualNames;
  }

  /** ArviZ's groups that hold it, the preferred first. */
  List<String> groups() {
    return groups;
  }

  /** Whether a variable of this name is by convention something else. */
  boolean isContradictedBy(String variable) {
    return otherQuantity.matcher(variable).matches();
  }

  String howToAdd() {
    return howToAdd;
  }
}
