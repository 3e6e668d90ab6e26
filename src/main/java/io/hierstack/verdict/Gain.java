package io.hierstack.verdict;

import io.hierstack.internal.diagnostics.DensityChecks;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * By how much something beats one rival on the same rows, and whether that is beyond noise. It is
 * when it exceeds two standard errors, or with few units the t quantile of the same tail.
 */
public final class Gain {
  /** The normal distribution's tail beyond two standard errors. */
  private static final double TAIL = 0.022750131948179195;

  /** From here on, the t quantile is 2.00. */
  private static final int MANY_UNITS = 1000;

  /** Below this the standard error of an elpd difference is too low (Sivula et al. 2020). */
  static final double SMALL_ELPD = 4;

  private static final double ROUNDING = 1e-9;

  /**
   * How much independent evidence there is.
   *
   * @param freedom the degrees of freedom of the standard error
   * @param differences in each row; none if only their total is known
   */
  record Evidence(Units units, double freedom, double[] differences) {}

  /**
   * The loss that a gain is in.
   *
   * @param percent what one unit of the difference is, as a percentage of the rival's loss; NaN
   *     where a loss is negative, as a percentage would mislead
   */
  record Loss(String name, double percent) {}

  private final String rival;
  private final double difference;
  private final double se;
  private final Evidence evidence;
  private final Reason reason;
  private final List<Integer> culprits;
  private final @Nullable Loss loss;

  private Gain(
      String rival,
      double difference,
      double se,
      Evidence evidence,
      Reason reason,
      List<Integer> culprits,
      @Nullable Loss loss) {
    this.rival = rival;
    this.difference = difference;
    this.se = se;
    this.evidence = evidence;
    this.reason = reason;
    this.culprits = culprits;
    this.loss = loss;
  }

  /**
   * The gain in summed held-out log densities. One below 4 is never clear.
   *
   * @param rival its name in a sentence, such as "the best constant weights"
   * @param unreliableRows where either score rests on failed importance sampling, counted from 0
   */
  public static Gain inElpd(
      String rival, double[] ours, double[] theirs, Units units, int... unreliableRows) {
    Gain gain = between(rival, ours, theirs, units, SMALL_ELPD);
    List<Integer> needed = gain.neededAmong(Arrays.stream(unreliableRows));
    return needed.isEmpty()
        ? gain
        : new Gain(
            rival, gain.difference, gain.se, gain.evidence, Reason.UNRELIABLE_PSIS, needed, null);
  }

  /** The gain in the sum of any other score for which higher is better: negate a loss. */
  public static Gain inScore(String rival, double[] ours, double[] theirs, Units units) {
    return between(rival, ours, theirs, units, ROUNDING);
  }

  /**
   * The gain in a loss for each row, for which lower is better. It is told as a percentage.
   *
   * @param loss its name in a sentence, such as "CRPS" or "log loss"
   */
  public static Gain inLoss(
      String rival, String loss, double[] ours, double[] theirs, Units units) {
    double total = units.sum(theirs);
    boolean positive = total > 0 && units.sum(ours) >= 0;
    return inLoss(rival, new Loss(loss, positive ? 100 / total : Double.NaN), ours, theirs, units);
  }

  /** The gain in squared errors, told as a percentage of their root mean, such as "RMSE". */
  public static Gain inRootOfLoss(
      String rival, String loss, double[] ours, double[] theirs, Units units) {
    double root = Math.sqrt(units.sum(theirs));
    double percent = root > 0 ? 100 / (root * (root + Math.sqrt(units.sum(ours)))) : Double.NaN;
    return inLoss(rival, new Loss(loss, percent), ours, theirs, units);
  }

  private static Gain inLoss(String rival, Loss loss, double[] ours, double[] theirs, Units units) {
    // Rounding is relative, since an outcome may be measured in any unit.
    double rounding = ROUNDING * Math.abs(units.sum(theirs));
    Gain gain = between(rival, theirs, ours, units, rounding);
    Reason reason = gain.reason == Reason.SMALL_DIFFERENCE ? Reason.WITHIN_NOISE : gain.reason;
    return new Gain(rival, gain.difference, gain.se, gain.evidence, reason, gain.culprits, loss);
  }

  /** A gain whose standard error comes from so many independent replicates. */
  public static Gain of(String rival, double difference, double se, int replicates) {
    // A caller may pass the largest int for a standard error that is known exactly.
    int listed = Math.min(replicates, 100_000);
    Units units = Units.clusters("replicate", IntStream.range(0, listed).boxed().toList());
    Evidence evidence = new Evidence(units, Math.max(1, replicates - 1), new double[0]);
    Reason reason = judge(difference, se, evidence, ROUNDING);
    return new Gain(rival, difference, se, evidence, reason, List.of(), null);
  }

  /** The name of what it is compared with. */
  public String rival() {
    return rival;
  }

