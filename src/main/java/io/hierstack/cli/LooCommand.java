package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.formats.netcdf.NetCdfFile;
import io.hierstack.internal.strings.Text;
import io.hierstack.loo.LooResults;
import io.hierstack.loo.LooScorer;
import io.hierstack.table.Table;
import io.hierstack.table.TableOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "loo",
    description = "Score models from their log-likelihood draws, and write the table for 'fit'.",
    customSynopsis = {
      "hierstack loo DRAWS... [--pointwise OUT.csv] [OPTIONS]",
      "       hierstack loo --model NAME=DRAWS... [--data TABLE] --out TABLE.csv [OPTIONS]"
    })
final class LooCommand extends Subcommand {
  @Parameters(
      paramLabel = "DRAWS",
      description =
          "One model's files: Stan CSV, ArviZ's .nc, R's .rds or .RData, NumPy's .npy or .npz,"
              + " Parquet, or a table of draws by observations.")
  List<String> chains = new ArrayList<>();

  @Option(
      names = "--model",
      paramLabel = "NAME=DRAWS",
      description = "A model's name and its draws (a file, folder or quoted glob). Repeat it.")
  List<String> models = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "TABLE",
      description = "Columns to copy into --out: a row for each observation, or ArviZ's .nc.")
  @Nullable Path data;

  @Option(
      names = "--out",
      paramLabel = "TABLE.csv",
      description =
          "Write the table that 'fit' reads, with lpd_NAME and pareto_k_NAME: CSV, or Parquet if named .parquet.")
  @Nullable Path out;

  @Option(
      names = "--pointwise",
      paramLabel = "OUT.csv",
      description = "Write each observation's elpd_loo, p_loo, pareto_k, r_eff and mcse.")
  @Nullable Path pointwise;

  @Mixin DrawOptions draws = new DrawOptions();

  @Option(
      names = "--group",
      paramLabel = "COLUMN",
      description =
          "Leave out whole groups, named by this column of --data. Draws may be of each row, or of"
              + " each group's joint log-likelihood.")
  @Nullable String group;

  @Option(
      names = "--folds",
      paramLabel = "COLUMN",
      description =
          "Each model has a fit for each fold or forecast origin, in files named for it. This column"
              + " of --data says which fit scores each row, or is empty for none.")
  @Nullable String folds;

  @Option(
      names = "--holdout",
      description = "The draws are of test data that the models never saw: leave nothing out.")
  boolean holdout;

  @Option(
      names = "--exact",
      paramLabel = "SCORES.csv",
      description = "Replace some scores by those of refits: columns row (from 1) and lpd_NAME.")
  @Nullable Path exact;

  @Option(names = "--force", description = "Replace existing output files.")
  boolean force;

  @Mixin TableOptions tables = new TableOptions();

  @Override
  void run(Console console) {
    checkFlags();
    Map<String, List<Path>> files = files();
    checkOutputs(files);
    LooScorer scorer = new LooScorer().key(draws.key).progress(console.progress());
    Table rows = data == null ? null : covariates(data, files.keySet(), console);
    Optional.ofNullable(rows).ifPresent(scorer::data);
    Optional.ofNullable(group).ifPresent(scorer::group);
    Optional.ofNullable(folds).ifPresent(scorer::folds);
    if (holdout) {
      scorer.holdout();
    }
    if (exact != null) {
      scorer.exact(tables.read(exact, console));
    } else if (data == null) {
      warnOfTableFlags(console);
    }
    for (Map.Entry<String, List<Path>> model : files.entrySet()) {
      String name = model.getKey();
      String variable = draws.variable(name, files.keySet()).orElse(null);
      if (folds == null || rows == null) {
        scorer.add(name, model.getValue(), variable);
      } else {
        FoldFiles.of(name, model.getValue(), rows.column(folds), console)
            .forEach((fold, own) -> scorer.addFold(name, fold, own, variable));
      }
    }
    LooResults results = scorer.score();

    Map<Path, Consumer<Appendable>> outputs = new LinkedHashMap<>();
    if (out != null) {
      outputs.put(out, results.table()::write);
    }
    if (pointwise != null) {
      outputs.put(pointwise, results.pointwise()::write);
    }
    TableOutput.writeAll(outputs, force);
    show(results, console);
  }

  private void show(LooResults results, Console console) {
    LooSummary summary = new LooSummary(results);
    if (console.wantsJson()) {
      console.printJson(results.toMap());
    } else {
      console.print(summary);
    }
    console.warnAll(results.typedWarnings());
    if (results.typedWarnings().stream().anyMatch(warning -> warning.code().endsWith("pareto-k"))) {
      console.note(
          "--pointwise OUT.csv lists every k; --exact SCORES.csv puts in the scores of refits.");
    }
    if (out != null) {
      console.note("Wrote " + out + nextStep(results, summary));
    }
  }

  private String nextStep(LooResults results, LooSummary summary) {
    if (summary.hasUnreliableRows()) {
      return ". Some of its scores are unreliable, and 'hierstack fit' will say so.";
    }
    if (results.models().size() < 2) {
      return ".";
    }
    return Text.format(
        "%s, ready for 'hierstack explore' and 'hierstack fit'%s.",
        results.isJoint() ? " with a row for each group" : "",
        group == null ? "" : " with --group " + group);
  }

  /** In ArviZ's file, the outcome that is scored also says which data are the rows. */
  private Table covariates(Path file, Set<String> names, Console console) {
    Optional<String> outcome = draws.variable(names.iterator().next(), names);
    if (tables.sheet != null || outcome.isEmpty() || !NetCdfFile.isOne(file)) {
      return tables.read(file, console);
    }
    return Table.read(file, tables.options().withSheet(outcome.get().replaceAll("^.*/|,.*", "")));
  }

  private void warnOfTableFlags(Console console) {
    List<String> given =
        spec.mixins().getOrDefault("tables", spec).options().stream()
            .filter(spec.commandLine().getParseResult()::hasMatchedOption)
            .map(OptionSpec::longestName)
            .toList();
    if (!given.isEmpty()) {
      console.warn(
          Warning.Kind.UNUSED_FLAG.saying(
              Text.list(given)
                  + " is not used: it is for the tables of --data and --exact. How draws were saved"
                  + " is always detected."));
    }
  }

  private Map<String, List<Path>> files() {
    if (!models.isEmpty()) {
      return DrawFiles.expand(models);
    }
    return Map.of(
        LooResults.UNNAMED, chains.stream().flatMap(c -> DrawFiles.matches(c).stream()).toList());
  }

  private void checkFlags() {
    refuseIf(
        chains.isEmpty() && models.isEmpty(),
        "Name one model's files of draws, or give --model NAME=GLOB for each of several.");
    refuseIf(
        !chains.isEmpty() && !models.isEmpty(),
        "These files belong to no --model: "
            + Text.list(chains)
            + ". Give each model's files as one quoted glob, as in --model 'a=out/a-*.csv'.");
    refuseIf(
        data != null && out == null && group == null && folds == null && draws.key.isEmpty(),
        "--data is copied into the table for 'fit'. Add --out TABLE.csv.");
  }

  private void checkOutputs(Map<String, List<Path>> files) {
    Map<String, @Nullable Path> outputs = new LinkedHashMap<>();
    outputs.put("--out", out);
    outputs.put("--pointwise", pointwise);
    List<Path> taken = new ArrayList<>();
    files.values().forEach(taken::addAll);
    outputs.forEach(
        (flag, path) -> {
          if (path != null) {
            refuseIf(
                taken.stream().anyMatch(other -> isSameFile(path, other)),
                flag
                    + " "
                    + path
                    + " is also a file of draws or another output. Choose a new name, outside any glob.");
            TableOutput.check(path, force);
            taken.add(path);
          }
        });
  }

  private static boolean isSameFile(Path a, Path b) {
    try {
      return Files.isSameFile(a.toAbsolutePath().normalize(), b.toAbsolutePath().normalize());
    } catch (IOException oneIsMissing) {
      return false;
    }
  }

  private static void refuseIf(boolean wrong, String message) {
    if (wrong) {
      throw new InputException(message);
    }
  }
}
