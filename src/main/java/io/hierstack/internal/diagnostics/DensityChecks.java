package io.hierstack.internal.diagnostics;

import io.hierstack.common.Warning;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Signs that pointwise scores are something other than log densities of one outcome. Their level
 * proves nothing, since it moves with the outcome's units, so these checks go by shape.
 */
public final class DensityChecks {
  /** With fewer rows, one column's skewness is mostly noise. */
  private static final int ROWS_FOR_A_SHAPE = 20;

  /** A normal model's log densities have a skewness of -2.8. */
  private static final double CLEARLY_LEFT_SKEWED = -0.3;

  private static final int ROWS_FOR_A_LEAD = 10;
  private static final double LARGE_LEAD = 1;
  private static final double ALIKE = 0.3;

  /** The quartiles of a sum of n normal log densities lie this many times sqrt(n) apart. */
  private static final double QUARTILE_SPREAD = 0.95;

  /** A shape shows as well in this many rows as in a million. */
  private static final int MOST_ROWS = 20_000;

  private DensityChecks() {}

  /**
   * For one model or more. The scores are by model and row; those not finite are passed over.
   *
   * @param joint whether each score is of a group of observations, and so has no telling shape
   */
  public static List<Warning> of(List<String> models, double[][] allScores, boolean joint) {
    double[][] scores = spaced(allScores);
    if (joint) {
      return differentScales(models, scores);
    }
    double[][] complete = finiteRows(scores);
    List<String> chances = named(models, k -> looksLikeChances(scores, k, complete[k]));
    if (!chances.isEmpty()) {
      return List.of(probabilities(chances));
    }
    List<String> losses =
        allLookLikeLosses(complete) ? models : named(models, k -> opposesAnother(complete, k));
    return losses.isEmpty() ? differentScales(models, scores) : List.of(losses(losses));
  }

  /** Unreliable scores can be wrong by any amount, so above a quarter no conclusion is safe. */
  public static boolean areTooUnreliable(int unreliableRows, int rows) {
    return 4 * unreliableRows > rows;
  }

  private static double[][] spaced(double[][] scores) {
    int rows = scores[0].length;
    double[][] kept = new double[scores.length][Math.min(rows, MOST_ROWS)];
    for (int k = 0; k < kept.length; k++) {
      double[] column = scores[k];
      Arrays.setAll(kept[k], i -> column[(int) ((long) i * rows / kept[0].length)]);
    }
    return kept;
  }

  private static Warning probabilities(List<String> models) {
    return Warning.Kind.PROBABILITIES_AS_DENSITIES
        .saying(
            "Every value of "
                + Text.list(models)
                + " lies between 0 and 1, as probabilities do. Stacking scores the observed class:"
                + " log p where y is 1, and log(1 - p) where it is 0. To have that done, name the"
                + " columns p_NAME and give --outcome. If they are losses, change their sign.")
        .forModels(models);
  }

  private static Warning losses(List<String> models) {
    return Warning.Kind.LOSSES_AS_DENSITIES
        .saying(
            "The values of %s look like losses, not log densities, so stacking would favour the"
                + " worst model."
                + " If they are -log p, change their sign; if"
                + " they are deviances, -2 log p, divide"
                + " by -2.",
            Text.list(models))
        .forModels(models);
  }

  /** Sound log densities can all lie from 0 to 1, but then another model's stray just outside. */
  private static boolean looksLikeChances(double[][] scores, int k, double[] finite) {
    return isWithin(scores[k], 0, 1)
        && !isWithin(scores[k], 0, 0)
        && ((finite.length >= ROWS_FOR_A_SHAPE && skewness(finite) > CLEARLY_LEFT_SKEWED)
            || Arrays.stream(scores)
                .allMatch(
                    other ->
                        isWithin(other, 0, 1) || isWithin(other, Double.NEGATIVE_INFINITY, 0)));
  }

  /**
   * Log densities have a long lower tail, in which the models also disagree most. Losses have both
   * at the top, and for classes and counts they stop just short of zero.
   */
  private static boolean allLookLikeLosses(double[][] scores) {
    int rows = scores[0].length;
    double[] all = Arrays.stream(scores).flatMapToDouble(Arrays::stream).toArray();
    if (rows < 3 || Stats.variance(all) == 0) {
      return false;
    }
    double least = Arrays.stream(all).min().orElseThrow();
    boolean stopsAtZero = least >= 0 && least < Stats.max(all) - least;
    if (rows < ROWS_FOR_A_SHAPE) {
      return stopsAtZero && least < Stats.sd(all) && skewness(all) > -0.1;
    }
    double skewness =
        Arrays.stream(scores).mapToDouble(DensityChecks::skewness).min().orElseThrow();
    if (scores.length == 1) {
      return skewness > (stopsAtZero ? 1 : 2);
    }
    double[][] byRow = Stats.transpose(scores);
    double disagreementAtTheTop =
        correlation(
            Arrays.stream(byRow).mapToDouble(Stats::mean).toArray(),
            Arrays.stream(byRow).mapToDouble(Stats::sd).toArray());
    return (stopsAtZero && skewness > CLEARLY_LEFT_SKEWED && disagreementAtTheTop >= 0)
        || (skewness > 1 && disagreementAtTheTop > 3 / Math.sqrt(rows));
  }