  /** Positive when the rival is worse. */
  public double difference() {
    return difference;
  }

  /** The standard error of the difference. */
  public double se() {
    return se;
  }

  /** The percentage of the rival's loss that is saved; NaN unless this is a gain in a loss. */
  public double percent() {
    return loss == null ? Double.NaN : difference * loss.percent;
  }

  /** The standard error of {@link #percent}. */
  public double percentSe() {
    return loss == null ? Double.NaN : se * loss.percent;
  }

  /** How many standard errors make a difference clear: two, or more when the units are few. */
  public double threshold() {
    return threshold(evidence);
  }

  /** Why this comparison has its answer. */
  public Reason reason() {
    return reason;
  }

  /** Whether this one rival is clearly beaten. */
  public Answer answer() {
    return reason.answer();
  }

  /** An element of the JSON key {@code comparisons}. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("rival", rival);
    map.put("difference", difference);
    map.put("se", se);
    if (loss != null) {
      map.put("loss", loss.name);
      map.put("percent", percent());
      map.put("percent_se", percentSe());
    }
    map.put("unit", evidence.units.finest().noun());
    map.put("units", evidence.units.finest().count());
    map.put("threshold", threshold());
    map.put("answer", answer().toString());
    return map;
  }

  @Override
  public String toString() {
    return Text.format("Gain[%.1f (SE %.1f) over %s: %s]", difference, se, rival, answer());
  }

  String lossName() {
    return loss == null ? "loss" : loss.name;
  }

  Evidence evidence() {
    return evidence;
  }

  /** Whether these rows are over a quarter of all, or a clear answer is lost without them. */
  boolean restsOn(Set<Integer> rows) {
    return DensityChecks.areTooUnreliable(rows.size(), evidence.differences.length)
        || !neededAmong(rows.stream().mapToInt(row -> row)).isEmpty();
  }

  /** Those of these rows that help a clear answer, if it is lost without them. */
  private List<Integer> neededAmong(IntStream rows) {
    if (answer() != Answer.YES && answer() != Answer.NO) {
      return List.of();
    }
    double[] rest = evidence.differences.clone();
    List<Integer> helping =
        rows.filter(row -> row < rest.length && rest[row] * difference > 0)
            .distinct()
            .sorted()
            .boxed()
            .toList();
    helping.forEach(row -> rest[row] = 0);
    double smallest = loss == null ? Math.min(SMALL_ELPD, Math.abs(difference)) : 0;
    return helping.isEmpty()
            || of(rival, rest, evidence.units, smallest, List.of()).reason == reason
        ? List.of()
        : helping;
  }

  /** The rows that cause the answer to be withheld. */
  List<Integer> culprits() {
    return culprits;
  }

  private static Gain of(
      String rival, double[] differences, Units units, double smallest, List<Integer> undefined) {
    double difference = units.sum(differences);
    Units.Uncertainty spread = units.spread(differences);
    double se = spread.se();
    Evidence evidence = new Evidence(units, spread.freedom(), differences);
    Reason reason =
        undefined.isEmpty() ? judge(difference, se, evidence, smallest) : Reason.UNDEFINED_FIGURE;
    return new Gain(rival, difference, se, evidence, reason, undefined, null);
  }

  private static Reason judge(double difference, double se, Evidence evidence, double smallest) {
    if (!Double.isFinite(difference) || !Double.isFinite(se)) {
      return Reason.UNDEFINED_FIGURE;
    }
    if (Math.round(evidence.units.finest().effectiveCount()) < evidence.units.finest().fewest()) {
      return Reason.TOO_FEW;
    }
    double size = Math.abs(difference);
    if (size <= Math.max(threshold(evidence) * se, Math.min(smallest, ROUNDING))) {
      return Reason.WITHIN_NOISE;
    }
    if (size < smallest) {
      return Reason.SMALL_DIFFERENCE;
    }
    return difference > 0 ? Reason.CLEAR_GAIN : Reason.CLEAR_LOSS;
  }

  private static double threshold(Evidence evidence) {
    return evidence.freedom + 1 >= MANY_UNITS
        ? 2
        : TDistribution.of(evidence.freedom).inverseSurvivalProbability(TAIL);
  }

  /** A row that both sides rule out is undefined too: infinite totals have no order. */
  private static Gain between(
      String rival, double[] first, double[] second, Units units, double smallest) {
    units.requireOneForEachRow(first, "score");
    units.requireOneForEachRow(second, "score");
    double[] differences = new double[first.length];
    List<Integer> undefined = new ArrayList<>();
    for (int row = 0; row < differences.length; row++) {
      differences[row] = first[row] == second[row] ? 0 : first[row] - second[row];
      if (units.weight(row) > 0 && !Double.isFinite(first[row] - second[row])) {
        undefined.add(row);
      }
    }
    return of(rival, differences, units, smallest, undefined);
  }
}
