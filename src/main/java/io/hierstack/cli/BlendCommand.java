package io.hierstack.cli;

import io.hierstack.Prediction;
import io.hierstack.StackingFit;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.StanCsv;
import io.hierstack.draws.VariableDraws;
import io.hierstack.evaluate.Blend;
import io.hierstack.internal.AtomicOutput;
import io.hierstack.table.Table;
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
    name = "blend",
    description = "Mix the models' predictive draws or point predictions by a saved fit's weights.")
final class BlendCommand extends Subcommand {
  /** All models' draws together may take a quarter of the heap; the rest wait on disk. */
  private static final int HEAP_SHARE = 4;

  @Parameters(index = "0", paramLabel = "DIR", description = "A folder that fit wrote.")
  Path directory;

  @Parameters(index = "1", paramLabel = "NEW.csv", description = "The rows to predict.")
  Path table;

  @Option(
      names = "--model",
      paramLabel = "NAME=GLOB",
      description = "One model's files of predictive draws. Repeat it for each model.")
  List<String> models = new ArrayList<>();

  @Option(
      names = "--variable",
      paramLabel = "NAME",
      description = "The predictions in those files, one for each row (default: y_rep).")
  String variable = "y_rep";

  @Option(
      names = "--columns",
      paramLabel = "PREFIX",
      description = "In place of draws, average the table's columns PREFIX + NAME, such as p_NAME.")
  @Nullable String prefix;

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "Draws for each row (default: as many as the model with the fewest has).")
  @Nullable Integer draws;

  @Option(names = "--seed", paramLabel = "N", description = "Random seed (default: 1).")
  long seed = 1;

  @Option(
      names = "--quantiles",
      split = ",",
      paramLabel = "P",
      description = "Quantiles of the draws to report (default: 0.05,0.5,0.95).")
  double[] quantiles = {0.05, 0.5, 0.95};

  @Option(names = "--summary-only", description = "Leave out the draws themselves.")
  boolean summaryOnly;

  @Option(
      names = "--keep",
      split = ",",
      paramLabel = "COLUMN",
      description = "Copy these columns of NEW.csv, such as an id, to the output.")
  List<String> keep = new ArrayList<>();

  @Option(names = "--out", paramLabel = "OUT.csv", description = "Default: standard output.")
  @Nullable Path out;

  @Option(names = "--force", description = "Replace --out if it exists.")
  boolean force;

  @Mixin TableOptions reading;

  @Override
  void run(Console console) {
    if (models.isEmpty() == (prefix == null)) {
      throw new InputException(
          "Give either --model NAME=GLOB for each model's draws, or --columns PREFIX for point"
              + " predictions in the table.");
    }
    if (out != null) {
      AtomicOutput.checkFile(out, force);
    }
    StackingFit fit = StackingFit.load(directory);
    Table rows = reading.read(table, console);
    // Without the models' densities, which blending never reads and new rows may leave empty.
    Prediction prediction = fit.predict(rows.select(fit.formula().columns()), console.progress());
    List<String> warnings = new ArrayList<>(prediction.warnings());
    Blend blend = Blend.of(prediction.weights()).seed(seed);
    Table kept = rows.select(keep);
    if (prefix != null) {
      emit(BlendOutput.ofMeans(kept, blend.mean(columns(prefix, blend, rows))), warnings, console);
    } else {
      mix(draws == null ? blend : blend.draws(draws), kept, warnings, console);
    }
  }

  private static Map<String, double[]> columns(String prefix, Blend blend, Table rows) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    blend
        .neededModels()
        .forEach(model -> columns.put(model, rows.column(prefix + model).numbers()));
    return columns;
  }

  private void mix(Blend blend, Table kept, List<String> warnings, Console console) {
    Map<String, List<Path>> files = DrawFiles.expand(models);
    blend.checkNames(files.keySet());
    BlendOutput.checkQuantiles(quantiles);
    long memory = Runtime.getRuntime().maxMemory() / HEAP_SHARE / files.size();
    Map<String, VariableDraws> opened = new LinkedHashMap<>();
    try {
      files.forEach(
          (model, paths) ->
              opened.put(model, StanCsv.open(paths, variable, console.progress(), memory)));
      opened.values().forEach(source -> warnings.addAll(source.warnings()));
      // JSON is built in memory, so the draws go only to a file or to CSV.
      boolean withDraws = !summaryOnly && (out != null || !console.wantsJson());
      emit(BlendOutput.ofDraws(kept, blend, opened, quantiles, withDraws), warnings, console);
    } finally {
      opened.values().forEach(VariableDraws::close);
    }
  }

  private void emit(BlendOutput output, List<String> warnings, Console console) {
    console.warn(warnings);
    Map<String, Object> json = output.facts();
    if (out != null) {
      AtomicOutput.text(out, force, target -> output.write(target, console.progress()));
      console.note("Wrote " + out + ".");
      json.put("out", out);
    } else if (console.wantsJson()) {
      json.put("columns", output.columns());
    } else {
      output.write(console.out(), Progress.NONE);
      console.out().flush();
    }
    if (console.wantsJson()) {
      json.put("warnings", warnings);
      console.printJson(json);
    }
  }
}
