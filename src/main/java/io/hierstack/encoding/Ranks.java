package io.hierstack.encoding;

import io.hierstack.internal.io.JsonValue;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The share of training values below a value, counting half of its ties. It is exact at a bounded
 * number of knots, linear between them, and flat beyond them.
 */
public record Ranks(double[] knots, double[] shares) {
  public static final double MIDDLE = 0.5;

  private static final int MOST_KNOTS = 129;

  /** Learns from the values that are not NaN. */
  public static Ranks learn(double[] values) {
    double[] sorted = Arrays.stream(values).filter(x -> !Double.isNaN(x)).sorted().toArray();
    if (sorted.length == 0) {
      return new Ranks(new double[] {0}, new double[] {MIDDLE});
    }
    double[] knots =
        IntStream.range(0, MOST_KNOTS)
            .mapToDouble(j -> sorted[(int) ((sorted.length - 1L) * j / (MOST_KNOTS - 1))] + 0.0)
            .distinct()
            .toArray();
    double[] shares = new double[knots.length];
    int below = 0;
    for (int j = 0; j < knots.length; j++) {
      while (sorted[below] < knots[j]) {
        below++;
      }
      int upTo = below;
      while (upTo < sorted.length && sorted[upTo] == knots[j]) {
        upTo++;
      }
      shares[j] = (below + upTo) / (2.0 * sorted.length);
    }
    return new Ranks(knots, shares);
  }

  /** Each value's rank among these same values. */
  public static double[] within(double[] values) {
    return learn(values).of(values);
  }

  public static Ranks fromJson(JsonValue json) {
    Ranks ranks = new Ranks(json.numbers("knots"), json.numbers("shares"));
    JsonValue.expect(
        ranks.knots.length > 0 && ranks.knots.length == ranks.shares.length,
        "a share for each knot",
        json);
    return ranks;
  }

  public Map<String, Object> toJson() {
    return JsonValue.object("knots", knots, "shares", shares);
  }

  /** NaN stays NaN. */
  public double[] of(double[] values) {
    // All values take each step of a binary search together. The sign bit stands in for a branch,
    // which the processor would guess wrongly half the time.
    int[] below = new int[values.length];
    for (int span = knots.length; span > 1; span -= span / 2) {
      for (int i = 0; i < below.length; i++) {
        long sign = Double.doubleToRawLongBits(values[i] + 0.0 - knots[below[i] + span / 2]) >> 63;
        below[i] += (span / 2) & ~(int) sign;
      }
    }
    double[] ranks = new double[values.length];
    for (int i = 0; i < ranks.length; i++) {
      ranks[i] = Double.isNaN(values[i]) ? Double.NaN : of(values[i], below[i] + 1);
    }
    return ranks;
  }

  private double of(double value, int above) {
    if (value <= knots[0] || value >= knots[knots.length - 1]) {
      return shares[value <= knots[0] ? 0 : knots.length - 1];
    }
    // Halving first keeps the widest span from overflowing.
    double along = (value / 2 - knots[above - 1] / 2) / (knots[above] / 2 - knots[above - 1] / 2);
    return shares[above - 1] + along * (shares[above] - shares[above - 1]);
  }
}
