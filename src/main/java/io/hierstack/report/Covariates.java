package io.hierstack.report;

import io.hierstack.auto.Candidates;
import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.Parallel;
import io.hierstack.internal.Text;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.List;

/** The columns that an {@link Exploration} looks at, and why it leaves out the others. */
final class Covariates {
  final List<Covariate> usable = new ArrayList<>();
  final List<Warning> warnings = new ArrayList<>();

  private Covariates() {}

  /** Those that {@code auto} would consider. */
  static Covariates found(
      Table table, LogDensities densities, List<String> outcome, List<String> group) {
    Candidates candidates = Candidates.of(table, densities, outcome, group);
    Covariates found = new Covariates();
    for (Candidates.LeftOut column : candidates.leftOut()) {
      Warning why = column.warning();
      String remedy =
          column.reason().isLeak() ? " If that is wrong, list the inputs with --covariates." : "";
      found.warnings.add(Warning.of(why.code(), why.message() + remedy));
    }
    boolean anyLeak = candidates.leftOut().stream().anyMatch(column -> column.reason().isLeak());
    if (outcome.isEmpty() && !anyLeak && !candidates.inputs().isEmpty()) {
      found.warnings.add(
          Warning.of(
              "no-outcome",
              "No column was recognised as the outcome, but it cannot always be. If it is in the table,"
                  + " name it with --outcome: weights must never depend on it."));
    }
    return found.read(table, candidates.inputs());
  }

  static Covariates named(Table table, List<String> names, List<String> group) {
    return new Covariates()
        .read(table, names.stream().distinct().filter(name -> !group.contains(name)).toList());
  }

  private Covariates read(Table table, List<String> names) {
    for (String name : names) {
      Parallel.checkInterrupt();
      try {
        Covariate covariate = new Covariate(table, name);
        covariate
            .uselessBecause()
            .ifPresentOrElse(reason -> leaveOut(name, reason + "."), () -> usable.add(covariate));
      } catch (InputException unreadable) {
        leaveOut(name, String.valueOf(unreadable.getMessage()));
      }
    }
    List<String> gappy = usable.stream().filter(c -> !c.isComplete()).map(c -> c.name).toList();
    if (!gappy.isEmpty()) {
      warnings.add(
          Warning.of(
              "missing-inputs",
              "Values are missing in "
                  + Text.list(gappy)
                  + ". The other rows are shown, but a fit refuses gaps, so these columns are not"
                  + " suggested. Fill the gaps, or give them a level of their own."));
    }
    return this;
  }

  private void leaveOut(String name, String reason) {
    warnings.add(Warning.of("column-left-out", "Left out '" + name + "': " + reason));
  }
}
