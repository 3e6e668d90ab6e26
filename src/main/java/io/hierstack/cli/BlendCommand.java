package io.hierstack.cli;

import io.hierstack.Blended;
import io.hierstack.Blender;
import io.hierstack.UsableRows;
import io.hierstack.blending.BlendColumns;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.VariableDraws;
import io.hierstack.encoding.Gaps;
import io.hierstack.evaluate.Blend;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.MissingModels;
import io.hierstack.model.PanelColumns;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import io.hierstack.table.TableOutput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "blend",
    description = "Mix the models' predictions of new rows by a saved fit's weights.")
final class BlendCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "DIR",
      description = "A folder that fit wrote, or a file that export wrote.")
  Path directory;

  @Parameters(
      index = "1",
      paramLabel = "NEW.csv",
      description = "The rows to predict, with columns of predictions named as for score.")
  Path table;

  @Mixin TableDestination out;

  @Option(
      names = "--keep",
      split = ",",
      paramLabel = "COLUMN",
      description = "Copy these columns of NEW.csv, such as an id, to the output.")
  List<String> keep = new ArrayList<>();

  @Option(
      names = "--quantiles",
      split = ",",
      paramLabel = "P",
      description = "Quantiles of the blend to report (default: 0.05,0.5,0.95).")
  double[] quantiles = BlendColumns.usualLevels();

  @Option(
      names = "--mixture",
      description = "Give the plain mixture, without the fit's calibration.")
  boolean mixture;

  @Mixin MissingOptions missing;
  @Mixin ForecastOptions forecasts;

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "Blended draws for each row (default: as many as the smallest --model has).")
  @Nullable Integer draws;

  @Option(names = "--seed", paramLabel = "N", description = "For blending draws (default: 1).")
  long seed = 1;

  @Option(names = "--summary-only", description = "Leave out the blended draws themselves.")
  boolean summaryOnly;

  @Option(
      names = "--columns",
      paramLabel = "PREFIX",
      description = "Only average the columns PREFIX + NAME, whatever they hold.")
  @Nullable String prefix;

  @Mixin TableOptions reading;

  /** The columns that are copied from the input. */
  private @Nullable Table kept;

  @Override
  void run(Console console) {
    BlendColumns layout = new BlendColumns(List.of(), quantiles);
    out.check();
    Blender fit = mixture ? load().uncalibrated() : load();
    Table rows = OutcomeOptions.widened(reading.read(table, console), console);
    List<String> keys = fit.panel().map(PanelColumns::all).orElse(List.of());
    keep =
        Stream.concat(rows.columnNames().stream().filter(keys::contains), keep.stream())
            .distinct()
            .toList();
    kept = rows.select(keep);
    if (prefix != null) {
      average(fit, rows, prefix, console);
      return;
    }
    Scoring scoring = scoring(fit);
    if (!forecasts.models.isEmpty()) {
      DrawFiles.expand(forecasts.models).keySet().forEach(model -> checkName(model, fit));
    }
    forecasts.withDraws(
        rows,
        console,
        byModel -> {
          List<String> inColumns =
              scoring.available(
                  rows, fit.models().stream().filter(m -> !byModel.containsKey(m)).toList());
          if (inColumns.isEmpty()
              && !byModel.isEmpty()
              && scoring.classes().isEmpty()
              && !fit.isCalibrated()) {
            mixDraws(fit, rows, byModel, layout, console);
          } else {
            List<String> given =
                fit.models().stream()
                    .filter(m -> byModel.containsKey(m) || inColumns.contains(m))
                    .toList();
            // With no predictions at all, reading every model says what columns are expected.
            mix(fit, scoring.read(rows, given.isEmpty() ? fit.models() : given, byModel), console);
          }
          return byModel;
        });
  }

  /** A fit that renormalised in training goes on doing so; one that dropped rows must be asked. */
  private Blender load() {
    Blender fit = PredictCommand.open(directory);
    return missing.choice == MissingModels.REFUSE
            && fit.missingModels() == MissingModels.RENORMALISE
        ? fit
        : fit.withMissingModels(missing.choice);
  }

  private Scoring scoring(Blender fit) {
    Scoring saved = fit.scoring().orElse(Scoring.withoutOutcome());
    Scoring asked = forecasts.applyTo(saved);
    if (fit.scoring().isPresent() && !asked.equals(saved)) {
      throw InputException.of(
          "The fit was scored with '%s', and reads new rows the same way. Leave out --family,"
              + " --positive, --counts and"
              + " --lower, or fit again with them.",
          saved);
    }
    return fit.scoring().orElse(asked);
  }

  private void average(Blender fit, Table rows, String start, Console console) {
    String reason =
        "has no effect with --columns, which averages point predictions: they have no draws or spread.";
    forecasts.refuseIfGiven(reason);
    refuse(reason + " Leave out --columns to blend whole forecasts.", "--quantiles", "--draws");
    if (fit.models().stream().noneMatch(model -> rows.has(start + model))) {
      String wanted = start + fit.models().get(0);
      throw InputException.of(
          "%s has no column '%s'. %s",
          rows.source(), wanted, Text.suggest(wanted, rows.columnNames()));
    }
    UsableRows weighed =
        fit.weightsAmong(
            rows,
            (model, row) -> rows.has(start + model) && !rows.column(start + model).isMissing(row),
            console.progress());
    console.warnAll(weighed.warnings());
    Table usable = rows.rows(weighed.rows());
    Blend blend = Blend.of(weighed.weights());
    Map<String, double[]> columns = new LinkedHashMap<>();
    blend.neededModels().forEach(model -> columns.put(model, Gaps.numbers(usable, start + model)));
    Table means = Table.builder().add("mean", blend.mean(columns)).build();
    emit(BlendOutput.of(usable.select(keep), means, List.of("mean")), console);
  }

  private void mixDraws(
      Blender fit,
      Table rows,
      Map<String, VariableDraws> byModel,
      BlendColumns layout,
      Console console) {
    if (forecasts.changesReading()) {
      throw new InputException(
          "--family, --positive, --counts and --lower have no effect: draws are blended as they are.");
    }
    UsableRows weighed =
        fit.weightsAmong(rows, (model, row) -> byModel.containsKey(model), console.progress());
    console.warnAll(weighed.warnings());
    Blend blend = Blend.of(weighed.weights()).seed(seed);
    // JSON is built in memory, so the draws go only to a file or to CSV.
    boolean withDraws = !summaryOnly && (out.file != null || !console.wantsJson());
    emit(
        BlendOutput.ofDraws(
            rows.select(keep),
            draws == null ? blend : blend.draws(draws),
            byModel,
            layout.names(),
            quantiles,
            withDraws),
        console);
  }

  private void mix(Blender fit, Predictions predictions, Console console) {
    refuse(
        "needs --model NAME=GLOB for every model: columns are mixed with no simulation.",
        "--draws");
    if (!predictions.classes().isEmpty()) {
      refuse("has no effect on classes, which have probabilities instead.", "--quantiles");
    }
    OutcomeOptions.describe(predictions, console);
    Blended blended = fit.blend(predictions, console.progress());
    console.warnAll(blended.typedWarnings());
    Table forecast = blended.table(quantiles);
    List<String> own = new ArrayList<>(forecast.columnNames());
    own.removeAll(blended.keys().columnNames());
    emit(
        BlendOutput.of(
            predictions.table().select(keep).rows(blended.rows()),
            forecast.select(own),
            new BlendColumns(blended.classes(), quantiles).names()),
        console);
  }

  private static void checkName(String model, Blender fit) {
    if (!fit.models().contains(model)) {
      throw new InputException(
          "The fit has no model '" + model + "'. " + Text.suggest(model, fit.models()));
    }
  }

  private void refuse(String reason, String... flags) {
    for (String flag : flags) {
      if (spec.commandLine().getParseResult().hasMatchedOption(flag)) {
        throw new InputException(flag + " " + reason);
      }
    }
  }

  private void emit(BlendOutput output, Console console) {
    Map<String, Object> json = output.facts();
    if (out.file != null) {
      TableOutput.write(
          out.file,
          out.force,
          target -> output.write(target, console.progress()),
          Objects.requireNonNull(kept));
      console.note("Wrote " + out.file + ".");
      json.put("out", out.file);
    } else if (console.wantsJson()) {
      json.put("columns", output.columns());
    } else {
      output.write(console.out(), Progress.NONE);
      console.out().flush();
    }
    if (console.wantsJson()) {
      console.printJson(json);
    }
  }
}
