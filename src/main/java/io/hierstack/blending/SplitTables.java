package io.hierstack.blending;

import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.util.List;

/**
 * The rows that train and the rows that are scored. Whatever scoring learns from outcomes, such as
 * the spread of a point forecast, is learned again from the training rows alone.
 *
 * @param rescored whether there was anything to learn again
 */
public record SplitTables(Table training, Table scored, boolean rescored) {
  public static SplitTables of(Table training, Table scored, List<String> models) {
    return Scoring.recordedIn(training)
        .filter(Scoring::learnsFromRows)
        .filter(scoring -> canScore(scoring, training, models) && canScore(scoring, scored, models))
        .map(
            scoring -> {
              Table past = scoring.relearn(training);
              Scoring learned = Scoring.recordedIn(past).orElseThrow();
              return new SplitTables(
                  past, learned.scoreNew(scored, scoring.available(scored, models)), true);
            })
        .orElseGet(() -> new SplitTables(training, scored, false));
  }

  private static boolean canScore(Scoring scoring, Table table, List<String> models) {
    return scoring.outcome().filter(table::has).isPresent()
        && !scoring.available(table, models).isEmpty();
  }
}
