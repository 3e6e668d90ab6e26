package io.hierstack.engine.stan;

import io.hierstack.encoding.Design;
import io.hierstack.encoding.Grouping;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Intercept;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The parts that every program has: the densities, the intercepts and the likelihood. */
final class CoreCode {
  /** Stands for -Inf, whose derivatives in log_sum_exp are not numbers. Its exp is zero too. */
  private static final double LOWEST_LOG_DENSITY = -1e9;

  private CoreCode() {}

  static Fragment densities(Problem problem, Grouping distinct) {
    double[][] lpd = Stats.transpose(problem.relativeLogDensities());
    for (double[] row : lpd) {
      Arrays.setAll(row, k -> Math.max(row[k], LOWEST_LOG_DENSITY));
    }
    Fragment code = new Fragment(0, "");
    code.data("int<lower=1>", "N", lpd.length, "observations");
    code.data("int<lower=2>", "K", lpd[0].length, "models");
    code.data(
        "int<lower=K - 1, upper=K>",
        "L",
        problem.model().logits(),
        "logits: K - 1 fixes the last model's at zero");
    code.data("int<lower=1, upper=N>", "U", distinct.groupCount(), "distinct inputs");
    code.data(
        "array[N] int<lower=1, upper=U>",
        "input",
        fromOne(distinct.groupOfRow()),
        "each observation's input");
    code.data("matrix[N, K]", "lpd", lpd, "held-out log densities, less each row's largest");
    code.data("vector<lower=0>[N]", "row_weight", problem.rowWeights(), "they average one");
    code.data(
        "int<lower=0, upper=1>",
        "prior_only",
        problem.priorOnly() ? 1 : 0,
        "1 leaves the likelihood out");
    code.add(
        Section.TRANSFORMED_DATA,
        """
        matrix[N, K] p = exp(lpd);
        vector[U] input_weight = rep_vector(0, U);
        for (n in 1:N) {
          input_weight[input[n]] += row_weight[n];
        }\
        """);
    return code;
  }

  static Fragment intercepts(Intercept prior) {
    Fragment code = new Fragment(0, "Intercepts");
    code.data("real", "mu_mean", prior.mean(), "their prior mean, unless mu_0 is learned");
    code.data("real<lower=0>", "tau_mu", prior.scale(), "their prior sd");
    code.data(
        "int<lower=0, upper=1>", "learn_mu_0", prior.isMeanLearned() ? 1 : 0, "1 learns that mean");
    code.parameter("vector[learn_mu_0]", "mu_0", "normal(0, tau_mu)", "empty unless learned");
    code.parameter("vector[L]", "mu", "normal(mu_mean + sum(mu_0), tau_mu)", "one for each logit");
    return code;
  }

  static Fragment likelihood(List<Design> designs, Inputs inputs) {
    List<String> summands = new ArrayList<>();
    // Adding the intercepts to a few levels is much cheaper than adding them to every input.
    boolean interceptsAdded = false;
    for (int t = 0; t < designs.size(); t++) {
      String level = interceptsAdded ? "coef_#" : "(rep_matrix(mu', M_#) + coef_#)";
      String summand =
          designs
              .get(t)
              .match(
                  indexed -> level + "[index_#]",
                  dense -> "X_# * coef_#",
                  shared -> "to_matrix(X_# * coef_#, U, L)");
      interceptsAdded |= summand.startsWith(level);
      summands.add(new Fragment(t + 1, "").numbered(summand));
    }
    if (!interceptsAdded) {
      summands.add(0, "rep_matrix(mu', U)");
    }
    Fragment code = new Fragment(0, "The weights at input u are softmax(logits[u])");
    String score = "stacking_log_score(logits, input, lpd, p, row_weight, input_weight)";
    if (inputs.hasGaps()) {
      code.data(
          "matrix<lower=0, upper=1>[N, K]",
          "absent",
          Stats.transpose(inputs.absent()),
          "1 where a model is missing");
      score = "renormalised_log_score(logits, input, lpd, absent, row_weight)";
    }
    code.function(score.substring(0, score.indexOf('(')));
    code.add(
        Section.MODEL,
        "if (!prior_only) {\n"
            + ("  matrix[U, L] logits = " + String.join("\n    + ", summands) + ";\n")
            + ("  target += " + score + ";\n")
            + "}");
    return code;
  }

  static int[] fromOne(int[] indexes) {
    return Arrays.stream(indexes).map(index -> index + 1).toArray();
  }
}
