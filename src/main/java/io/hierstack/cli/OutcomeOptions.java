package io.hierstack.cli;

import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.ScoredTable;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that turn a table of held-out predictions into one of log densities. */
final class OutcomeOptions {
  @Option(
      names = "--outcome",
      order = -9,
      split = ",",
      hideParamSyntax = true,
      paramLabel = "COLUMN",
      description =
          "What was observed. Scores the columns p_NAME, mean_NAME, sd_NAME or q05_NAME... against"
              + " it, if there are no lpd_NAME.")
  List<String> columns = new ArrayList<>();

  @Mixin ForecastOptions forecasts;

  private @Nullable Predictions scored;

  /** What {@link #apply} scored, if it did. Unlike the table, it has the models given as draws. */
  Optional<Predictions> scored() {
    return Optional.ofNullable(scored);
  }

  /** The table with a row for each observation, and scored if it has no log densities. */
  Table apply(Table table, @Nullable List<String> models, Console console) {
    List<String> listed = models == null ? List.of() : models;
    Scoring scoring = scoring();
    if (columns.isEmpty()) {
      forecasts.refuseIfGiven("needs --outcome COLUMN, to score the predictions against.");
    }
    Table rows = forecasts.models.isEmpty() ? table : widened(table, console);
    ScoredTable ready =
        forecasts.withDraws(rows, console, draws -> ScoredTable.of(rows, scoring, listed, draws));
    ready.notes().forEach(console::note);
    console.warnAll(ready.warnings());
    scored = ready.predictions().orElse(null);
    return ready.table();
  }

  Scoring scoring() {
    return forecasts.applyTo(
        columns.isEmpty() ? Scoring.withoutOutcome() : Scoring.of(columns.get(0)));
  }

  static Table widened(Table table, Console console) {
    Table wide = Predictions.wide(table);
    Predictions.wideningNote(table, wide).ifPresent(console::note);
    return wide;
  }

  static void describe(Predictions predictions, Console console) {
    predictions.notes().forEach(console::note);
  }
}
