package io.hierstack.verdict;

import io.hierstack.internal.strings.Text;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;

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

  /** How much independent evidence there is, and how much a verdict needs. */
  record Evidence(String noun, int count, double effective, int fewest) {}

  private final String rival;
  private final double difference;
  private final double se;
  private final Evidence evidence;
  private final Reason reason;
  private final List<Integer> culprits;

  private Gain(
      String rival,
      double difference,
      double se,
      Evidence evidence,
      Reason reason,
      List<Integer> culprits) {
    this.rival = rival;
    this.difference = difference;
    this.se = se;
    this.evidence = evidence;
    this.reason = reason;
    this.culprits = culprits;
  }

  /**
   * The gain in summed held-out log densities. One below 4 is never clear.
   *
   * @param rival its name in a sentence, such as "the best constant weights"
   * @param unreliableRows where either score rests on failed importance sampling, counted from 0
   */
  public static Gain inElpd(
      String rival, double[] ours, double[] theirs, Units units, int... unreliableRows) {
    double[] differences = differences(ours, theirs, units);
    Gain gain = of(rival, differences, units, SMALL_ELPD, undefinedRows(ours, theirs, units));
    if (gain.answer() != Answer.YES && gain.answer() != Answer.NO) {
      return gain;
    }
    List<Integer> helping =
        Arrays.stream(unreliableRows)
            .filter(row -> differences[row] * gain.difference > 0)
            .distinct()
            .sorted()
            .boxed()
            .toList();
    helping.forEach(row -> differences[row] = 0);
    return helping.isEmpty()
            || of(rival, differences, units, SMALL_ELPD, List.of()).reason == gain.reason
        ? gain
        : new Gain(rival, gain.difference, gain.se, gain.evidence, Reason.UNRELIABLE_PSIS, helping);
  }

  /** The gain in the sum of any other score for which higher is better: negate a loss. */
  public static Gain inScore(String rival, double[] ours, double[] theirs, Units units) {
    return of(
        rival,
        differences(ours, theirs, units),
        units,
        ROUNDING,
        undefinedRows(ours, theirs, units));
  }

  /** A gain whose standard error comes from so many independent replicates. */
  public static Gain of(String rival, double difference, double se, int replicates) {
    Evidence evidence = new Evidence("replicate", replicates, replicates, Units.FEWEST_CLUSTERS);
    return new Gain(
        rival, difference, se, evidence, judge(difference, se, evidence, ROUNDING), List.of());
  }

  public String rival() {
    return rival;
  }

  /** Positive when the rival is worse. */
  public double difference() {
    return difference;
  }

  public double se() {
    return se;
  }

  /** How many standard errors make a difference clear: two, or more when the units are few. */
  public double threshold() {
    return threshold(evidence);
  }

  public Reason reason() {
    return reason;
  }

  public Answer answer() {
    return reason.answer();
  }

  /** An element of the JSON key {@code comparisons}. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("rival", rival);
    map.put("difference", difference);
    map.put("se", se);
    map.put("unit", evidence.noun);
    map.put("units", evidence.count);
    map.put("threshold", threshold());
    map.put("answer", answer().toString());
    return map;
  }

  @Override
  public String toString() {
    return Text.format("Gain[%.1f (SE %.1f) over %s: %s]", difference, se, rival, answer());
  }

  Evidence evidence() {
    return evidence;
  }

  /** The rows for whose sake the answer is withheld. */
  List<Integer> culprits() {
    return culprits;
  }

  private static Gain of(
      String rival, double[] differences, Units units, double smallest, List<Integer> undefined) {
    double difference = units.sum(differences);
    double se = units.se(differences);
    Evidence evidence =
        new Evidence(units.noun(), units.count(), units.effectiveCount(), units.fewest());
    Reason reason =
        undefined.isEmpty() ? judge(difference, se, evidence, smallest) : Reason.UNDEFINED_FIGURE;
    return new Gain(rival, difference, se, evidence, reason, undefined);
  }

  private static Reason judge(double difference, double se, Evidence evidence, double smallest) {
    if (!Double.isFinite(difference) || !Double.isFinite(se)) {
      return Reason.UNDEFINED_FIGURE;
    }
    if (Math.round(evidence.effective) < evidence.fewest) {
      return Reason.TOO_FEW;
    }
    double size = Math.abs(difference);
    if (size <= Math.max(threshold(evidence) * se, ROUNDING)) {
      return Reason.WITHIN_NOISE;
    }
    if (size < smallest) {
      return Reason.SMALL_DIFFERENCE;
    }
    return difference > 0 ? Reason.CLEAR_GAIN : Reason.CLEAR_LOSS;
  }

  private static double threshold(Evidence evidence) {
    return evidence.effective >= MANY_UNITS
        ? 2
        : TDistribution.of(Math.max(1, evidence.effective - 1)).inverseSurvivalProbability(TAIL);
  }

  private static double[] differences(double[] ours, double[] theirs, Units units) {
    units.requireOneForEachRow(ours, "score");
    units.requireOneForEachRow(theirs, "score");
    double[] differences = new double[ours.length];
    Arrays.setAll(differences, i -> ours[i] == theirs[i] ? 0 : ours[i] - theirs[i]);
    return differences;
  }

  /** A row that both sides rule out counts too: their totals are infinite, and have no order. */
  private static List<Integer> undefinedRows(double[] ours, double[] theirs, Units units) {
    return IntStream.range(0, ours.length)
        .filter(row -> units.weight(row) > 0 && !Double.isFinite(ours[row] - theirs[row]))
        .boxed()
        .toList();
  }
}
