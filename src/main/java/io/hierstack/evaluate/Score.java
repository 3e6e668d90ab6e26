package io.hierstack.evaluate;

import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Verdict;
import java.util.Arrays;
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

  private final Results results;
  private final JudgedRows rows;
  private final double[] lpd;
  private final Optional<Checks> checks;
  private final Lazy<Map<Metric, Double>> metrics;

  Score(Results results, JudgedRows rows, Optional<Checks> checks) {
    this.results = results;
    this.rows = rows;
    this.checks = checks;
    lpd = rows.pick(results.lpd);
    metrics = new Lazy<>(() -> checks.map(known -> known.means(rows)).orElse(Map.of()));
  }

  /** Unique within its comparison. */
  public String name() {
    return results.name;
  }

  /** A formula, a baseline or a model. */
  public Kind kind() {
    return results.kind;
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
    if (other.rows.numbers() != rows.numbers()) {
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
    double[] outcomes = rows.heldOut().outcomes;
    return outcomes.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(Measures.calibrationError(lpd, rows.pick(outcomes)));
  }

  /**
   * The measures of the plain mixture, averaged with any row weights. There are some if the table
   * was scored from predictions, or if a binary outcome was named.
   */
  public Map<Metric, Double> metrics() {
    return metrics.get();
  }

  /** Present whenever there are {@link #metrics}. It ignores row weights. */
  public Optional<Calibration> calibration() {
    return checks.map(known -> known.calibration(rows.numbers()));
  }

  /** The models' weights in one of the scored rows. */
  public double[] weights(int position) {
    return results.weights[rows.numbers()[position]].clone();
  }

  /** The models' weights, averaged over the scored rows. */
  public double[] meanWeights() {
    double[] mean = new double[weights(0).length];
    Arrays.stream(rows.numbers()).forEach(row -> Vectors.addScaled(mean, 1, results.weights[row]));
    return Arrays.stream(mean).map(total -> total / lpd.length).toArray();
  }

  @Override
  public String toString() {
    return name() + ": elpd " + elpd();
  }

  long impossibleRows() {
    return Arrays.stream(rows.weigh(lpd)).filter(Double::isInfinite).count();
  }

  double finiteElpd() {
    return Arrays.stream(rows.weigh(lpd)).filter(Double::isFinite).sum();
  }

  /** The score of other rows. */
  Score on(JudgedRows part) {
    return new Score(results, part, checks);
  }

  /** Whether this formula beats constant weights, and also its own model with no terms. */
  Verdict verdict(Score constant) {
    Gain overConstant = rows.gain("constant weights", lpd, constant.lpd);
    return givenChains(
        results.withoutTerms.length == 0
            ? Verdict.of(name(), overConstant)
            : Verdict.ofVaryingWeights(
                name(),
                overConstant,
                rows.gain("the same model with no terms", lpd, rows.pick(results.withoutTerms))));
  }

  Verdict givenChains(Verdict verdict) {
    return verdict.givenRhat(results.doubts.worstRhat());
  }

  private static double finitePart(double value) {
    return Double.isFinite(value) ? value : 0;
  }
}
