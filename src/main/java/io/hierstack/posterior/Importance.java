package io.hierstack.posterior;

import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Input;
import io.hierstack.model.Own;
import io.hierstack.model.Term;
import io.hierstack.model.Trees;
import io.hierstack.table.Table;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/** How much each input matters: the share of a row's weight that moves when it is shuffled. */
public final class Importance {
  private static final int MOST_ROWS = 400;
  private static final int DRAWS = 20;

  private Importance() {}

  /** Largest first. The columns of a pattern such as {@code mean_*} count as one input. */
  public static Map<String, Double> of(Predictor predictor, Table training) {
    int[] order =
        ArraySampler.shuffle(Seeds.stream(0), IntStream.range(0, training.rowCount()).toArray());
    int count = Math.min(MOST_ROWS, order.length);
    Table rows = training.rows(IntStream.range(0, count).map(i -> order[i]).toArray());
    Table donors =
        training.rows(IntStream.range(0, count).map(i -> order[(i + 1) % count]).toArray());
    double[][][] before = predictor.weightDraws(predictor.model().inputs(rows), DRAWS);
    Map<String, Double> moved = new LinkedHashMap<>();
    inputs(predictor)
        .forEach(
            (name, columns) -> {
              Table.Builder mixed = Table.builder();
              for (String column : predictor.model().formula().columns()) {
                mixed.add((columns.contains(column) ? donors : rows).column(column));
              }
              double[][][] after =
                  predictor.weightDraws(predictor.model().inputs(mixed.build()), DRAWS);
              moved.put(name, moved(before, after));
            });
    Map<String, Double> ranked = new LinkedHashMap<>();
    moved.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Collections.reverseOrder()))
        .forEach(entry -> ranked.put(entry.getKey(), entry.getValue()));
    return Collections.unmodifiableMap(ranked);
  }

  private static Map<String, List<String>> inputs(Predictor predictor) {
    Map<String, List<String>> inputs = new LinkedHashMap<>();
    for (Term term : predictor.model().formula().terms()) {
      List<String> patterns =
          switch (term.kind()) {
            case OWN -> ((Own) term).patterns().stream().map(Input::column).toList();
            case TREES -> ((Trees) term).patterns();
            case INTERCEPT, CELLS, FEATURES, GP, AUTO -> List.of();
          };
      for (String pattern : patterns) {
        inputs.put(
            pattern,
            predictor.model().models().stream().map(model -> pattern.replace("*", model)).toList());
      }
      term.columns().stream()
          .filter(column -> inputs.values().stream().noneMatch(known -> known.contains(column)))
          .forEachOrdered(column -> inputs.put(column, List.of(column)));
    }
    return inputs;
  }

  private static double moved(double[][][] before, double[][][] after) {
    double total = 0;
    for (int row = 0; row < before.length; row++) {
      for (int k = 0; k < before[row].length; k++) {
        total += Math.abs(Stats.mean(before[row][k]) - Stats.mean(after[row][k]));
      }
    }
    return total / (2 * before.length);
  }
}