  /** A column that is high where another is low, and has the opposite sign or tail. */
  private static boolean opposesAnother(double[][] scores, int k) {
    double skewness = skewness(scores[k]);
    boolean positive = isWithin(scores[k], 0, Double.POSITIVE_INFINITY);
    return scores[k].length >= ROWS_FOR_A_LEAD
        && skewness > CLEARLY_LEFT_SKEWED
        && Arrays.stream(scores)
            .anyMatch(
                other ->
                    (positive && isWithin(other, Double.NEGATIVE_INFINITY, 0))
                        ? correlation(scores[k], other) < 0
                        : skewness > 1
                            && skewness(other) < -1
                            && correlation(scores[k], other) < -0.5);
  }

  /**
   * A model that is merely poor finds other rows hard than a good one does, or, if it is too wide,
   * finds all alike, or, if it is far off, swings much more. One on another scale rises and falls
   * with it, at a distance.
   */
  private static List<Warning> differentScales(List<String> models, double[][] scores) {
    double[] medians = Arrays.stream(scores).mapToDouble(DensityChecks::median).toArray();
    List<Integer> ranked =
        IntStream.range(0, scores.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -medians[k]))
            .toList();
    List<Warning> warnings = new ArrayList<>();
    for (int at = 1; at < ranked.size(); at++) {
      int ahead = ranked.get(at - 1);
      int behind = ranked.get(at);
      double[][] pair = finiteRows(new double[][] {scores[ahead], scores[behind]});
      double[] leads = new double[pair[0].length];
      Arrays.setAll(leads, i -> pair[0][i] - pair[1][i]);
      if (leads.length >= ROWS_FOR_A_LEAD
          && median(leads) > LARGE_LEAD * Math.min(termsSummed(pair[0]), termsSummed(pair[1]))
          && Stats.quantile(leads, 0.03) > 0
          && correlation(pair[0], pair[1]) > Math.max(ALIKE, 3 / Math.sqrt(leads.length))
          && Stats.sd(pair[1]) > Stats.sd(pair[0]) / 2
          && Stats.sd(pair[1]) < Stats.sd(pair[0]) * 4) {
        warnings.add(
            Warning.Kind.DIFFERENT_SCALES
                .saying(
                    "Model %s leads %s by about %.1f, much the same in every row. That suggests"
                        + " outcomes on different scales, whose densities cannot be compared."
                        + " Add the Jacobian: for a model of log y, subtract log y from each"
                        + " log density; for one of y / s, subtract log s.",
                    models.get(ahead), models.get(behind), median(leads))
                .forModels(List.of(models.get(ahead), models.get(behind))));
      }
    }
    return warnings;
  }

  /**
   * About how many observations each score adds up. A group's joint density multiplies a sound
   * model's small lead by that number, and the spread of the scores by its square root.
   */
  private static double termsSummed(double[] scores) {
    double spread = Stats.quantile(scores, 0.75) - Stats.quantile(scores, 0.25);
    return Math.max(1, Math.pow(spread / QUARTILE_SPREAD, 2));
  }

  private static List<String> named(List<String> models, IntPredicate test) {
    return IntStream.range(0, models.size()).filter(test).mapToObj(models::get).toList();
  }

  private static boolean isWithin(double[] values, double least, double most) {
    return Arrays.stream(values).noneMatch(value -> value < least || value > most);
  }

  private static double[][] finiteRows(double[][] columns) {
    int[] rows =
        IntStream.range(0, columns[0].length)
            .filter(i -> Arrays.stream(columns).allMatch(column -> Double.isFinite(column[i])))
            .toArray();
    return Arrays.stream(columns)
        .map(column -> Arrays.stream(rows).mapToDouble(i -> column[i]).toArray())
        .toArray(double[][]::new);
  }

  private static double median(double[] values) {
    double[] finite = Arrays.stream(values).filter(Double::isFinite).toArray();
    return finite.length == 0 ? Double.NEGATIVE_INFINITY : Stats.quantile(finite, 0.5);
  }

  private static double skewness(double[] values) {
    return Arrays.stream(standardised(values)).map(z -> z * z * z).sum() / values.length;
  }

  private static double correlation(double[] first, double[] second) {
    double[] a = standardised(first);
    double[] b = standardised(second);
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum() / (a.length - 1);
  }

  /** All zero if the values are equal, but for rounding. */
  private static double[] standardised(double[] values) {
    double mean = Stats.mean(values);
    double sd = Stats.sd(values);
    return Arrays.stream(values)
        .map(x -> sd > 1e-9 * Math.abs(mean) ? (x - mean) / sd : 0)
        .toArray();
  }
}
