package io.hierstack.cli;

import io.hierstack.cli.LooResults.Model;
import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.Pairing;
import io.hierstack.formats.Format;
import io.hierstack.formats.Input;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
  /** The name of the one model whose files are given without --model. */
  private static final String UNNAMED = "model";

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
          "Write the table that 'fit' reads, with lpd_NAME for each model: CSV, or Parquet if named .parquet.")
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
      description = "Leave out whole groups, named by this column of --data.")
  @Nullable String group;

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
    Table covariates = data == null ? null : covariates(data, files.keySet(), console);
    List<String> groups =
        group == null || covariates == null
            ? List.of()
            : List.of(covariates.column(group).levels());
    ExactScores refits =
        exact == null ? null : new ExactScores(tables.read(exact, console), files.keySet());

    if (data == null && exact == null) {
      warnOfTableFlags(console);
    }

    Pairing pairing = draws.pairing(covariates);
    LooScorer scorer = new LooScorer(files, draws, pairing, density(), groups, console.progress());
    List<Model> scored = new ArrayList<>();
    for (String name : files.keySet()) {
      Model model = scorer.score(name);
      scored.add(refits == null ? model : model.with(refits.applyTo(name, model.loo())));
    }
    LooResults results = new LooResults(density(), !models.isEmpty(), scored, pairing);
    pairing.notes().forEach(console::note);

    if (out != null) {
      results.table(covariates).write(out);
    }
    if (pointwise != null) {
      results.pointwise().write(pointwise);
    }
    show(results, console);
  }

  private void show(LooResults results, Console console) {
    if (console.wantsJson()) {
      console.printJson(results.toMap());
    } else {
      console.print(new LooSummary(results));
    }
    console.warnAll(results.warnings());
    if (results.warnings().stream().anyMatch(warning -> warning.code().endsWith("pareto-k"))) {
      console.note(
          "--pointwise OUT.csv lists every k; --exact SCORES.csv puts in the scores of refits.");
    }
    if (out != null) {
      console.note(
          "Wrote "
              + out
              + (results.models().size() > 1
                  ? ", ready for 'hierstack explore' and 'hierstack fit'."
                  : "."));
    }
  }

  private LooResults.Density density() {
    if (holdout) {
      return LooResults.Density.HOLDOUT;
    }
    return group == null ? LooResults.Density.LOO : LooResults.Density.GROUP;
  }

  /** In ArviZ's file, the outcome that is scored also says which data are the rows. */
  private Table covariates(Path file, Set<String> names, Console console) {
    Optional<String> outcome = draws.variable(names.iterator().next(), names);
    if (tables.sheet != null || outcome.isEmpty() || !isNetCdf(file)) {
      return tables.read(file, console);
    }
    return Table.read(file, tables.options().withSheet(outcome.get().replaceAll("^.*/|,.*", "")));
  }

  private static boolean isNetCdf(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (Input input = Input.open(file)) {
      return input.format() == Format.NETCDF;
    } catch (IOException e) {
      throw Input.cannotRead(file, e);
    }
  }

  private void warnOfTableFlags(Console console) {
    List<String> given =
        spec.mixins().getOrDefault("tables", spec).options().stream()
            .filter(spec.commandLine().getParseResult()::hasMatchedOption)
            .map(OptionSpec::longestName)
            .toList();
    if (!given.isEmpty()) {
      console.warn(
          Warning.of(
              "unused-flag",
              Text.list(given)
                  + " is not used: it is for the tables of --data and --exact. How draws were saved"
                  + " is always detected."));
    }
  }

  private Map<String, List<Path>> files() {
    if (!models.isEmpty()) {
      return DrawFiles.expand(models);
    }
    return Map.of(UNNAMED, chains.stream().flatMap(c -> DrawFiles.matches(c).stream()).toList());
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
        group != null && holdout, "--holdout leaves nothing out, so it cannot go with --group.");
    refuseIf(group != null && data == null, "--group names a column of --data. Add --data FILE.");
    refuseIf(
        !draws.key.isEmpty() && data == null, "--key names a column of --data. Add --data FILE.");
    refuseIf(
        data != null && out == null && group == null && draws.key.isEmpty(),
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
            AtomicOutput.checkFile(path, force);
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
