package io.hierstack.cli;

import io.hierstack.Engine;
import io.hierstack.Stacking;
import io.hierstack.common.InputException;
import io.hierstack.leaderboard.Loss;
import io.hierstack.model.Coding;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that learns weights. */
final class StackingOptions {
  @Option(
      names = "--models",
      split = ",",
      paramLabel = "NAME",
      description = "The models to stack (default: all that the table has).")
  @Nullable List<String> models;

  @Option(
      names = "--coding",
      paramLabel = "reference|symmetric",
      description = "symmetric makes the order of the models irrelevant (default: reference).")
  Coding coding = Coding.REFERENCE;

  @Option(
      names = "--row-weights",
      paramLabel = "COLUMN",
      description = "How much each row counts, such as survey weights.")
  @Nullable String rowWeights;

  @Option(names = "--time", paramLabel = "COLUMN", description = "Each row's date or time.")
  @Nullable String time;

  @Option(
      names = "--recency",
      paramLabel = "GAMMA",
      description = "Count recent rows more: the first has weight GAMMA, the last 1 + GAMMA.")
  @Nullable Double recency;

  @Option(
      names = "--engine",
      paramLabel = "auto|cmdstan|jvm",
      description = "What samples the posterior (default: auto).")
  Engine engine = Engine.AUTO;

  @Option(
      names = "--calibrate",
      negatable = true,
      description = "Correct the blend's bias and width (default: with --by auto and --outcome).")
  @Nullable Boolean calibrate;

  @Option(
      names = "--metric",
      paramLabel = "LOSS",
      description =
          "The loss of the verdict: rmse, mae, crps, log-loss or brier; for panels also mase or scaled-pinball.")
  @Nullable String metric;

  @Mixin MissingOptions missing;
  @Mixin SamplerOptions sampler;

  Stacking apply(Table table, Console console) {
    List<String> names =
        models == null
            ? LogDensities.columnsIn(table)
            : models.stream().map(String::strip).toList();
    Stacking stacking =
        Stacking.of(missing.usableRows(table, names, console), names, missing.choice)
            .coding(coding)
            .engine(engine)
            .sampler(sampler.settings())
            .progress(console.progress());
    console.warnAll(stacking.densities().typedWarnings());
    stacking = calibrate == null ? stacking : stacking.calibrate(calibrate);
    stacking = metric == null ? stacking : stacking.metric(Loss.parse(metric));
    if (rowWeights != null) {
      stacking = stacking.rowWeights(rowWeights);
    }
    if (recency == null) {
      return stacking;
    }
    if (time == null) {
      throw new InputException("--recency needs --time COLUMN, to know which rows are recent.");
    }
    return stacking.recency(time, recency);
  }
}
