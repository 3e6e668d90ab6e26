package io.hierstack.cli;

import io.hierstack.Stacking;
import io.hierstack.common.InputException;
import io.hierstack.evaluate.Compare;
import io.hierstack.evaluate.Comparison;
import io.hierstack.predictive.Scoring;
import io.hierstack.report.ComparisonReport;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "compare",
    description = "Score formulas, baselines and single models on held-out rows.")
final class CompareCommand extends Subcommand {

  @Parameters(
      paramLabel = "TABLE.csv",
      description = "Inputs, and lpd_NAME columns or predictions.")
  Path table;

  @Option(
      names = "--test",
      paramLabel = "TEST.csv",
      description = "Train on all of TABLE.csv and score these rows.")
  @Nullable Path test;

  @Option(
      names = "--folds",
      paramLabel = "N",
      description =
          "Without --test, cross-validate the weights in N folds (default: 10, or a panel's later origins).")
  @Nullable Integer folds;

  @Option(
      names = "--group",
      paramLabel = "COLUMN",
      description = "Rows that belong together: a fold takes whole groups, and SEs count groups.")
  @Nullable String group;

  @Mixin ComparisonOptions comparing;
  @Mixin StackingOptions stacking;
  @Mixin TableOptions reading;

  @Override
  void run(Console console) {
    if (test != null && folds != null) {
      throw new InputException("Give --test or --folds, but not both.");
    }
    comparing.check(null);
    Stacking recipe =
        stacking.apply(
            comparing.outcome.apply(reading.read(table, console), stacking.models, console),
            console);
    recipe = group == null ? recipe : recipe.group(group);
    Comparison result = score(recipe, console);
    ComparisonSummary summary =
        comparing.finish(result, () -> ComparisonReport.html(result, console.warnings()), console);
    if (console.wantsJson()) {
      console.printJson(summary.toJson(recipe.engine()));
    } else {
      summary.print(console);
    }
  }

  private Comparison score(Stacking recipe, Console console) {
    Compare compare = comparing.apply(recipe);
    if (test == null) {
      return folds == null ? compare.crossValidate() : compare.crossValidate(folds);
    }
    Table rows =
        scoredLike(recipe, OutcomeOptions.widened(reading.read(test, console), console), console);
    return compare.onTest(stacking.missing.usableRows(rows, recipe.densities().columns(), console));
  }

  /** Reads test rows as the training rows were read, so nothing is learned from them. */
  private Table scoredLike(Stacking recipe, Table rows, Console console) {
    Optional<Scoring> scoring = Scoring.recordedIn(recipe.table());
    if (scoring.isEmpty()) {
      return rows;
    }
    return recipe.densities().columns().stream().anyMatch(rows::has)
        ? comparing.outcome.apply(rows, stacking.models, console)
        : scoring.get().scoreNew(rows, recipe.densities().models());
  }
}
