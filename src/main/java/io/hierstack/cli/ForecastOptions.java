package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.draws.VariableDraws;
import io.hierstack.predictive.Family;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say what the models' predictions are, for scoring them and for blending them. */
final class ForecastOptions {
  private static final String NO_DRAWS = "but there is no --model NAME=GLOB.";

  @Option(
      names = "--family",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "[MODEL=]FAMILY",
      description =
          "What mean_NAME and sd_NAME describe: normal (default), log-normal, poisson or"
              + " negative-binomial.")
  List<String> families = new ArrayList<>();

  @Option(
      names = "--positive",
      paramLabel = "CLASS",
      description = "The class whose chance p_NAME gives (default: 1, TRUE or yes).")
  @Nullable String positive;

  @Option(
      names = "--counts",
      negatable = true,
      description = "Whether the outcome is a count (default: detected).")
  @Nullable Boolean counts;

  @Option(names = "--lower", paramLabel = "BOUND", description = "The least possible outcome.")
  @Nullable Double lower;

  @Option(
      names = "--model",
      paramLabel = "NAME=GLOB",
      description = "One model's files of predictive draws, in place of columns. Repeatable.")
  List<String> models = new ArrayList<>();

  @Mixin DrawOptions drawOptions;

  Scoring applyTo(Scoring base) {
    Scoring scoring = base;
    for (String family : families) {
      int cut = family.lastIndexOf('=');
      Family named = Family.named(family.substring(cut + 1));
      scoring =
          cut < 0 ? scoring.family(named) : scoring.family(family.substring(0, cut).strip(), named);
    }
    scoring = positive == null ? scoring : scoring.positive(positive);
    scoring = counts == null ? scoring : scoring.counts(counts);
    return lower == null ? scoring : scoring.lower(lower);
  }

  /** Whether any flag but those of draws was given. */
  boolean changesReading() {
    return !applyTo(Scoring.withoutOutcome()).equals(Scoring.withoutOutcome());
  }

  /** Runs an action while the draws of {@code --model}, if any, are open. */
  <T> T withDraws(Table rows, Console console, Function<Map<String, VariableDraws>, T> action) {
    if (models.isEmpty()) {
      drawOptions.refuseIfGiven(NO_DRAWS);
      return action.apply(Map.of());
    }
    try (ModelDraws opened = drawOptions.openPredictions(models, rows, console)) {
      console.warnAll(opened.warnings());
      return action.apply(opened.byModel());
    }
  }

  /** Refuses the first of these flags that was given, with the rest of a sentence about it. */
  void refuseIfGiven(String reason) {
    refuse(!families.isEmpty(), "--family", reason);
    refuse(positive != null, "--positive", reason);
    refuse(counts != null, "--counts", reason);
    refuse(lower != null, "--lower", reason);
    refuse(!models.isEmpty(), "--model NAME=GLOB (which is not --models)", reason);
    drawOptions.refuseIfGiven(NO_DRAWS);
  }

  private static void refuse(boolean given, String flag, String reason) {
    if (given) {
      throw new InputException(flag + " " + reason);
    }
  }
}
