package io.hierstack.report;

import io.hierstack.auto.Candidates;
import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.model.LogDensities;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The columns that an {@link Exploration} looks at, and why it leaves out the others. */
final class Covariates {
  /** Those that may be inputs. A few are too nearly constant to screen. */
  final List<String> inputs = new ArrayList<>();

  final List<Covariate> usable = new ArrayList<>();
  final List<Warning> warnings = new ArrayList<>();

  private Covariates() {}

  /** Those that {@code auto} would consider. */
  static Covariates found(
      Table table, LogDensities densities, List<String> given, List<String> group) {
    List<String> reserved = Stream.concat(group.stream(), Stream.of(Scoring.COLUMN)).toList();
    List<String> outcome =
        given.isEmpty()
            ? Scoring.recordedIn(table).flatMap(Scoring::outcome).filter(table::has).stream()
                .toList()
            : given;
    Candidates candidates = Candidates.of(table, densities, outcome, reserved);
    Covariates found = new Covariates();
    List<String> manyLevels = new ArrayList<>();
    for (Candidates.LeftOut column : candidates.leftOut()) {
      if (column.reason() == Candidates.Reason.RARE_LEVELS) {
        manyLevels.add(column.column());
        continue;
      }
      Warning why = column.warning();
      String remedy =
          column.reason().isLeak() ? " If that is wrong, list the inputs with --covariates." : "";
      found.warnings.add(why.reworded(why.message() + remedy));
    }
    boolean anyLeak = candidates.leftOut().stream().anyMatch(column -> column.reason().isLeak());
    if (outcome.isEmpty() && !anyLeak && !candidates.inputs().isEmpty()) {
      found.warnings.add(
          Warning.Kind.NO_OUTCOME.saying(
              "No column was recognised as the outcome, but it cannot always be. If it is in the table,"
                  + " name it with --outcome: weights must never depend on it."));
    }
    // Many rare levels are of no use to trees, but are just what cells() pools.
    return found.read(table, candidates.inputs()).screen(table, manyLevels);
  }

  static Covariates named(Table table, List<String> names, List<String> group) {
    return new Covariates()
        .read(table, names.stream().distinct().filter(name -> !group.contains(name)).toList());
  }

  private Covariates read(Table table, List<String> names) {
    inputs.addAll(names);
    return screen(table, names);
  }

  private Covariates screen(Table table, List<String> names) {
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
    return this;
  }

  private void leaveOut(String name, String reason) {
    warnings.add(Warning.Kind.COLUMN_LEFT_OUT.saying("Left out '" + name + "': " + reason));
  }
}
