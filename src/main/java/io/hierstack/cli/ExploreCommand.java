package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.evaluate.Separation;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.report.Exploration;
import io.hierstack.report.Exploration.Screen;
import io.hierstack.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "explore",
    description = "Before any fit: see where the models differ, and get a formula to start from.")
final class ExploreCommand extends Subcommand {
  @Parameters(paramLabel = "TABLE", description = "Inputs, and lpd_NAME columns or predictions.")
  Path file;

  @Option(
      names = "--models",
      split = ",",
      paramLabel = "NAME",
      description = "The models' columns (default: all named lpd_NAME).")
  List<String> models = new ArrayList<>();

  @Mixin OutcomeOptions outcome;

  @Option(
      names = "--group",
      paramLabel = "COLUMN",
      description = "Rows that belong together, such as a site's; the screen then counts groups.")
  @Nullable String group;

  @Option(
      names = "--covariates",
      split = ",",
      paramLabel = "COLUMN",
      description = "Look at these columns only (default: all others).")
  List<String> covariates = new ArrayList<>();

  @Option(
      names = "--reference",
      paramLabel = "NAME",
      description = "The model that the page's differences are taken from (default: the last).")
  @Nullable String reference;

  @Option(names = "--out", paramLabel = "PAGE.html", description = "Write a page with figures.")
  @Nullable Path out;

  @Option(names = "--force", description = "Replace the page if it exists.")
  boolean force;

  @Mixin MissingOptions missing;
  @Mixin TableOptions tables;

  @Override
  void run(Console console) {
    if (out != null) {
      AtomicOutput.checkFile(out, force);
    } else if (reference != null) {
      throw new InputException("--reference changes only the page. Add --out PAGE.html.");
    }
    Exploration exploration =
        explore(outcome.apply(tables.read(file, console), models, console), console);
    exploration = group == null ? exploration : exploration.group(group);
    console.warnAll(exploration.typedWarnings());
    if (out != null) {
      String last = exploration.models().get(exploration.models().size() - 1);
      String html = exploration.html(reference == null ? last : reference, console.warnings());
      AtomicOutput.file(out, force, temporary -> Files.writeString(temporary, html));
    }
    if (console.wantsJson()) {
      console.printJson(exploration.summary());
    } else {
      print(exploration, console);
    }
    console.note(out == null ? "Add --out PAGE.html for figures." : "Wrote " + out);
  }

  private Exploration explore(Table all, Console console) {
    List<String> names = models.isEmpty() ? LogDensities.columnsIn(all) : models;
    Table table = missing.usableRows(all, names, console);
    LogDensities densities = LogDensities.of(table, names, missing.choice);
    if (covariates.isEmpty()) {
      return Exploration.of(table, densities, outcome.columns);
    }
    for (String column : outcome.columns) {
      if (covariates.contains(table.column(column).name())) {
        throw new InputException(
            "'" + column + "' is in both --outcome and --covariates. Remove it from one.");
      }
    }
    return Exploration.against(table, densities, covariates);
  }

  private static void print(Exploration exploration, Console console) {
    Separation separation = exploration.separation();
    exploration.findings().forEach(line -> console.print(TextTable.paragraph(line)));

    TextTable shares = new TextTable("model", "winning share", "constant weight");
    double[] winning = separation.winningShares();
    double[] weights = separation.stackingWeights();
    for (int k = 0; k < winning.length; k++) {
      shares.row(exploration.models().get(k), number(winning[k]), number(weights[k]));
    }
    TextTable bounds =
        new TextTable("margin L", "epsilon(L)", "most share at zero weight", "least stacking gain");
    for (double margin : Exploration.MARGINS) {
      bounds.row(
          TextTable.number(margin, 1),
          number(separation.epsilon(margin)),
          number(separation.zeroWeightShareBound(margin)),
          separation.stackingGainBound(margin) > 0
              ? number(separation.stackingGainBound(margin))
              : "-");
    }
    TextTable screens = new TextTable("term", "missing", "p-value", "stands out");
    for (Screen screen : exploration.screens()) {
      screens.row(
          screen.term().toString(),
          String.valueOf(screen.missing()),
          TextTable.number(screen.pValue(), 4),
          screen.standsOut() ? "yes" : "no");
    }
    printAfterGap(console, shares, bounds);
    console.print(
        "  epsilon(L) is the share of rows won by less than L. The bounds are tight if it is small.");
    console.print("  A dash stands where a bound promises no gain.");
    if (!exploration.screens().isEmpty()) {
      printAfterGap(console, screens);
    }
    if (!exploration.suggestedFormula().terms().isEmpty()) {
      printAfterGap(console, "To predict well, use --by auto. With these columns it stands for:");
      console.print(flag(exploration.autoFormula()));
      printAfterGap(
          console, "A starting point that is easier to explain ('hierstack compare' tests it):");
      console.print(flag(exploration.suggestedFormula()));
    }
  }

  /** Single quotes keep a shell from running the backticks around an odd name. */
  private static String flag(Formula formula) {
    return "  --by '" + formula.toString().replace("'", "'\\''") + "'";
  }

  private static void printAfterGap(Console console, Object... blocks) {
    for (Object block : blocks) {
      console.print(System.lineSeparator() + block);
    }
  }

  private static String number(double value) {
    return TextTable.number(value, 3);
  }
}
