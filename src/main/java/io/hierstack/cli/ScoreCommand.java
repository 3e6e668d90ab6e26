package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.strings.TextTable;
import io.hierstack.model.LogDensities;
import io.hierstack.predictive.Predictions;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "score",
    description = "Add log densities to a table of held-out probabilities, means or quantiles.")
final class ScoreCommand extends Subcommand {
  @Parameters(
      paramLabel = "PREDICTIONS",
      description = "The outcome, any inputs, and each model's held-out predictions.")
  Path table;

  @Mixin TableDestination out;

  @Mixin OutcomeOptions outcome;

  @Option(
      names = "--models",
      split = ",",
      paramLabel = "NAME",
      description = "The models to score (default: all that have predictions).")
  List<String> models = new ArrayList<>();

  @Mixin TableOptions reading;

  @Override
  void run(Console console) {
    if (outcome.columns.size() != 1) {
      throw new InputException(
          outcome.columns.isEmpty()
              ? "Name the column of observed outcomes with --outcome COLUMN."
              : "--outcome takes one column here.");
    }
    out.check();
    Table given = OutcomeOptions.widened(reading.read(table, console), console);
    List<String> listed = models.stream().map(String::strip).toList();
    Predictions predictions =
        outcome.forecasts.withDraws(
            given, console, draws -> outcome.scoring().score(given, listed, draws));
    predictions.notes().forEach(console::note);
    console.warnAll(predictions.typedWarnings());
    warnOfReplaced(given, predictions, console);
    if (out.file != null) {
      predictions.table().write(out.file);
      console.note("Wrote " + out.file + ". Next: hierstack explore " + out.file);
    }
    if (console.wantsJson()) {
      console.printJson(json(predictions));
    } else if (out.file != null) {
      console.print(summary(predictions));
    } else {
      predictions.table().write(console.out());
      console.out().flush();
    }
  }

  private static void warnOfReplaced(Table given, Predictions predictions, Console console) {
    List<String> replaced =
        predictions.models().stream()
            .filter(name -> given.has(LogDensities.PREFIX + name))
            .toList();
    if (!replaced.isEmpty()) {
      console.warn(
          Warning.Kind.DENSITIES_REPLACED
              .saying(
                  "The table had log densities for " + Text.list(replaced) + ". They are replaced.")
              .forModels(replaced));
    }
  }

  private static TextTable summary(Predictions predictions) {
    TextTable summary = new TextTable("model", "rows", "elpd", "per row");
    for (String model : predictions.models()) {
      double[] lpd = scores(predictions, model);
      summary.row(
          model,
          Text.format("%,d", lpd.length),
          Text.fixed(Stats.sum(lpd), 1),
          Text.fixed(Stats.mean(lpd), 3));
    }
    return summary;
  }

  private Map<String, Object> json(Predictions predictions) {
    List<Map<String, Object>> byModel = new ArrayList<>();
    predictions
        .readings()
        .forEach(
            (model, how) -> {
              double[] lpd = scores(predictions, model);
              Map<String, Object> entry = new LinkedHashMap<>();
              entry.put("name", model);
              entry.put("read_as", how);
              entry.put("rows", lpd.length);
              entry.put("elpd", Stats.sum(lpd));
              byModel.add(entry);
            });
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("rows", predictions.table().rowCount());
    json.put("scoring", predictions.scoring().toString());
    json.put("models", byModel);
    if (out.file != null) {
      json.put("out", out.file);
    }
    return json;
  }

  /** The model's log densities in the rows that it forecast. */
  private static double[] scores(Predictions predictions, String model) {
    return Arrays.stream(predictions.table().column(LogDensities.PREFIX + model).texts())
        .mapToDouble(Numbers::parse)
        .filter(value -> !Double.isNaN(value))
        .toArray();
  }
}
