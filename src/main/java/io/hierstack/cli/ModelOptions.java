package io.hierstack.cli;

import io.hierstack.Stacking;
import io.hierstack.common.InputException;
import io.hierstack.model.Formula;
import io.hierstack.table.Table;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that state one weight model on one table. */
final class ModelOptions {
  @Parameters(
      paramLabel = "TABLE.csv",
      description = "Covariates, and each model's held-out log densities; - is standard input.")
  Path table;

  @Option(
      names = "--by",
      order = -10,
      paramLabel = "FORMULA",
      description =
          "How the weights vary: auto, or as in 'cells(a:b) + relu(x)' (default: they do not).")
  String formula = "1";

  @Option(
      names = "--group",
      order = -8,
      paramLabel = "COLUMN",
      description =
          "Names the site, series or subject that rows share, to judge the fit on new ones.")
  @Nullable String group;

  @Option(names = "--prior-only", description = "Sample the prior, to see what weights it allows.")
  boolean priorOnly;

  @Mixin OutcomeOptions outcome;
  @Mixin PanelOptions panel;
  @Mixin StackingOptions stacking;
  @Mixin TableOptions reading;

  Stacking read(Console console) {
    Formula parsed = Formula.parse(formula);
    if (stacking.time != null && stacking.recency == null) {
      throw new InputException(
          "--time needs --recency GAMMA here. To let the weights vary with time, put it in --by.");
    }
    Table scored = outcome.apply(reading.read(table, console), stacking.models, console);
    Stacking model =
        stacking.apply(scored, console).by(parsed).outcome(outcome.columns.toArray(String[]::new));
    model = panel.apply(group == null ? model : model.group(group));
    return priorOnly ? model.priorOnly() : model;
  }
}
