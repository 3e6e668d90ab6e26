package io.hierstack.auto;

import io.hierstack.encoding.Gaps;
import io.hierstack.encoding.Ranks;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A column as numbers for the regressions that look for leaks. */
final class Profile {
  private static final int MOST_LEVELS = 12;
  private static final double BOLD = 0.15;

  final String name;
  final boolean isText;

  /** Gaps take the median. Levels are numbered in order of appearance. */
  final double[] values;

  /** Centred ranks of length one, so that a dot product is a rank correlation. */
  private final double[] direction;

  private final double[] ranks;

  Profile(Table table, String name) {
    this.name = name;
    Column column = table.column(name);
    isText = column.kind() == Column.Kind.TEXT;
    if (isText) {
      Map<String, Integer> codes = new LinkedHashMap<>();
      values =
          Arrays.stream(column.texts())
              .mapToDouble(text -> codes.computeIfAbsent(text, unseen -> codes.size()))
              .toArray();
    } else {
      double[] numbers = Gaps.numbers(table, name);
      double[] known = Gaps.known(numbers);
      values = Gaps.filled(numbers, known.length == 0 ? 0 : Stats.quantile(known, 0.5));
    }
    ranks = Ranks.within(values);
    double[] centred = new Span(ranks.length).residuals(ranks);
    double length = Math.max(Math.sqrt(Vectors.dot(centred, centred)), 1e-9);
    direction = Arrays.stream(centred).map(x -> x / length).toArray();
  }

  /** The size of the rank correlation. */
  double likeness(Profile other) {
    return Math.abs(Vectors.dot(direction, other.direction));
  }

  /** Whether these are confident probabilities, which predict their score without any leak. */
  boolean isBoldChance() {
    return Arrays.stream(values).allMatch(x -> x >= 0 && x <= 1) && Stats.sd(values) > BOLD;
  }

  boolean hasFewValues() {
    return Arrays.stream(values).distinct().skip(MOST_LEVELS).findAny().isEmpty();
  }

  /** A few regressors made from this column, enough to predict another column roughly. */
  List<double[]> features() {
    if (isText) {
      return indicators();
    }
    return List.of(values, ranks, Arrays.stream(ranks).map(r -> r * r).toArray());
  }

  /** Regressors that can fit any smooth function of this column. */
  List<double[]> curves() {
    if (isText || hasFewValues()) {
      return indicators();
    }
    List<double[]> hinges = new ArrayList<>();
    for (int j = 0; j < MOST_LEVELS; j++) {
      double knot = (double) j / MOST_LEVELS;
      hinges.add(Arrays.stream(ranks).map(r -> Math.max(0, r - knot)).toArray());
    }
    return hinges;
  }

  /** A column of zeros and ones for each of the commonest values. */
  List<double[]> indicators() {
    Map<Double, Integer> counts = new LinkedHashMap<>();
    Arrays.stream(values).forEach(value -> counts.merge(value, 1, Integer::sum));
    return counts.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(MOST_LEVELS)
        .map(level -> Arrays.stream(values).map(x -> x == level.getKey() ? 1 : 0).toArray())
        .toList();
  }

  /** The variance of a target about any function of this column, from neighbours in its order. */
  double unexplained(double[] target) {
    int rows = values.length;
    // Ties are scattered, since the rows' own order may follow the target.
    int[] order =
        IntStream.range(0, rows)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> values[i])
                    .thenComparingInt(i -> i * 0x9e3779b9))
            .mapToInt(Integer::intValue)
            .toArray();
    double squares = 0;
    for (int j = 1; j < rows; j++) {
      double step = target[order[j]] - target[order[j - 1]];
      squares += step * step;
    }
    return squares / (2 * (rows - 1));
  }
}
