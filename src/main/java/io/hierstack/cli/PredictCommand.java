package io.hierstack.cli;

import io.hierstack.Prediction;
import io.hierstack.StackingFit;
import io.hierstack.internal.AtomicOutput;
import io.hierstack.internal.Stats;
import io.hierstack.internal.Text;
import io.hierstack.model.MissingModels;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "predict", description = "Give a saved fit's weights for new rows, as CSV.")
final class PredictCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "A folder that fit wrote.")
  Path directory;

  @Parameters(index = "1", paramLabel = "NEW.csv", description = "The rows; - is standard input.")
  Path table;

  @Option(names = "--out", paramLabel = "OUT.csv", description = "Default: standard output.")
  @Nullable Path out;

  @Option(names = "--force", description = "Replace --out if it exists.")
  boolean force;

  @Mixin MissingOptions missing;
  @Mixin TableOptions reading;

  @Override
  void run(Console console) {
    if (out != null) {
      AtomicOutput.checkFile(out, force);
    }
    StackingFit fit = StackingFit.load(directory);
    Table rows = reading.read(table, console);
    if (missing.choice == MissingModels.RENORMALISE) {
      fit = fit.renormalising();
    } else if (missing.choice == MissingModels.DROP) {
      rows = missing.usableRows(rows, fit.models(), console);
    }
    Prediction prediction = fit.predict(rows, console.progress());
    console.warn(prediction.warnings());
    if (fit.isPriorOnly()) {
      console.warn("This fit sampled the prior alone, so its weights have learned nothing.");
    }
    if (out != null) {
      AtomicOutput.text(out, force, prediction::write);
    }
    Optional<double[]> lpd = prediction.stackedLpd();
    if (console.wantsJson()) {
      Map<String, Object> result = new LinkedHashMap<>();
      result.put("models", fit.models());
      result.put("rows", prediction.weights().rowCount());
      lpd.ifPresent(values -> result.put("elpd", Stats.sum(values)));
      result.put(out == null ? "columns" : "out", out == null ? prediction.columns() : out);
      result.put("warnings", prediction.warnings());
      console.printJson(result);
      return;
    }
    if (out == null) {
      prediction.write(console.out());
      console.out().flush();
    }
    lpd.ifPresent(
        values ->
            console.note(
                Text.format(
                    "The stacked elpd of these %s is %s.",
                    Text.count(values.length, "row"), TextTable.number(Stats.sum(values), 1))));
  }
}
