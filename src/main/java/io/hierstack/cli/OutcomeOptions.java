package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.LogDensities;
import io.hierstack.model.MissingModels;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Scoring;
import io.hierstack.predictive.Support;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that turn a table of held-out predictions into one of log densities. */
final class OutcomeOptions {
  private static final double ROUNDING = 0.01;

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

  /** The outcome. Any further {@link #columns} are only to be left out of the inputs. */
  @Nullable String column() {
    return columns.isEmpty() ? null : columns.get(0);
  }

  /** What {@link #apply} scored, if it did. Unlike the table, it has the models given as draws. */
  Optional<Predictions> scored() {
    return Optional.ofNullable(scored);
  }

  /** The table with a row for each observation, and scored if it has no log densities. */
  Table apply(Table table, @Nullable List<String> models, Console console) {
    List<String> listed = models == null ? List.of() : models.stream().map(String::strip).toList();
    Table wide =
        !listed.isEmpty() && listed.stream().allMatch(table::has) ? table : widened(table, console);
    if (columns.isEmpty()) {
      forecasts.refuseIfGiven("needs --outcome COLUMN, to score the predictions against.");
      return wide;
    }
    if (!hasDensities(wide, listed)) {
      return score(wide, listed, console).table();
    }
    forecasts.refuseIfGiven(
        "has no effect, since the table has log densities. To replace them, run 'hierstack score'.");
    return Scoring.recordedIn(wide).isPresent() ? wide : withRecord(wide, listed);
  }

  /** Scores the table, and says how it read each model. */
  Predictions score(Table table, List<String> models, Console console) {
    if (columns.isEmpty()) {
      throw new InputException("Name the column of observed outcomes with --outcome COLUMN.");
    }
    List<String> names = modelNames(table, models);
    if (!names.equals(models)) {
      throw new InputException(
          "List the models by name, not by column: --models " + String.join(",", names));
    }
    Scoring scoring = forecasts.applyTo(Scoring.of(table.column(columns.get(0)).name()));
    Predictions predictions =
        forecasts.withDraws(table, console, draws -> scoring.score(table, models, draws));
    describe(predictions, console);
    console.warnAll(predictions.typedWarnings());
    scored = predictions;
    return predictions;
  }

  static Table widened(Table table, Console console) {
    Table wide = Predictions.wide(table);
    if (!wide.columnNames().equals(table.columnNames())) {
      console.note(
          Text.format(
              "%s is long, with a row for each observation and model. It was read as %s, with a"
                  + " column for each model: %s.",
              table.source(), Text.count(wide.rowCount(), "row"), Text.list(wide.columnNames())));
    }
    return wide;
  }

  static void describe(Predictions predictions, Console console) {
    predictions
        .readings()
        .forEach((model, how) -> console.note("Model " + model + ": " + how + "."));
    Support support = predictions.support();
    if (!predictions.classes().isEmpty() || support.equals(Support.REAL)) {
      return;
    }
    console.note(
        support.whole()
            ? "The outcome is read as a count, so every model gives each whole number a probability."
            : "The outcome is read as at least "
                + Numbers.format(support.lower())
                + ", so every model gives that value a probability.");
  }

  private static boolean hasDensities(Table table, List<String> listed) {
    return table.columnNames().stream().anyMatch(name -> name.matches("(?i)lpd_.+"))
        || (!listed.isEmpty()
            && listed.stream().allMatch(table::has)
            && modelNames(table, listed).equals(listed)
            && Scoring.withoutOutcome().available(table, listed).isEmpty());
  }

  /** With ridge for any that is listed by its column, mean_ridge. */
  private static List<String> modelNames(Table table, List<String> listed) {
    return listed.stream()
        .map(name -> table.has(name) ? name.replaceFirst("(?i)^(p|mean)_(?=.)", "") : name)
        .toList();
  }

  /**
   * Log densities are left as they are. If there are predictions beside them, the record of how to
   * read those gives a comparison its other scores, and a fit what it needs to blend.
   */
  private Table withRecord(Table table, List<String> listed) {
    String outcome = table.column(columns.get(0)).name();
    List<String> models =
        (listed.isEmpty() ? LogDensities.columnsIn(table) : listed)
            .stream().map(name -> name.replaceFirst("(?i)^lpd_", "")).toList();
    try {
      Table ours = Scoring.of(outcome).score(table, models, Map.of()).table();
      return agree(table, ours, models)
          ? table.with(Scoring.COLUMN, ours.column(Scoring.COLUMN).texts())
          : table;
    } catch (InputException noPredictions) {
      return table;
    }
  }

  /** Whether the predictions are those that gave the log densities, to within rounding. */
  private static boolean agree(Table given, Table ours, List<String> models) {
    LogDensities theirs = LogDensities.of(given, models, MissingModels.RENORMALISE);
    LogDensities scores = LogDensities.of(ours, models, MissingModels.RENORMALISE);
    return IntStream.range(0, models.size())
        .allMatch(
            k ->
                IntStream.range(0, given.rowCount())
                        .filter(i -> Math.abs(theirs.get(i, k) - scores.get(i, k)) > ROUNDING)
                        .count()
                    <= given.rowCount() / 20);
  }
}
