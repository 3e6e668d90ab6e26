package io.hierstack.auto;

import io.hierstack.encoding.Ranks;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Tests, on a sample of the rows, of whether a column was made from the outcome. Such a column
 * tells the winner of a row better than any input, and is unknown when the weights are needed.
 */
final class Leaks {
  private static final int MOST_ROWS = 1000;
  private static final int LEAST_ROWS = 30;
  private static final int ROWS_PER_FEATURE = 8;
  private static final int MOST_FEATURES = 60;
  private static final double COPY = 0.9995;
  private static final double LEAST_CORRELATION = 0.35;
  private static final double LEAST_STANDARD_ERRORS = 4;

  /** An honest input leaves more variance than this in a log density: 1/2 for a normal. */
  private static final double LEAST_HONEST_VARIANCE = 0.25;

  private static final double LEAST_HONEST_SHARE = 0.25;
  private static final double STRONG_TREND = 0.7;
  private static final double LEAST_HONEST_SHARE_OF_SCALE = 0.08;
  private static final double LEAST_HONEST_SHARE_OF_ONE_MODEL = 0.02;

  /** Log densities are floored this far below their median, so one outlier cannot dominate. */
  private static final double DEEPEST = 10;

  private final Table sample;
  private final List<double[]> byModel = new ArrayList<>();

  /** The log density of the equal mixture: how well the models as a whole foresaw each row. */
  private final double[] overall;

  Leaks(Table table, LogDensities densities) {
    int[] rows = Stats.evenlySpaced(table.rowCount(), MOST_ROWS);
    sample = table.rows(rows);
    double[] equal = new double[densities.models().size()];
    Arrays.fill(equal, 1.0 / equal.length);
    overall = floored(IntStream.of(rows).mapToDouble(i -> densities.mixture(i, equal)).toArray());
    for (int k = 0; k < equal.length; k++) {
      int model = k;
      byModel.add(floored(IntStream.of(rows).mapToDouble(i -> densities.get(i, model)).toArray()));
    }
  }

  Profile profile(String column) {
    return new Profile(sample, column);
  }

  /** Whether the column alone all but fixes the log densities, as a residual or a score does. */
  boolean fixesDensities(Profile column) {
    if (overall.length < LEAST_ROWS) {
      return false;
    }
    boolean varied = Arrays.stream(overall).distinct().count() > overall.length / 4;
    // An input that sets the outcome's scale explains much of the densities too, but monotonically.
    double trend =
        new Span(overall.length).correlation(Ranks.within(column.values), Ranks.within(overall));
    double share =
        Math.abs(trend) > STRONG_TREND ? LEAST_HONEST_SHARE_OF_SCALE : LEAST_HONEST_SHARE;
    double bound = Math.min(LEAST_HONEST_VARIANCE, share * Stats.variance(overall));
    return (varied && column.unexplained(overall) < bound)
        || (!column.hasFewValues() && byModel.stream().anyMatch(lpd -> fixes(column, lpd)));
  }

  boolean isCopy(Profile column, Profile of) {
    return column.likeness(of) > COPY;
  }

  /**
   * The suspect that behaves as only the outcome can: the models score badly in just those rows
   * where the other columns fail to predict it. An input may help to predict the outcome's noise,
   * but its own surprises do not.
   */
  Optional<Profile> outcome(List<Profile> suspects, List<Profile> all) {
    if (overall.length < LEAST_ROWS || suspects.isEmpty()) {
      return Optional.empty();
    }
    double[] signs =
        Parallel.map(suspects.size(), c -> sign(suspects.get(c), all)).stream()
            .mapToDouble(Double::doubleValue)
            .toArray();
    int strongest = Stats.argMax(signs);
    double needed = Math.max(LEAST_CORRELATION, LEAST_STANDARD_ERRORS / Math.sqrt(overall.length));
    return signs[strongest] > needed ? Optional.of(suspects.get(strongest)) : Optional.empty();
  }

  /** How strongly the models' low scores go with the rows where this column is mispredicted. */
  private double sign(Profile column, List<Profile> all) {
    Span span = new Span(overall.length);
    int room = Math.min(MOST_FEATURES, overall.length / ROWS_PER_FEATURE);
    double[] likeness = all.stream().mapToDouble(column::likeness).toArray();
    IntStream.range(0, likeness.length)
        .filter(other -> likeness[other] <= COPY)
        .boxed()
        .sorted(Comparator.comparingDouble(other -> -likeness[other]))
        .takeWhile(other -> span.size() < room)
        .forEachOrdered(other -> all.get(other).features().forEach(span::add));
    List<double[]> surprises = new ArrayList<>();
    if (!column.isText) {
      surprises.add(Arrays.stream(span.residuals(column.values)).map(Math::abs).toArray());
    }
    if (column.isText || column.hasFewValues()) {
      surprises.add(surpriseOfLevels(column, span));
    }
    column.curves().forEach(span::add);
    double[] foreseen = Ranks.within(overall);
    return surprises.stream()
        .mapToDouble(surprise -> -span.correlation(Ranks.within(surprise), foreseen))
        .max()
        .orElseThrow();
  }

  /** One less the fitted chance of each row's own level. */
  private static double[] surpriseOfLevels(Profile column, Span others) {
    double[] surprise = new double[column.values.length];
    Arrays.fill(surprise, 1);
    for (double[] level : column.indicators()) {
      double[] residuals = others.residuals(level);
      Arrays.setAll(surprise, i -> level[i] == 1 ? residuals[i] : surprise[i]);
    }
    return surprise;
  }

  private static boolean fixes(Profile column, double[] lpd) {
    return Arrays.stream(lpd).distinct().count() > lpd.length / 4
        && column.unexplained(lpd)
            < Math.min(
                LEAST_HONEST_VARIANCE, LEAST_HONEST_SHARE_OF_ONE_MODEL * Stats.variance(lpd));
  }

  private static double[] floored(double[] lpd) {
    double floor = Math.max(Stats.quantile(lpd, 0.5), -1e9) - DEEPEST;
    return Arrays.stream(lpd).map(value -> value > floor ? value : floor).toArray();
  }
}
