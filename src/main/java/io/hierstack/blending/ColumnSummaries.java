package io.hierstack.blending;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.encoding.Gaps;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What the inputs and predictions looked like in training, to notice new rows that are unlike them.
 *
 * <p>There is one rule: a column is named when most of its new values have a {@link Trait}, and its
 * training values had it so much more rarely that chance cannot explain it. Leaving the training
 * range is no trait, because dates and the forecasts of a growing series always do.
 */
public record ColumnSummaries(List<Summary> columns) {
  /** In the order in which their shares are saved. */
  private static final List<Trait> TRAITS = List.of(Trait.values());

  /** For a fit that has neither summaries nor training rows. */
  public static final ColumnSummaries NONE = new ColumnSummaries(List.of());

  private static final int MOST_ROWS = 2000;
  private static final double CHANCE = 0.001;
  private static final double FAR_FACTOR = 10;

  private enum Trait {
    MISSING("no value"),
    APART("zero, or under half or over twice what the other models predict,"),
    FAR("values over ten times larger or smaller than any in training");

    private final String description;

    Trait(String description) {
      this.description = description;
    }
  }

  /**
   * One column in training.
   *
   * @param model the model that it belongs to, or empty
   * @param pattern the name that it shares with other models' columns, such as {@code mean_*}
   * @param sizes the least, median and largest absolute value; none unless it holds numbers
   * @param gap the median distance from the other models
   * @param shares the share of rows with each trait
   */
  record Summary(
      String name, String model, String pattern, double[] sizes, double gap, double[] shares) {}

  /** Summarises these columns of the training rows. */
  public static ColumnSummaries of(Table training, List<String> names, List<String> models) {
    List<Summary> named = new ArrayList<>();
    for (String name : names) {
      String model =
          models.stream()
              .filter(m -> name.matches("(?s)(.*[_.-])?" + Pattern.quote(m) + "([_.-].*)?"))
              .max(Comparator.comparing(String::length))
              .orElse("");
      int at = name.startsWith(model) && !name.endsWith(model) ? 0 : name.lastIndexOf(model);
      String pattern = name.substring(0, at) + "*" + name.substring(at + model.length());
      named.add(new Summary(name, model, pattern, new double[0], 0, new double[0]));
    }
    Rows rows = new Rows(training, named);
    return new ColumnSummaries(named.stream().map(rows::summarise).toList());
  }

  /** Reads what {@link #toJson} gave. */
  public static ColumnSummaries fromJson(JsonValue json) {
    List<Summary> columns = new ArrayList<>();
    for (JsonValue column : json) {
      Summary summary =
          new Summary(
              column.string("name"),
              column.string("model"),
              column.string("pattern"),
              column.numbers("sizes"),
              column.number("gap"),
              column.numbers("shares"));
      JsonValue.expect(
          summary.sizes.length % 3 == 0 && summary.shares.length == Trait.values().length,
          "a column's summary",
          column);
      columns.add(summary);
    }
    return new ColumnSummaries(columns);
  }

  public List<Map<String, Object>> toJson() {
    return columns.stream()
        .map(
            c ->
                JsonValue.object(
                    "name", c.name, "model", c.model, "pattern", c.pattern, "sizes", c.sizes, "gap",
                    c.gap, "shares", c.shares))
        .toList();
  }

  /** A warning for each way in which columns of this table are unlike training. */
  List<Warning> warnings(Table table) {
    List<Summary> present = columns.stream().filter(c -> table.has(c.name)).toList();
    Rows rows = new Rows(table, present);
    Map<Trait, List<Summary>> unlike = new EnumMap<>(Trait.class);
    for (Summary column : present) {
      Arrays.stream(Trait.values())
          .filter(trait -> rows.isUnlikeTraining(column, trait))
          .findFirst()
          .ifPresent(trait -> unlike.computeIfAbsent(trait, t -> new ArrayList<>()).add(column));
    }
    return unlike.entrySet().stream().map(e -> warning(table, e.getKey(), e.getValue())).toList();
  }

  private static Warning warning(Table table, Trait trait, List<Summary> unlike) {
    String message =
        Text.format(
            "%s is unlike the training rows: %s %s %s in most rows. Check that %s made as in"
                + " training, in the same units; otherwise the result cannot be trusted.",
            table.source(),
            Text.list(unlike.stream().map(c -> "'" + c.name + "'").toList()),
            unlike.size() == 1 ? "has" : "have",
            trait.description,
            unlike.size() == 1 ? "it was" : "they were");
    return Warning.Kind.UNLIKE_TRAINING
        .saying(message)
        .forModels(unlike.stream().map(c -> c.model).filter(m -> !m.isEmpty()).distinct().toList());
  }

  /** Evenly spaced rows of a table, in the summarised columns. */
  private static final class Rows {
    private final Table table;
    private final int[] picked;
    private final Map<String, double[]> numbers = new LinkedHashMap<>();
    private final Map<String, List<Summary>> byPattern = new LinkedHashMap<>();

