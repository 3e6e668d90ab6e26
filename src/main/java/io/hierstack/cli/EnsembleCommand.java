package io.hierstack.cli;

import static io.hierstack.internal.strings.Text.fixed;

import io.hierstack.common.InputException;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.evaluate.Metric;
import io.hierstack.hub.Ensemble;
import io.hierstack.hub.EnsembleResult;
import io.hierstack.hub.EnsembleResult.Review;
import io.hierstack.hub.ModelOutput;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.strings.TextTable;
import io.hierstack.model.Formula;
import io.hierstack.table.Table;
import io.hierstack.table.TableOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "ensemble",
    description = "Make a forecast hub's ensemble, weighted by the outcomes known at each date.")
final class EnsembleCommand extends Subcommand {
  private static final int LONGEST_HEADER = 1000;
  private static final int MOST_WEIGHTS_SHOWN = 10;

  @Parameters(
      paramLabel = "MODEL_OUTPUT",
      description = "The hub's root, its model-output folder, or one file with a column model_id.")
  Path modelOutput;

  @Option(
      names = "--truth",
      required = true,
      paramLabel = "TARGET_DATA",
      description = "The hub's time series or oracle output.")
  Path truth;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "ENSEMBLE.csv",
      description = "The quantiles, as CSV or .parquet.")
  Path out;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      description = "Where the weights go (default: ENSEMBLE-weights.csv, beside the ensemble).")
  @Nullable Path weightsFile;

  @Option(names = "--no-weights", description = "Write no file of weights.")
  boolean noWeights;

  @Option(
      names = {"--date", "--reference-date"},
      paramLabel = "DATE",
      description = "Only this reference date (default: each of them).")
  @Nullable String date;

  @Option(
      names = "--by",
      paramLabel = "COLUMNS|FORMULA",
      description = "What the weights vary with, beside time (default: location,horizon).")
  @Nullable String by;

  @Option(
      names = "--target",
      paramLabel = "NAME",
      description = "Only this target (default: each of them).")
  @Nullable String target;

  @Option(
      names = "--exclude",
      split = ",",
      paramLabel = "MODEL",
      description = "Leave out these models, such as the hub's own ensembles.")
  List<String> excluded = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Random seed (default: ${DEFAULT-VALUE}).")
  long seed = SamplerSettings.defaults().seed();

  @Option(names = "--force", description = "Replace output files that exist.")
  boolean force;

  @Mixin TableOptions reading;

  @Override
  void run(Console console) {
    TableOutput.check(out, force);
    Optional<Path> weights = weightsFile();
    weights.ifPresent(file -> TableOutput.check(file, force));
    Table outcomes = noOutcomesYet().orElseGet(() -> reading.read(truth, console));
    ModelOutput forecasts = ModelOutput.read(modelOutput, reading.options(), console.progress());
    console.warnAll(forecasts.typedWarnings());
    EnsembleResult result =
        choose(Ensemble.of(forecasts, outcomes)).progress(console.progress()).build();
    console.warnAll(result.typedWarnings());
    result.write(out, weights, force);
    if (console.wantsJson()) {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("ensemble_file", out.toString());
      weights.ifPresent(file -> json.put("weights_file", file.toString()));
      json.put("targets", result.reviews().stream().map(EnsembleCommand::toJson).toList());
      json.put("latest_weights", result.latestWeights());
      console.printJson(json);
    } else {
      print(result, console);
    }
    console.note("Wrote " + out + weights.map(file -> " and " + file).orElse("") + ".");
  }

  private Optional<Path> weightsFile() {
    if (noWeights && weightsFile != null) {
      throw new InputException("Give --weights or --no-weights, but not both.");
    }
    if (noWeights || weightsFile != null) {
      return Optional.ofNullable(weightsFile);
    }
    if (Files.exists(out) && !Files.isRegularFile(out)) {
      throw new InputException(
          "--out is not a file that the weights can go beside. Add --weights FILE or --no-weights.");
    }
    return Optional.of(
        out.resolveSibling(
            out.getFileName().toString().replaceFirst("(\\.\\w+)?(\\.gz)?$", "-weights$0")));
  }

  /** An empty table if the target data are only a header, which the usual reader refuses. */
  private Optional<Table> noOutcomesYet() {
    try {
      boolean small = Files.isRegularFile(truth) && Files.size(truth) < LONGEST_HEADER;
      String text = small ? Files.readString(truth).replaceAll("[\"\\uFEFF]", "").strip() : "";
      if (!text.matches("\\w+(,\\w+)+")) {
        return Optional.empty();
      }
      Table.Builder header = Table.builder().source(truth.toString());
      List.of(text.split(",", -1)).forEach(name -> header.add(name, new String[0]));
      return Optional.of(header.build());
    } catch (IOException leftToTheReader) {
      return Optional.empty();
    }
  }

  private Ensemble choose(Ensemble all) {
    Ensemble ensemble = all.without(excluded.stream().map(String::strip).toList()).seed(seed);
    ensemble = target == null ? ensemble : ensemble.target(target);
    ensemble = date == null ? ensemble : ensemble.date(parse(date));
    if (by == null) {
      return ensemble;
    }
    return by.contains("(") || by.strip().equals("1")
        ? ensemble.within(List.of()).plus(Formula.parse(by))
        : ensemble.within(List.of(by.strip().split("\\s*[,+]\\s*", -1)));
  }

  private static LocalDate parse(String date) {
    try {
      return LocalDate.parse(date);
    } catch (DateTimeParseException e) {
      throw new InputException("--date must be written as 2016-03-01, but is '" + date + "'.", e);
    }
  }

  private static void print(EnsembleResult result, Console console) {
    TextTable targets =
        new TextTable(
            "target",
            "dates",
            "tasks",
            "scored",
            "WIS",
            "equal mixture",
            "ratio",
            "90% coverage",
            "narrowing");
    for (Review review : result.reviews()) {
      targets.row(
          review.target(),
          Integer.toString(review.rounds()),
          Integer.toString(review.tasks()),
          Integer.toString(review.scoredTasks()),
          Metric.format(review.wis()),
          Metric.format(review.equalWis()),
          fixed(review.wis() / review.equalWis(), 3),
          fixed(review.coverage(), 3),
          fixed(review.narrowing(), 2));
    }
    console.print(
        Text.format(
            "The weighted interval score (WIS; lower is better) where outcomes are known:%n"));
    console.print(targets);
    for (Review review : result.reviews()) {
      String which = result.reviews().size() == 1 ? "" : " for " + review.target();
      review
          .verdict()
          .ifPresent(
              verdict ->
                  console.print(
                      System.lineSeparator()
                          + TextTable.paragraph("Did it help" + which + "? " + verdict)));
    }
    TextTable weights = new TextTable("model", "weight");
    result.latestWeights().entrySet().stream()
        .limit(MOST_WEIGHTS_SHOWN)
        .forEach(model -> weights.row(model.getKey(), fixed(model.getValue(), 3)));
    console.print(Text.format("%nThe largest mean weights on the last date:%n"));
    console.print(weights);
  }

  private static Map<String, Object> toJson(Review review) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("target", review.target());
    json.put("dates", review.rounds());
    json.put("tasks", review.tasks());
    json.put("scored_tasks", review.scoredTasks());
    if (review.scoredTasks() > 0) {
      json.put("wis", review.wis());
      json.put("equal_wis", review.equalWis());
      json.put("coverage_90", review.coverage());
    }
    json.put("narrowing", review.narrowing());
    review.verdict().ifPresent(verdict -> json.put("verdict", verdict.toMap()));
    return json;
  }
}
