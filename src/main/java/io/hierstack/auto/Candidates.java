package io.hierstack.auto;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.encoding.Gaps;
import io.hierstack.model.LogDensities;
import io.hierstack.predictive.PredictionColumns;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The columns of a table that the weights may depend on, and why the others may not.
 *
 * @param inputs in the table's order; they may have missing values
 */
public record Candidates(List<String> inputs, List<LeftOut> leftOut) {
  private static final Set<String> OUTCOME_NAMES =
      Set.of("y", "y_obs", "y_true", "outcome", "response", "target", "observed", "actual");

  private static final int MOST_PREDICTIONS_TESTED = 60;

  /** Why a column is no input. */
  public enum Reason {
    UNREADABLE("it holds numbers that are not finite"),
    CONSTANT("it is constant or empty"),
    WITHIN_GROUPS("it varies within the groups, each of which is scored as a whole"),
    IDENTIFIER("it looks like an identifier"),
    RARE_LEVELS(
        "it has too many rare levels for trees. Add it in cells(), or name it with --group"),
    SCORE("it looks like a residual, a score or the outcome, which are unknown when predicting"),
    OUTCOME("it behaves like the outcome, which the weights must never depend on"),
    LEAVE_ONE_OUT(
        "the predictions give their own rows' outcomes away, as leave-one-out ones can. Supply"
            + " predictions from K-fold cross-validation or from a held-out set"),
    OUTCOME_NAME("outcomes often have that name, and the weights must never depend on one");

    private final String text;

    Reason(String text) {
      this.text = text;
    }

    /** Whether the column is, or gives away, the outcome. */
    public boolean isLeak() {
      return this == SCORE || this == OUTCOME || this == LEAVE_ONE_OUT || this == OUTCOME_NAME;
    }
  }

  /** A column that was found unfit. */
  public record LeftOut(String column, Reason reason) {
    public Warning warning() {
      Warning.Kind kind =
          reason.isLeak() ? Warning.Kind.LEAK_LEFT_OUT : Warning.Kind.COLUMN_LEFT_OUT;
      return kind.saying("Left out '" + column + "': " + reason.text + ".");
    }
  }

  /**
   * Judges every column but the log densities and those given here.
   *
   * @param outcome the outcome's columns; if there are none, it is looked for
   * @param reserved columns with another job, such as the group and the row weights
   */
  public static Candidates of(
      Table table,
      LogDensities densities,
      Collection<String> outcome,
      Collection<String> reserved) {
    List<String> names = new ArrayList<>(table.columnNames());
    names.removeIf(name -> name.startsWith(LogDensities.PREFIX));
    names.removeAll(densities.diagnosticColumns());
    names.removeAll(densities.columns());
    List<String> known = new ArrayList<>(outcome);
    Scoring.recordedIn(table)
        .ifPresent(
            scoring -> {
              scoring.outcome().filter(table::has).ifPresent(known::add);
              names.remove(Scoring.COLUMN);
            });
    names.removeAll(known);
    names.removeAll(reserved);
    Candidates found = new Candidates(names, new ArrayList<>());
    PredictionColumns predictions =
        Scoring.recordedIn(table)
            .orElse(Scoring.withoutOutcome())
            .columns(names, densities.models());
    ModelPatterns ofModels = new ModelPatterns(densities.models());
    found.drop(Reason.WITHIN_GROUPS, name -> densities.whyNoInput(name).isPresent());
    found.drop(Reason.UNREADABLE, name -> !isReadable(table, name));
    // A constant column of one model is kept if another model's matching column varies.
    Set<String> varying =
        ofModels.families(names).stream()
            .map(ofModels::members)
            .filter(
                members -> !members.stream().map(table::column).allMatch(Candidates::isConstant))
            .flatMap(List::stream)
            .collect(Collectors.toSet());
    found.drop(Reason.CONSTANT, name -> !varying.contains(name) && isConstant(table.column(name)));
    found.drop(
        Reason.SCORE, name -> !predictions.isPrediction(name) && ofModels.isNamedLikeScore(name));
    found.drop(
        Reason.IDENTIFIER,
        name -> !predictions.isPrediction(name) && Identifiers.isIdentifier(table.column(name)));
    found.drop(Reason.RARE_LEVELS, name -> Identifiers.hasRareLevels(table.column(name)));
    Leaks leaks = new Leaks(table, densities);
    found.dropLeaks(leaks, predictions, known);
    // Skip panels, which have horizons. Their forecasts saw only the past, but the size of a series
    // nearly determines its scores, so the test would see a leak that is not there.
    if (!table.has("horizon")) {
      found.dropLeaveOneOut(leaks, predictions);
    }
    return new Candidates(List.copyOf(found.inputs), List.copyOf(found.leftOut));
  }

  public List<Warning> warnings() {
    return leftOut.stream().map(LeftOut::warning).toList();
  }

  private void dropLeaks(Leaks leaks, PredictionColumns ofModels, Collection<String> outcome) {
    Predicate<String> suspect = name -> !ofModels.isPrediction(name);
    drop(Reason.SCORE, suspect.and(name -> leaks.fixesDensities(leaks.profile(name))));
    List<Profile> outcomes = new ArrayList<>(outcome.stream().map(leaks::profile).toList());
    if (outcomes.isEmpty()) {
      List<Profile> all = inputs.stream().map(leaks::profile).toList();
      Optional<Profile> found =
          leaks.outcome(all.stream().filter(column -> suspect.test(column.name)).toList(), all);
      found.ifPresent(outcomes::add);
    }
    for (Profile known : outcomes) {
      drop(Reason.OUTCOME, suspect.and(name -> leaks.isCopy(leaks.profile(name), known)));
    }
    if (outcomes.isEmpty()) {
      drop(Reason.OUTCOME_NAME, name -> OUTCOME_NAMES.contains(name.toLowerCase(Locale.ROOT)));
    }
  }

  /** A mean of all the other rows is a function of this row's outcome, and trees can invert it. */
  private void dropLeaveOneOut(Leaks leaks, PredictionColumns ofModels) {
    Predicate<String> suspect = name -> !ofModels.isPrediction(name);
    List<Profile> rest = inputs.stream().map(leaks::profile).toList();
    List<Profile> predictions =
        rest.stream()
            .filter(c -> !suspect.test(c.name) && !c.isBoldChance())
            .limit(MOST_PREDICTIONS_TESTED)
            .toList();
    if (predictions.stream().anyMatch(leaks::fixesDensities)
        || leaks.outcome(predictions, rest).isPresent()) {
      drop(Reason.LEAVE_ONE_OUT, suspect.negate());
    }
  }

  private void drop(Reason reason, Predicate<String> unfit) {
    List<String> dropped = inputs.stream().filter(unfit).toList();
    dropped.forEach(name -> leftOut.add(new LeftOut(name, reason)));
    inputs.removeAll(dropped);
  }

  private static boolean isReadable(Table table, String name) {
    try {
      if (table.column(name).kind() != Column.Kind.TEXT) {
        Gaps.numbers(table, name);
      }
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  private static boolean isConstant(Column column) {
    return Arrays.stream(column.texts()).distinct().skip(1).findAny().isEmpty();
  }
}