    Rows(Table table, List<Summary> columns) {
      this.table = table;
      int count = Math.min(MOST_ROWS, table.rowCount());
      // The steps are uneven, or a table that cycles through its series could yield just one.
      picked =
          IntStream.range(0, count)
              .map(i -> (int) ((i + i * Math.E % 1) * table.rowCount() / count))
              .toArray();
      for (Summary column : columns) {
        numbers.put(column.name, read(column.name));
        if (!column.model.isEmpty()) {
          byPattern.computeIfAbsent(column.pattern, pattern -> new ArrayList<>()).add(column);
        }
      }
    }

    Summary summarise(Summary named) {
      double[] own = numbers(named);
      double[] gaps =
          peers(named).stream()
              .map(this::numbers)
              .flatMapToDouble(
                  x -> IntStream.range(0, x.length).mapToDouble(i -> Math.abs(x[i] - own[i])))
              .toArray();
      double[] sizes = sizes(named);
      double gap = Gaps.known(gaps).length == 0 ? 0 : Stats.quantile(Gaps.known(gaps), 0.5);
      String model = peers(named).isEmpty() ? "" : named.model;
      Summary summary = new Summary(named.name, model, named.pattern, sizes, gap, new double[3]);
      // Half a row is added, so that a trait which training never showed is not impossible.
      for (Trait trait : TRAITS) {
        summary.shares[TRAITS.indexOf(trait)] = (count(summary, trait) + 0.5) / (picked.length + 1);
      }
      return summary;
    }

    boolean isUnlikeTraining(Summary column, Trait trait) {
      double before = column.shares[TRAITS.indexOf(trait)];
      double now = (double) count(column, trait) / picked.length;
      // This is Chernoff's bound on the chance of so many rows with the trait.
      double divergence =
          now * Math.log(now / before)
              + (now < 1 ? (1 - now) * Math.log((1 - now) / (1 - before)) : 0);
      List<Summary> peers = peers(column);
      // With only two models both look out of line, so name the one that changed more.
      return now > (1 + before) / 2
          && Math.exp(-picked.length * divergence) < CHANCE
          && !(trait == Trait.APART && peers.size() == 1 && move(peers.get(0)) > move(column));
    }

    private long count(Summary column, Trait trait) {
      double[] own = numbers(column);
      double[] sizes = column.sizes;
      Column cells = table.column(column.name);
      List<double[]> others = peers(column).stream().map(this::numbers).toList();
      return IntStream.range(0, picked.length)
          .filter(
              i ->
                  switch (trait) {
                    // A missing model is no surprise: the fit has a choice of what to do then.
                    case MISSING -> column.model.isEmpty() && cells.isMissing(picked[i]);
                    case APART -> isApart(own[i], others, i, column.gap);
                    case FAR ->
                        sizes.length > 0
                            && (Math.abs(own[i]) < sizes[0] / FAR_FACTOR
                                || (sizes[2] > 0 && Math.abs(own[i]) > sizes[2] * FAR_FACTOR));
                  })
          .count();
    }

    /** Whether it differs from most others both by a large factor and by the usual gap. */
    private static boolean isApart(double own, List<double[]> others, int row, double usualGap) {
      int balance = 0;
      for (double[] other : others) {
        double larger = Math.max(Math.abs(own), Math.abs(other[row]));
        if (!Double.isNaN(larger)) {
          balance += Math.abs(own - other[row]) > Math.max(larger / 2, usualGap) ? 1 : -1;
        }
      }
      return balance > 0;
    }

    /** How far the column's typical size is from that in training, from 0 to 1. */
    private double move(Summary column) {
      double[] now = sizes(column);
      return now.length == 0 || column.sizes.length == 0
          ? 0
          : Math.abs(now[1] - column.sizes[1]) / (now[1] + column.sizes[1]);
    }

    private double[] sizes(Summary column) {
      double[] sorted =
          Arrays.stream(Gaps.known(numbers(column))).map(Math::abs).sorted().toArray();
      return sorted.length == 0
          ? sorted
          : new double[] {sorted[0], sorted[sorted.length / 2], sorted[sorted.length - 1]};
    }

    private List<Summary> peers(Summary column) {
      return byPattern.getOrDefault(column.pattern, List.of()).stream()
          .filter(other -> !other.name.equals(column.name))
          .toList();
    }

    private double[] numbers(Summary column) {
      return numbers.getOrDefault(column.name, new double[0]);
    }

    /** NaN for whatever is not a number. */
    private double[] read(String name) {
      try {
        if (table.column(name).kind() == Column.Kind.NUMBER) {
          return Gaps.numbers(table.select(List.of(name)).rows(picked), name);
        }
      } catch (InputException unreadable) {
        // Whatever uses the column refuses it, with the row and the remedy.
      }
      return Arrays.stream(picked).mapToDouble(row -> Double.NaN).toArray();
    }
  }
}
