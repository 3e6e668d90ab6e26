package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.report.Exploration;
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
    console.print(exploration.text());
    if (!exploration.suggestedFormula().terms().isEmpty()) {
      console.print("\nTo predict well, use --by auto. With these columns it stands for:");
      console.print(flag(exploration.autoFormula()));
      console.print("\nA starting point that is easier to explain ('hierstack compare' tests it):");
      console.print(flag(exploration.suggestedFormula()));
    }
  }

  /** Single quotes keep a shell from running the backticks around an odd name. */
  private static String flag(Formula formula) {
    return "  --by '" + formula.toString().replace("'", "'\\''") + "'";
  }
}
