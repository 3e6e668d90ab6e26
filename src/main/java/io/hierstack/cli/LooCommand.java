package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.draws.StanCsv;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.AtomicOutput;
import io.hierstack.internal.Text;
import io.hierstack.loo.Loo;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "loo",
    description = "Score models from their log-likelihood draws, and write the table for 'fit'.",
    customSynopsis = {
      "hierstack loo CHAIN.csv... [--pointwise OUT.csv] [OPTIONS]",
      "       hierstack loo --model NAME=GLOB... [--data COVARIATES.csv] --out TABLE.csv [OPTIONS]"
    })
final class LooCommand extends Subcommand {
  /** The name of the one model whose files are given without --model. */
  private static final String UNNAMED = "model";

  @Parameters(
      paramLabel = "CHAIN.csv",
      description = "One model's chains: Stan CSV or draws by observations, gzipped or not.")
  List<String> chains = new ArrayList<>();

  @Option(
      names = "--model",
      paramLabel = "NAME=GLOB",
      description = "A model's name and its chains (a file, folder or quoted glob). Repeat it.")
  List<String> models = new ArrayList<>();

  @Option(
      names = "--variable",
      paramLabel = "NAME",
      description = "The pointwise log-likelihood (default: ${DEFAULT-VALUE}).")
  String variable = "log_lik";

  @Option(
      names = "--data",
      paramLabel = "COVARIATES.csv",
      description = "Columns to copy into --out: one row for each observation, in order.")
  @Nullable Path data;

  @Option(
      names = "--out",
      paramLabel = "TABLE.csv",
      description = "Write the table that 'fit' reads, with lpd_NAME for each model.")
  @Nullable Path out;

  @Option(
      names = "--pointwise",
      paramLabel = "OUT.csv",
      description = "Write each observation's elpd_loo, p_loo, pareto_k, r_eff and mcse.")
  @Nullable Path pointwise;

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
    Table covariates = data == null ? null : tables.read(data, console);
    List<String> groups =
        group == null || covariates == null
            ? List.of()
            : List.of(covariates.column(group).levels());
    ExactScores refits =
        exact == null ? null : new ExactScores(tables.read(exact, console), files.keySet());

    LooResults results = new LooResults(density(), !models.isEmpty());
    files.forEach(
        (name, paths) -> {
          try (VariableDraws logLik = StanCsv.open(paths, variable, console.progress())) {
            results.requireSameObservations(name, logLik.elements());
            requireRowForEach(covariates, name, logLik);
            Loo loo = score(logLik, groups, console);
            results.add(name, refits == null ? loo : refits.applyTo(name, loo), logLik);
          }
        });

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
    console.warn(results.warnings());
    if (results.hasUnreliableRows()) {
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

  private Loo score(VariableDraws logLik, List<String> groups, Console console) {
    return switch (density()) {
      case LOO -> Loo.psis(logLik, console.progress());
      case GROUP -> Loo.leaveGroupOut(logLik, groups, console.progress());
      case HOLDOUT -> Loo.holdout(logLik, console.progress());
    };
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
        "Name one model's CSV files, or give --model NAME=GLOB for each of several.");
    refuseIf(
        !chains.isEmpty() && !models.isEmpty(),
        "These files belong to no --model: "
            + Text.list(chains)
            + ". Give each model's files as one quoted glob, as in --model 'a=out/a-*.csv'.");
    refuseIf(
        group != null && holdout, "--holdout leaves nothing out, so it cannot go with --group.");
    refuseIf(group != null && data == null, "--group names a column of --data. Add --data FILE.");
    refuseIf(
        data != null && out == null && group == null,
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

  private void requireRowForEach(@Nullable Table covariates, String name, VariableDraws logLik) {
    if (covariates != null && covariates.rowCount() != logLik.elements()) {
      throw new InputException(
          Text.format(
              "%s has %s, but the %s of '%s' has %s. --data needs one row for each, in order.",
              covariates.source(),
              Text.count(covariates.rowCount(), "row"),
              variable,
              name,
              Text.count(logLik.elements(), "observation")));
    }
  }

  private static void refuseIf(boolean wrong, String message) {
    if (wrong) {
      throw new InputException(message);
    }
  }
}
