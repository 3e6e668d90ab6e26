package io.hierstack.hub;

import io.hierstack.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** A weekly hub of three teams, of which one is right, whose rows a test can spoil. */
final class SimulatedHub {
  static final LocalDate FIRST = LocalDate.of(2024, 10, 7);
  static final LocalDate LAST = FIRST.plusWeeks(7);
  static final double[] LEVELS = {0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975};

  private static final Map<String, Integer> SIZES = Map.of("01", 200, "06", 900, "36", 450);

  final List<Map<String, String>> forecasts = new ArrayList<>();
  final List<Map<String, String>> outcomes = new ArrayList<>();

  SimulatedHub() {
    Random random = new Random(1);
    for (String location : List.of("01", "06", "36")) {
      for (int week = 0; week < 10; week++) {
        // The round's Monday follows the Saturday on which a week of outcomes ends.
        LocalDate saturday = FIRST.plusWeeks(week).minusDays(2);
        double expected = SIZES.get(location) * Math.exp(0.3 * Math.sin(week / 2.0));
        long outcome = Math.round(expected * Math.exp(0.09 * random.nextGaussian()));
        outcomes.add(
            row("target_end_date", saturday, "location", location, "observation", outcome));
        for (int horizon = Math.max(1, week - 7); horizon <= Math.min(2, week); horizon++) {
          Map<String, String> task =
              row(
                  "reference_date", FIRST.plusWeeks(week - horizon),
                  "target", "cases",
                  "horizon", horizon,
                  "location", location,
                  "target_end_date", saturday);
          add("good-a", task, expected);
          add("high-a", task, 1.5 * expected);
          add("low-a", task, 0.75 * expected);
        }
      }
    }
  }

  static Predicate<Map<String, String>> where(String column, Object cell) {
    return row -> cell.toString().equals(row.get(column));
  }

  /** The best team's file of the last round. */
  static Predicate<Map<String, String>> leadersLast() {
    return where("model_id", "good-a").and(where("reference_date", LAST));
  }

  SimulatedHub edit(Predicate<Map<String, String>> which, Consumer<Map<String, String>> change) {
    forecasts.stream().filter(which).forEach(change);
    return this;
  }

  SimulatedHub change(Predicate<Map<String, String>> which, DoubleUnaryOperator value) {
    return edit(
        which,
        row -> row.compute("value", (c, v) -> "" + value.applyAsDouble(Double.parseDouble(v))));
  }

  SimulatedHub drop(Predicate<Map<String, String>> which) {
    forecasts.removeIf(which);
    return this;
  }

  Ensemble ensemble() {
    return Ensemble.of(ModelOutput.of(table(forecasts)), table(outcomes));
  }

  EnsembleResult last() {
    return ensemble().date(LAST).build();
  }

  static Table table(List<Map<String, String>> rows) {
    Table.Builder table = Table.builder();
    for (String column : rows.get(0).keySet()) {
      table.add(column, rows.stream().map(row -> row.get(column)).toArray(String[]::new));
    }
    return table.build();
  }

  private void add(String model, Map<String, String> task, double median) {
    for (double level : LEVELS) {
      double score = NormalDistribution.of(0, 1).inverseCumulativeProbability(level);
      Map<String, String> row = row("model_id", model);
      row.putAll(task);
      row.putAll(row("output_type", "quantile", "output_type_id", level));
      row.put("value", "" + Math.round(10 * median * Math.exp(0.09 * score)) / 10.0);
      forecasts.add(row);
    }
  }

  private static Map<String, String> row(Object... columnsAndCells) {
    Map<String, String> row = new LinkedHashMap<>();
    for (int i = 0; i < columnsAndCells.length; i += 2) {
      row.put(columnsAndCells[i].toString(), columnsAndCells[i + 1].toString());
    }
    return row;
  }
}
