package io.hierstack.leaderboard;

import io.hierstack.folds.Split;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Trains the rivals on each split, and measures them and the blends on the same held-out rows. */
final class LossScorer {
  private final List<String> names;
  private final int rowCount;
  private final Summaries summaries;
  private final ModelSummaries models;
  private final Rivals rivals;
  private final List<Split> splits;
  private final int[] rows;

  LossScorer(
      Predictions predictions, double[] weights, double[] scales, Loss loss, List<Split> all) {
    boolean classes = !predictions.classes().isEmpty();
    names = predictions.models();
    rowCount = weights.length;
    summaries =
        classes
            ? new ClassSummaries(predictions, weights)
            : new NumberSummaries(predictions, scales);
    models = new ModelSummaries(predictions, summaries);
    rivals =
        classes
            ? new ClassRivals(predictions, models, weights)
            : new NumberRivals(
                predictions,
                models,
                weights,
                row -> loss.isScaled() ? scales[row] : 1,
                scales.length > 0);
    IntPredicate usable = row -> weights[row] > 0 && models.anyHas(row);
    splits =
        all.stream()
            .map(
                split ->
                    new Split(split.name(), split.trains().and(usable), split.scores().and(usable)))
            .filter(split -> IntStream.range(0, rowCount).anyMatch(split.trains()))
            .toList();
    rows =
        splits.stream()
            .flatMapToInt(split -> IntStream.of(split.scoredRows(rowCount)))
            .sorted()
            .toArray();
    if (IntStream.range(1, rows.length).anyMatch(i -> rows[i] == rows[i - 1])) {
      throw new IllegalArgumentException("Two splits score the same row.");
    }
  }

  /** The scored rows, in increasing order. */
  int[] rows() {
    return rows;
  }

  List<MethodLosses> run(Map<String, IntFunction<Predictive>> blends) {
    List<MethodLosses> all = new ArrayList<>();
    blends.forEach(
        (name, forecasts) -> {
          float[] held = new float[rowCount * summaries.width()];
          Parallel.forEach(
              rows.length,
              i -> Summaries.store(summaries.of(forecasts.apply(rows[i]), rows[i]), rows[i], held));
          all.add(measure(name, Standing.Kind.BLEND, held, 0));
        });
    heldOutRivals()
        .forEach(
            (name, held) -> {
              boolean constant = name.equals(Rivals.CONSTANT) || name.equals(Rivals.BASE_RATE);
              all.add(
                  measure(
                      name, constant ? Standing.Kind.CONSTANT : Standing.Kind.ENSEMBLE, held, 0));
            });
    all.addAll(Parallel.map(names.size(), this::model));
    return all;
  }

  private Map<String, float[]> heldOutRivals() {
    List<Map<String, Rivals.Combination>> trained =
        Parallel.map(splits.size(), s -> rivals.train(splits.get(s).trainingRows(rowCount)));
    Map<String, float[]> held = new LinkedHashMap<>();
    for (int s = 0; s < splits.size(); s++) {
      int[] scored = splits.get(s).scoredRows(rowCount);
      trained
          .get(s)
          .forEach(
              (name, rival) -> {
                float[] own =
                    held.computeIfAbsent(name, n -> new float[rowCount * summaries.width()]);
                Arrays.stream(scored).forEach(row -> Summaries.store(rival.summary(row), row, own));
              });
    }
    return held;
  }

  private MethodLosses model(int k) {
    int missing = (int) Arrays.stream(rows).filter(row -> !models.has(k, row)).count();
    return measure(names.get(k), Standing.Kind.MODEL, models.of(k), missing);
  }

  private MethodLosses measure(String name, Standing.Kind kind, float[] held, int missingRows) {
    return new MethodLosses(name, kind, summaries.measure(held, rows), missingRows);
  }
}
