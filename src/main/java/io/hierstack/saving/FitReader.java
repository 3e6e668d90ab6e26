package io.hierstack.saving;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.hierstack.blending.CompiledFit;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.StanCsv;
import io.hierstack.encoding.Problem;
import io.hierstack.fitting.Fit;
import io.hierstack.fitting.Origin;
import io.hierstack.fitting.Recipe;
import io.hierstack.fitting.Training;
import io.hierstack.formats.Input;
import io.hierstack.internal.io.FitFiles;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.io.Sha256;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.model.LogDensities;
import io.hierstack.posterior.Predictor;
import io.hierstack.table.Table;
import io.hierstack.text.TextInput;
import io.hierstack.verdict.Units;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Opens a fit directory, and refuses one that is damaged or from a later release. */
public final class FitReader {
  private static final int MOST_FILES = 1000;

  /** The error of a weight that is written with three decimals. */
  private static final double ROUNDING = 0.0005;

  private final Path directory;

  private FitReader(Path directory) {
    this.directory = directory;
  }

  public static Fit read(Path directory) {
    FitReader reader = new FitReader(directory);
    JsonValue manifest = reader.manifest();
    try {
      return reader.fit(manifest);
    } catch (IllegalArgumentException | InputException e) {
      throw reader.damaged(String.valueOf(e.getMessage()), e);
    }
  }

  private JsonValue manifest() {
    Path file = directory.resolve(FitFiles.MANIFEST);
    if (!Files.isRegularFile(file)) {
      throw notAFit(Files.exists(directory) ? "it has no fit.json" : "it does not exist");
    }
    JsonValue manifest;
    try (Input in = Input.open(file)) {
      manifest =
          Json.readPlain(
              new BufferedReader(TextInput.decode(in)).lines().collect(Collectors.joining("\n")));
    } catch (JsonProcessingException e) {
      throw damaged("fit.json is not valid JSON", e);
    } catch (IOException e) {
      throw Input.cannotRead(file, e);
    }
    int version = (int) manifest.path("format_version").asDouble();
    if (version > FitWriter.FORMAT_VERSION) {
      throw InputException.of(
          "%s has format %d, and this hierstack reads formats up to %d. Upgrade hierstack.",
          directory, version, FitWriter.FORMAT_VERSION);
    }
    if (version < 1 || !manifest.path("format").asText().equals(FitFiles.FORMAT)) {
      throw notAFit("its fit.json names no format of hierstack's");
    }
    return manifest;
  }

  private Fit fit(JsonValue manifest) {
    Recipe recipe = SavedRecipe.fromJson(manifest);
    CompiledFit saved =
        CompiledFit.fromJson(manifest, draws(manifest, manifest.required("models").size()));
    List<String> columns = saved.densityColumns();
    Predictor predictor = saved.predictor();
    Map<String, String> provenance = new LinkedHashMap<>();
    manifest
        .required("provenance")
        .fields()
        .forEach((name, fact) -> provenance.put(name, fact.asText()));
    String hash = manifest.string("training_sha256");
    double elpd = manifest.path("elpd_loo").asDouble();
    return new Fit(
        recipe,
        predictor,
        new Origin(
            columns,
            saved.scoring(),
            SavedWarnings.read(manifest, "model_warnings"),
            manifest.has("score_warnings")
                ? Optional.of(SavedWarnings.read(manifest, "score_warnings"))
                : Optional.empty(),
            () -> Collections.unmodifiableMap(provenance),
            manifest.optional("column_summaries").map(present -> saved.summaries().get())),
        new Lazy<>(() -> training(hash, elpd, columns, recipe, predictor)),
        saved.calibration().get());
  }

  private Draws draws(JsonValue manifest, int models) {
    JsonValue.expect(models > 1, "two or more models", manifest.required("models"));
    int files = (int) manifest.number("draw_files");
    JsonValue.expect(files > 0 && files <= MOST_FILES, "a count of files", manifest);
    Draws draws =
        StanCsv.read(
            IntStream.range(0, files)
                .mapToObj(chain -> directory.resolve(FitFiles.draws(chain)))
                .toList());
    int expected = (int) manifest.number("draws_per_file");
    if (draws.drawsPerChain() != expected) {
      throw new IllegalArgumentException(
          Text.format("its chains have %d draws, not %d", draws.drawsPerChain(), expected));
    }
    requireWeightsThatSumToOne(draws, models);
    return draws;
  }

  /** Sampled fits save logits, which cannot be off the simplex. The others save their weights. */
  private static void requireWeightsThatSumToOne(Draws draws, int models) {
    for (String variable : List.of("weight", "cell_weight")) {
      if (!draws.has(variable + ".1") && !draws.has(variable + ".1.1")) {
        continue;
      }
      double[][] values = draws.variable(variable);
      for (int first = 0; first < values.length; first += models) {
        for (double[] weights :
            Stats.transpose(
                Arrays.copyOfRange(values, first, Math.min(values.length, first + models)))) {
          if (!(Math.abs(Stats.sum(weights) - 1) <= ROUNDING * models)
              || Arrays.stream(weights).anyMatch(w -> w < 0)) {
            throw new IllegalArgumentException(
                "its weights " + Arrays.toString(weights) + " are negative or do not sum to 1");
          }
        }
      }
    }
  }

  /** Read only when asked for, because predicting does not need it. */
  private Training training(
      String hash, double elpd, List<String> columns, Recipe recipe, Predictor predictor) {
    Path file = directory.resolve(FitFiles.TRAINING);
    try {
      if (!Files.isRegularFile(file) || !Sha256.of(file).equals(hash)) {
        throw new InputException(
            file
                + " is missing or changed. The fit still predicts; for all else, restore the file.");
      }
    } catch (IOException e) {
      throw Input.cannotRead(file, e);
    }
    Table table = Table.read(file);
    Problem problem =
        new Problem(
            predictor.model(),
            predictor.model().trainingInputs(table),
            LogDensities.of(table, columns, recipe.missing),
            recipe.weighting.of(table),
            recipe.priorOnly);
    return new Training(
        table,
        problem,
        recipe,
        predictor,
        scores(recipe.scoredWeights(table), elpd),
        Progress.NONE);
  }

  /** The rows' saved scores, unless they are gone or no longer add up: they can be made again. */
  private Optional<double[]> scores(double[] rowWeights, double elpd) {
    double[] scores;
    try {
      scores = Table.read(directory.resolve(FitFiles.SCORES)).column("elpd_loo").logDensities();
    } catch (InputException unreadable) {
      return Optional.empty();
    }
    boolean intact =
        scores.length == rowWeights.length
            && Math.abs(Units.rows(scores.length).weighted(rowWeights).sum(scores) - elpd)
                <= 1e-9 * (1 + Math.abs(elpd));
    return intact ? Optional.of(scores) : Optional.empty();
  }

  private InputException notAFit(String reason) {
    return new InputException(
        directory + " is not a fit: " + reason + ". Name the folder that 'fit --out' wrote.");
  }

  private InputException damaged(String reason, Exception cause) {
    return new InputException(
        Text.format(
            "The fit in %s is damaged. Restore it from a copy, or fit again. Cause: %s",
            directory, reason),
        cause);
  }
}
