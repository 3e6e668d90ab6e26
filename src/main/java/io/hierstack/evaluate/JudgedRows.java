package io.hierstack.evaluate;

import io.hierstack.internal.math.Stats;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Reason;
import io.hierstack.verdict.Units;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Some rows of the scored table, as all scores of a comparison or of one of its parts see them.
 *
 * @param numbers where they stand in the table
 * @param units what counts as independent among them, and how much each counts
 */
record JudgedRows(HeldOut heldOut, int[] numbers, Units units) {
  /** These rows' values, from those of the whole table. */
  double[] pick(double[] values) {
    return Stats.pick(values, numbers);
  }

  /** The standard error of a weighted sum. Within one cluster, there are only rows to count. */
  double seOfSum(double[] values) {
    return units.areSeveral() ? units.se(values) : Stats.seOfSum(weigh(values));
  }

  /** The weighted mean; NaN if no row has weight. */
  double mean(double[] values) {
    return units.sum(values) / IntStream.range(0, values.length).mapToDouble(units::weight).sum();
  }

  /** Scores times the row weights; a row without weight counts zero even if it scores -Inf. */
  double[] weigh(double[] lpd) {
    return IntStream.range(0, lpd.length)
        .mapToDouble(i -> units.weight(i) == 0 ? 0 : units.weight(i) * lpd[i])
        .toArray();
  }

  JudgedRows at(int[] positions) {
    return new JudgedRows(
        heldOut, Arrays.stream(positions).map(p -> numbers[p]).toArray(), units.only(positions));
  }

  Gain gain(String rival, double[] ours, double[] theirs) {
    Gain gain = Gain.inElpd(rival, ours, theirs, units);
    // An undefined gain names rows by their positions, which must then be those in the table.
    return gain.reason() == Reason.UNDEFINED_FIGURE
            && IntStream.range(0, numbers.length).anyMatch(p -> numbers[p] != p)
        ? Gain.of(rival, gain.difference(), Double.POSITIVE_INFINITY, numbers.length)
        : gain;
  }
}
