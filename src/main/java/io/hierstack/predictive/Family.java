package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import java.util.Arrays;
import java.util.Locale;

/** The distribution that a model's {@code mean_} and {@code sd_} columns describe. */
public enum Family {
  /** Student's t if there is a {@code df_} column; {@code sd_} is then its scale. */
  NORMAL,

  /** Log-normal, from the mean and sd of the outcome itself. */
  LOG_NORMAL,

  /** Log-normal, from the mean and sd of the outcome's logarithm. */
  NORMAL_OF_LOG,

  POISSON,

  NEGATIVE_BINOMIAL;

  /** A mean count of zero would rule out every other count. */
  private static final double LEAST_MEAN_COUNT = 1e-6;

  /** From the name on the command line, or its spelling in R, Stan or SciPy. */
  public static Family named(String name) {
    return switch (name.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "")) {
      case "normal", "gaussian", "t", "student", "studentt" -> NORMAL;
      case "lognormal", "lognorm" -> LOG_NORMAL;
      case "normaloflog" -> NORMAL_OF_LOG;
      case "poisson" -> POISSON;
      case "negativebinomial", "negbinomial", "negbin", "nbinom" -> NEGATIVE_BINOMIAL;
      default ->
          throw InputException.of(
              "There is no family '%s'. %s",
              name, Text.suggest(name, Arrays.stream(values()).map(Family::toString).toList()));
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  boolean isForCounts() {
    return this == POISSON || this == NEGATIVE_BINOMIAL;
  }

  Predictive withSd(double mean, double sd) {
    return switch (this) {
      case NORMAL -> Predictive.normal(mean, sd);
      case NORMAL_OF_LOG -> Predictive.logNormal(mean, sd);
      case LOG_NORMAL ->
          withSpread(
              mean, Math.sqrt(Math.log1p(Math.pow(Predictive.positive("sd", sd) / mean, 2))));
      case POISSON -> Predictive.poisson(floored(mean));
      case NEGATIVE_BINOMIAL -> Predictive.negativeBinomial(floored(mean), sd);
    };
  }

  /** A spread is the sd, the sd of the log, or a count's relative sd beyond a Poisson's. */
  Predictive withSpread(double mean, double spread) {
    return switch (this) {
      case NORMAL, NORMAL_OF_LOG, POISSON -> withSd(mean, spread);
      case LOG_NORMAL ->
          Predictive.logNormal(
              Math.log(Predictive.positive("mean", mean)) - spread * spread / 2, spread);
      case NEGATIVE_BINOMIAL -> withSd(mean, Math.sqrt(floored(mean) + Math.pow(spread * mean, 2)));
    };
  }

  private static double floored(double mean) {
    return mean == 0 ? LEAST_MEAN_COUNT : mean;
  }
}
