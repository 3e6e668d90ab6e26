package io.hierstack.evaluate;

import io.hierstack.internal.math.Stats;
import io.hierstack.loo.ElpdDifference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * How one way of predicting did on rows that never trained its weights. Arrays follow {@link
 * Comparison#rows()}. Immutable, and never NaN.
 */
public final class Score {
  /** What was scored. */
  public enum Kind {
    /** Hierarchical stacking with one formula. */
    FORMULA,
    /** Another way of weighting the models, such as complete pooling. */
    BASELINE,
    /** One model alone. */
    MODEL
  }

  private final String name;
  private final Kind kind;
  private final ScoredRows rows;
  private final double[] lpd;

  /** By row and model. Rows with the same weights share one array. */
  private final double[][] weights;

  private final Checks checks;

  private Score(
      String name, Kind kind, ScoredRows rows, double[] lpd, double[][] weights, Checks checks) {
    this.name = name;
    this.kind = kind;
    this.rows = rows;
    this.lpd = lpd;
    this.weights = weights;
    this.checks = checks;
  }

  /** From one trial for each split, in the order of the rows. */
  static Score of(String name, Kind kind, ScoredRows rows, List<SplitResult> trials) {
    return new Score(
        name,
        kind,
        rows,
        SplitResult.join(trials, trial -> trial.lpd),
        trials.stream().flatMap(trial -> Arrays.stream(trial.weights)).toArray(double[][]::new),
        Checks.join(trials.stream().map(trial -> trial.checks).toList()));
  }

  /** Unique within its comparison. */
  public String name() {
    return name;
  }

  public Kind kind() {
    return kind;
  }

  /** Each row's log density, without row weights. */
  public double[] pointwise() {
    return lpd.clone();
  }

  /** The sum of the log densities, times any row weights. */
  public double elpd() {
    return Stats.sum(rows.weigh(lpd));
  }

  /**
   * The standard error of {@link #elpd}, which counts groups or periods if there are any. It is
   * infinite if the elpd is.
   */
  public double se() {
    return Double.isFinite(elpd()) ? rows.seOfSum(lpd) : Double.POSITIVE_INFINITY;
  }

  /**
   * This elpd minus that of another score of the same comparison. Where rows score -Inf, the method
   * that does so less often wins infinitely; if both do equally often, the rest decides.
   */
  public ElpdDifference minus(Score other) {
    if (other.rows != rows) {
      throw new IllegalArgumentException("The two scores are not of the same rows.");
    }
    double[] mine = rows.weigh(lpd);
    double[] theirs = rows.weigh(other.lpd);
    double[] differences = new double[lpd.length];
    boolean alike = true;
    for (int i = 0; i < differences.length; i++) {
      differences[i] = finitePart(lpd[i]) - finitePart(other.lpd[i]);
      alike &= Double.isFinite(mine[i]) == Double.isFinite(theirs[i]);
    }
    long lead = other.impossibleRows() - impossibleRows();
    return new ElpdDifference(
        lead == 0
            ? Stats.sum(rows.weigh(differences))
            : Math.copySign(Double.POSITIVE_INFINITY, (double) lead),
        alike ? rows.seOfSum(differences) : Double.POSITIVE_INFINITY);
  }

  /** The mean log density of this method's own worst rows, without row weights. */
  public double worstMean(int count) {
    return Measures.worstMean(lpd, count);
  }

  /** {@link Measures#calibrationError}, without row weights, if a binary outcome was named. */
  public OptionalDouble calibrationError() {
    return rows.outcomes().length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(Measures.calibrationError(lpd, rows.outcomes()));
  }

  /**
   * The measures that suit the outcome, averaged with any row weights. There are some if the table
   * was scored from predictions, or if a binary outcome was named.
   */
  public Map<Metric, Double> metrics() {
    return checks.means(rows);
  }

  /** Present whenever there are {@link #metrics}. It ignores row weights. */
  public Optional<Calibration> calibration() {
    return checks.calibration();
  }

  /** The models' weights in one of the scored rows. */
  public double[] weights(int position) {
    return weights[position].clone();
  }

  /** The models' weights, averaged over the scored rows. */
  public double[] meanWeights() {
    double[] mean = new double[weights[0].length];
    for (double[] row : weights) {
      Arrays.setAll(mean, k -> mean[k] + row[k]);
    }
    return Arrays.stream(mean).map(total -> total / weights.length).toArray();
  }

  @Override
  public String toString() {
    return name + ": elpd " + elpd();
  }

  long impossibleRows() {
    return Arrays.stream(rows.weigh(lpd)).filter(Double::isInfinite).count();
  }

  double finiteElpd() {
    return Arrays.stream(rows.weigh(lpd)).filter(Double::isFinite).sum();
  }

  /** The score of some positions, which {@code part} describes. */
  Score at(int[] positions, ScoredRows part) {
    double[][] kept = Arrays.stream(positions).mapToObj(p -> weights[p]).toArray(double[][]::new);
    return new Score(name, kind, part, ScoredRows.pick(lpd, positions), kept, checks.at(positions));
  }

  private static double finitePart(double value) {
    return Double.isFinite(value) ? value : 0;
  }
}
