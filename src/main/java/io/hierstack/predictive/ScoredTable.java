package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.LogDensities;
import io.hierstack.model.MissingModels;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A table that is ready to stack: it has a row for each observation, and each model's log density.
 *
 * <pre>{@code
 * ScoredTable scored = ScoredTable.of(table, Scoring.of("y"), List.of());
 * StackingFit fit = Stacking.of(scored, MissingModels.REFUSE).by("auto").fit();
 * }</pre>
 *
 * @param outcome the column of observed outcomes, if one was named
 * @param listed the models that were asked for; empty for all
 * @param predictions what was scored; empty if the table's own log densities are used
 * @param notes how the table and each model were read, for people
 */
public record ScoredTable(
    Table table,
    Optional<String> outcome,
    List<String> listed,
    Optional<Predictions> predictions,
    List<String> notes,
    List<Warning> warnings) {
  private static final double ROUNDING = 0.01;

  /**
   * Uses the table's log densities if it has any, and otherwise scores its predictions.
   *
   * @param scoring names the outcome, or is {@link Scoring#withoutOutcome} if none is known
   * @param models those to stack, or none for all
   */
  public static ScoredTable of(Table table, Scoring scoring, List<String> models) {
    return of(table, scoring, models, Map.of());
  }

  /** The same, with predictive draws for models that have no columns. */
  public static ScoredTable of(
      Table table, Scoring scoring, List<String> models, Map<String, VariableDraws> draws) {
    List<String> listed = models.stream().map(String::strip).toList();
    Table wide =
        !listed.isEmpty() && listed.stream().allMatch(table::has) ? table : Predictions.wide(table);
    List<String> notes = new ArrayList<>(Predictions.wideningNote(table, wide).stream().toList());
    Optional<String> outcome = scoring.outcome().map(name -> wide.column(name).name());
    if (outcome.isPresent() && !hasDensities(wide, outcome.get(), listed)) {
      Predictions scored = scoring.score(wide, listed, draws);
      notes.addAll(scored.notes());
      return new ScoredTable(
          scored.table(),
          outcome,
          listed,
          Optional.of(scored),
          List.copyOf(notes),
          scored.typedWarnings());
    }
    Optional<String> idle =
        scoring
            .firstFlag()
            .or(() -> draws.keySet().stream().map(m -> "--model NAME=GLOB").findFirst());
    if (idle.isPresent()) {
      throw new InputException(
          idle.get()
              + (outcome.isEmpty()
                  ? " needs --outcome COLUMN, to score the predictions against."
                  : " has no effect, since the table has log densities. To replace them, run"
                      + " 'hierstack score'."));
    }
    Table kept =
        outcome.isEmpty() || Scoring.recordedIn(wide).isPresent()
            ? wide
            : withRecord(wide, scoring, listed);
    return new ScoredTable(kept, outcome, listed, Optional.empty(), List.copyOf(notes), List.of());
  }

  /** The models to stack: those listed, or else every column of log densities. */
  public List<String> models() {
    return listed.isEmpty() ? LogDensities.columnsIn(table) : listed;
  }

  /** The rows that a choice about missing models keeps, with a warning of any that it does not. */
  public ScoredTable usableRows(MissingModels choice) {
    int[] usable = LogDensities.usableRows(table, models(), choice);
    if (usable.length == table.rowCount()) {
      return this;
    }
    int[] dropped =
        IntStream.range(0, table.rowCount())
            .filter(row -> Arrays.binarySearch(usable, row) < 0)
            .toArray();
    List<Warning> all = new ArrayList<>(warnings);
    all.add(
        Warning.Kind.ROWS_DROPPED
            .saying(
                Text.format(
                    "Dropped %s of %s, where %s model is missing. Row numbers from here on count the"
                        + " rows that are kept.",
                    Text.count(dropped.length, "row"),
                    table.source(),
                    choice == MissingModels.DROP ? "some" : "every"))
            .inRows(dropped));
    return new ScoredTable(
        table.rows(usable),
        outcome,
        listed,
        predictions.map(p -> p.rows(usable)),
        notes,
        List.copyOf(all));
  }

  /** Listed columns hold log densities unless their names or their values say otherwise. */
  private static boolean hasDensities(Table table, String outcome, List<String> listed) {
    return table.columnNames().stream().anyMatch(name -> name.matches("(?i)lpd_.+"))
        || (!listed.isEmpty()
            && listed.stream().allMatch(table::has)
            && Scorer.modelNames(table, listed).equals(listed)
            && Scoring.withoutOutcome().available(table, listed).isEmpty()
            && BareColumns.find(table, Scoring.of(outcome), listed).isEmpty());
  }

  /**
   * Log densities are left as they are. If there are predictions beside them, the record of how to
   * read those gives a comparison its other scores, and a fit what it needs to blend.
   */
  private static Table withRecord(Table table, Scoring scoring, List<String> listed) {
    List<String> models =
        (listed.isEmpty() ? LogDensities.columnsIn(table) : listed)
            .stream().map(name -> name.replaceFirst("(?i)^lpd_", "")).toList();
    try {
      Table ours = scoring.score(table, models, Map.of()).table();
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
