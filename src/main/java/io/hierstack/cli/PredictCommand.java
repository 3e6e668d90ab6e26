package io.hierstack.cli;

import io.hierstack.Blender;
import io.hierstack.Prediction;
import io.hierstack.StackingFit;
import io.hierstack.Weigher;
import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.MissingModels;
import io.hierstack.table.Table;
import io.hierstack.table.TableOutput;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "predict", description = "Give a saved fit's weights for new rows, as CSV.")
final class PredictCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "DIR",
      description = "A folder that fit wrote, or a file that export wrote.")
  Path directory;

  @Parameters(index = "1", paramLabel = "NEW.csv", description = "The rows; - is standard input.")
  Path table;

  @Mixin TableDestination out;

  @Mixin MissingOptions missing;
  @Mixin TableOptions reading;

  @Override
  void run(Console console) {
    out.check();
    Prediction prediction = predict(console);
    console.warnAll(prediction.typedWarnings());
    if (out.file != null) {
      TableOutput.write(out.file, out.force, prediction::write);
    }
    Optional<double[]> lpd = prediction.stackedLpd();
    if (console.wantsJson()) {
      Map<String, Object> result = new LinkedHashMap<>();
      result.put("models", prediction.weights().models());
      result.put("rows", prediction.weights().rowCount());
      lpd.ifPresent(values -> result.put("elpd", Stats.sum(values)));
      result.put(
          out.file == null ? "columns" : "out", out.file == null ? prediction.columns() : out.file);
      result.put("warnings", prediction.warnings());
      console.printJson(result);
      return;
    }
    if (out.file == null) {
      prediction.write(console.out());
      console.out().flush();
    }
    lpd.ifPresent(
        values ->
            console.note(
                Text.format(
                    "The stacked elpd of these %s is %s.",
                    Text.count(values.length, "row"), Text.fixed(Stats.sum(values), 1))));
  }

  /** A fit's folder, or a weigher's file. */
  static Blender open(Path path) {
    if (!Files.isRegularFile(path)) {
      return StackingFit.load(path);
    }
    try (InputStream in = Files.newInputStream(path)) {
      return Weigher.read(in);
    } catch (IOException | UncheckedIOException | InputException e) {
      throw new InputException(
          path + " is not a fit's folder, and cannot be read as a weigher. " + e.getMessage(), e);
    }
  }

  private Prediction predict(Console console) {
    Blender fit = open(directory);
    if (fit instanceof StackingFit whole && whole.isPriorOnly()) {
      console.warn(
          Warning.Kind.PRIOR_ONLY.saying(
              "This fit sampled the prior alone, so its weights have learned nothing."));
    }
    Table rows = reading.read(table, console);
    return (missing.choice == MissingModels.RENORMALISE
            ? fit.withMissingModels(missing.choice)
            : fit)
        .predict(
            missing.choice == MissingModels.DROP
                ? missing.usableRows(rows, fit.models(), console)
                : rows,
            console.progress());
  }
}
