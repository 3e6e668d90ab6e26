package io.hierstack.verdict;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What counts as independent evidence, rows or clusters of them, and how much each row counts. */
public final class Units {
  private static final String ROW = "row";
  private static final int FEWEST_ROWS = 20;

  /** With five units or fewer, all can favour one side by chance too often for a verdict. */
  private static final int FEWEST_CLUSTERS = 6;

  private final String noun;
  private final int[] unitOfRow;
  private final double[] weights;

  /** A second way in which rows err together, if there is one. */
  private final @Nullable Units across;

  private Units(String noun, int[] unitOfRow, double[] weights, @Nullable Units across) {
    this.noun = noun;
    this.unitOfRow = unitOfRow;
    this.weights = weights;
    this.across = across;
  }

  /** So many independent rows. */
  public static Units rows(int count) {
    return new Units(ROW, IntStream.range(0, count).toArray(), ones(count), null);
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
    return new Units(noun, units, ones(units.length), null);
  }

  /** Rows that are independent only where they differ in both ways, as in series and period. */
  public Units crossedWith(Units other) {
    return new Units(noun, unitOfRow, weights, other.weighted(weights));
  }

  /** The same units, with every total a weighted sum. */
  public Units weighted(double[] rowWeights) {
    requireOneForEachRow(rowWeights, "row weight");
    double total = Stats.sum(rowWeights);
    if (!(total > 0 && Double.isFinite(total)) || Arrays.stream(rowWeights).anyMatch(w -> w < 0)) {
      throw new InputException("Row weights must be finite, not negative and not all zero.");
    }
    return new Units(
        noun, unitOfRow, rowWeights.clone(), across == null ? null : across.weighted(rowWeights));
  }

  /** These rows alone, in this order, with the units and the weights that they had. */
  public Units only(int[] rows) {
    List<Integer> labels = IntStream.of(rows).mapToObj(row -> unitOfRow[row]).toList();
    double[] kept = Stats.pick(weights, rows);
    return new Units(
        noun, clusters(noun, labels).unitOfRow, kept, across == null ? null : across.only(rows));
  }

  /** Whether more than one unit has weight, as a standard error needs. */
  public boolean areSeveral() {
    return finest().count() > 1;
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
    return spread(values).se;
  }

  /** A standard error, and the degrees of freedom that it has. */
  record Uncertainty(double se, double freedom) {}

  /**
   * For crossed units, the variance is that between the more numerous, plus whatever the others add
   * to that between their pairs (Cameron, Gelbach and Miller 2011). Satterthwaite's rule gives the
   * degrees of freedom, which are few when a handful of periods differ much.
   */
  Uncertainty spread(double[] values) {
    double mean = sum(values) / Stats.sum(weights);
    Units many = finest();
    double freedom = Math.max(1, many.effectiveCount() - 1);
    if (!Double.isFinite(mean)) {
      return new Uncertainty(Double.POSITIVE_INFINITY, freedom);
    }
    double[] centred = Arrays.stream(values).map(value -> value - mean).toArray();
    double first = many.variance(centred);
    Units few = many == this ? across : this;
    if (few == null || few.count() < 2) {
      return new Uncertainty(Math.sqrt(first), freedom);
    }
    List<Long> pairs =
        IntStream.range(0, weights.length)
            .mapToObj(row -> (long) many.unitOfRow[row] * weights.length + few.unitOfRow[row])
            .toList();
    double added =
        Math.max(
            0, few.variance(centred) - clusters(noun, pairs).weighted(weights).variance(centred));
    double share = added > 0 ? added / (first + added) : 0;
    double fewFreedom = Math.max(1, few.effectiveCount() - 1);
    return new Uncertainty(
        Math.sqrt(first + added),
        Math.max(
            1,
            Math.min(
                freedom, 1 / ((1 - share) * (1 - share) / freedom + share * share / fewFreedom))));
  }

  /** These units, or those that they are crossed with if there are more of them. */
  Units finest() {
    return across != null && across.effectiveCount() > effectiveCount() ? across : this;
  }

  /** Such as "16 groups", or "200 series in 3 periods". */
  String counted() {
    return counted(count()) + (across == null ? "" : " in " + across.counted());
  }

  String counted(long count) {
    return noun.equals("series") ? Text.format("%,d series", count) : Text.count(count, noun);
  }

  private double variance(double[] centred) {
    double se = Stats.seOfSum(byUnit(centred));
    return se * se;
  }

  /** How many units of equal weight would tell as much as these (Kish's effective size). */
  double effectiveCount() {
    double[] sizes = byUnit(ones(weights.length));
    double total = Stats.sum(sizes);
    return total == 0 ? 0 : total * total / Arrays.stream(sizes).map(size -> size * size).sum();
  }

  int count() {
    return byUnit(weights).length;
  }

  int fewest() {
    return noun.equals(ROW) ? FEWEST_ROWS : FEWEST_CLUSTERS;
  }

  String noun() {
    return noun;
  }

  void requireOneForEachRow(double[] values, String what) {
    if (values.length != weights.length) {
      throw InputException.of(
          "There are %s for %s.",
          Text.count(values.length, what), Text.count(weights.length, "observation"));
    }
  }

  /** The sum in each unit. One with no weight is no evidence, and is left out. */
  private double[] byUnit(double[] values) {
    double[] sums = new double[Arrays.stream(unitOfRow).max().orElse(-1) + 1];
    BitSet counted = new BitSet();
    for (int row = 0; row < values.length; row++) {
      if (weights[row] > 0) {
        sums[unitOfRow[row]] += weights[row] * values[row];
        counted.set(unitOfRow[row]);
      }
    }
    return counted.stream().mapToDouble(unit -> sums[unit]).toArray();
  }

  private static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }
}
