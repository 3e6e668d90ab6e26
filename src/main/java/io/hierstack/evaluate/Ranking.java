package io.hierstack.evaluate;

import io.hierstack.Stacking;
import io.hierstack.folds.Split;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.panel.PanelRows;
import io.hierstack.predictive.Predictions;
import io.hierstack.table.Table;
import io.hierstack.verdict.Units;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts the final forecasts of a comparison on a leaderboard, beside the usual ensembles. */
final class Ranking {
  private Ranking() {}

  /** For splits of the training table, whose predictions these are. */
  static Leaderboard of(
      Stacking stacking,
      Predictions predictions,
      List<Split> splits,
      Units units,
      List<Results> ranked) {
    Leaderboard.Builder board = Leaderboard.of(predictions, units);
    splits.forEach(split -> board.split(split.trains(), split.scores()));
    stacking.metric().ifPresent(board::loss);
    Table table = predictions.table();
    stacking
        .panel()
        .filter(
            panel -> predictions.classes().isEmpty() && panel.all().stream().allMatch(table::has))
        .ifPresent(panel -> board.scales(new PanelRows(panel, table).scales(predictions)));
    for (Results results : ranked) {
      board.add(results.name, row -> results.blends.get(row).get());
      if (results.calibrated) {
        board.add(
            results.name + ", uncalibrated", row -> predictions.mixture(row, results.weights[row]));
      }
    }
    return board.build();
  }

  /** Ranks on a test table. The training rows are appended to it, for the rivals to train on. */
  static Leaderboard ofTest(
      Stacking stacking,
      Predictions training,
      Predictions test,
      Units units,
      List<Results> ranked) {
    int tested = test.table().rowCount();
    int rows = tested + training.table().rowCount();
    Table.Builder both = Table.builder();
    Stream.concat(
            test.scoring().outcome().stream(),
            stacking.panel().stream().flatMap(panel -> panel.all().stream()))
        .filter(test.table()::has)
        .forEach(
            name ->
                both.add(
                    name,
                    Stream.of(test, training)
                        .flatMap(part -> Stream.of(part.table().column(name).texts()))
                        .toArray(String[]::new)));
    List<int[]> places =
        List.of(IntStream.range(0, tested).toArray(), IntStream.range(tested, rows).toArray());
    double[] given =
        stacking
            .rowWeightsColumn()
            .map(name -> stacking.table().column(name).numbers())
            .orElse(new double[0]);
    double[] weights = new double[rows];
    Arrays.setAll(
        weights,
        row -> row < tested ? units.weight(row) : given.length == 0 ? 1 : given[row - tested]);
    // The training rows are never scored, so any unit will do for them.
    Units all =
        units.only(IntStream.range(0, rows).map(row -> row % tested).toArray()).weighted(weights);
    Split split = new Split("the test", row -> row >= tested, row -> row < tested);
    return of(
        stacking,
        Predictions.joined(both.build(), List.of(test, training), places),
        List.of(split),
        all,
        ranked);
  }
}
