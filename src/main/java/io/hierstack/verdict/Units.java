package io.hierstack.verdict;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What counts as independent evidence, rows or clusters of them, and how much each row counts. */
public final class Units {
  private static final String ROW = "row";
  private static final int FEWEST_ROWS = 20;

  /** Five units all fall on one side by chance more often than the rule allows. */
  static final int FEWEST_CLUSTERS = 6;

  private final String noun;
  private final int[] unitOfRow;
  private final double[] weights;

  private Units(String noun, int[] unitOfRow, double[] weights) {
    this.noun = noun;
    this.unitOfRow = unitOfRow;
    this.weights = weights;
  }

  /** So many independent rows. */
  public static Units rows(int count) {
    return new Units(ROW, IntStream.range(0, count).toArray(), ones(count));
  }

  /**
   * Rows that are independent only where their labels differ.
   *
   * @param noun what a cluster is called in messages, such as "group" or "period"
   */
  public static Units clusters(String noun, List<?> labelOfRow) {
    Map<Object, Integer> numbers = new HashMap<>();
    int[] units = new int[labelOfRow.size()];
    Arrays.setAll(units, i -> numbers.computeIfAbsent(labelOfRow.get(i), next -> numbers.size()));
    return new Units(noun, units, ones(units.length));
  }

  /** The same units, with every total a weighted sum. */
  public Units weighted(double[] rowWeights) {
    requireOneForEachRow(rowWeights, "row weight");
    double total = Stats.sum(rowWeights);
    if (!(total > 0 && Double.isFinite(total)) || Arrays.stream(rowWeights).anyMatch(w -> w < 0)) {
      throw new InputException("Row weights must be finite, not negative and not all zero.");
    }
    return new Units(noun, unitOfRow, rowWeights.clone());
  }

  /** These rows alone, in this order, with the units and the weights that they had. */
  public Units only(int[] rows) {
    List<Integer> labels = IntStream.of(rows).mapToObj(row -> unitOfRow[row]).toList();
    double[] kept = IntStream.of(rows).mapToDouble(row -> weights[row]).toArray();
    return new Units(noun, clusters(noun, labels).unitOfRow, kept);
  }

  /** How much a row counts. */
  public double weight(int row) {
    return weights[row];
  }

  /** The weighted sum of a value for each row. A row of no weight adds nothing, even infinity. */
  public double sum(double[] values) {
    requireOneForEachRow(values, "score");
    double sum = 0;
    for (int row = 0; row < values.length; row++) {
      sum += weights[row] == 0 ? 0 : weights[row] * values[row];
    }
    return sum;
  }

  /** The standard error of {@link #sum}, from the spread between units; infinite with the sum. */
  public double se(double[] values) {
    double mean = sum(values) / Stats.sum(weights);
    if (!Double.isFinite(mean)) {
      return Double.POSITIVE_INFINITY;
    }
    return Stats.seOfSum(byUnit(Arrays.stream(values).map(value -> value - mean).toArray()));
  }

  /** How many units of equal weight would tell as much as these (Kish's effective size). */
  double effectiveCount() {
    double[] sizes = byUnit(ones(weights.length));
    double total = Stats.sum(sizes);
    return total == 0 ? 0 : total * total / Arrays.stream(sizes).map(size -> size * size).sum();
  }

  int count() {
    return Arrays.stream(unitOfRow).max().orElse(-1) + 1;
  }

  int fewest() {
    return noun.equals(ROW) ? FEWEST_ROWS : FEWEST_CLUSTERS;
  }

  String noun() {
    return noun;
  }

  void requireOneForEachRow(double[] values, String what) {
    if (values.length != weights.length) {
      throw new InputException(
          Text.format(
              "There are %s for %s.",
              Text.count(values.length, what), Text.count(weights.length, "observation")));
    }
  }

  private double[] byUnit(double[] values) {
    double[] sums = new double[count()];
    for (int row = 0; row < values.length; row++) {
      sums[unitOfRow[row]] += weights[row] == 0 ? 0 : weights[row] * values[row];
    }
    return sums;
  }

  private static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }
}
