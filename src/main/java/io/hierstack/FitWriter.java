package io.hierstack;

import io.hierstack.common.InputException;
import io.hierstack.draws.StanCsv;
import io.hierstack.encoding.Components;
import io.hierstack.encoding.SavedJson;
import io.hierstack.internal.AtomicOutput;
import io.hierstack.internal.Json;
import io.hierstack.internal.Parallel;
import io.hierstack.internal.Sha256;
import io.hierstack.loo.Loo;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Writes a fit directory. docs/fit-directory.md describes the format. */
final class FitWriter {
  static final String FORMAT = "hierstack-fit";
  static final int FORMAT_VERSION = 1;
  static final String MANIFEST = "fit.json";
  static final String TRAINING = "training.csv.gz";

  private FitWriter() {}

  static String drawsFile(int chain) {
    return "draws-" + (chain + 1) + ".csv";
  }

  static void check(Path directory, boolean replace) {
    AtomicOutput.checkDirectory(directory, replace, List.of(MANIFEST));
    if (Files.exists(directory.resolve(MANIFEST)) && !FitReader.isFit(directory)) {
      throw new InputException(
          directory
              + " has a fit.json that is not hierstack's, so it is kept. Choose another --out.");
    }
  }

  static void write(
      StackingFit fit, Path directory, boolean replace, Map<String, String> attachments) {
    check(directory, replace);
    Map<String, Object> manifest = manifest(fit);
    AtomicOutput.directory(
        directory,
        replace,
        List.of(MANIFEST),
        folder -> {
          Parallel.forEach(
              fit.draws().chains(),
              c -> StanCsv.write(fit.draws(), c, fit.sampler(), folder.resolve(drawsFile(c))));
          writeScores(fit, folder);
          fit.training().write(folder.resolve(TRAINING));
          manifest.put("training_sha256", Sha256.of(folder.resolve(TRAINING)));
          Files.writeString(folder.resolve(MANIFEST), Json.write(manifest) + "\n");
          for (Map.Entry<String, String> file : attachments.entrySet()) {
            Path path = folder.resolve(file.getKey());
            if (!folder.equals(path.getParent())) {
              throw new InputException("An attachment needs a plain name, not " + file.getKey());
            }
            Files.writeString(path, file.getValue(), StandardOpenOption.CREATE_NEW);
          }
        });
  }

  static Map<String, Object> summary(StackingFit fit) {
    Map<String, Object> json = fit.recipe().toJson();
    Loo loo = fit.loo();
    json.put("models", fit.models());
    json.put("rows", fit.trainingDensities().rowCount());
    json.put("weights", fit.averageWeights());
    json.put("elpd_loo", loo.elpd());
    json.put("elpd_loo_se", loo.se());
    json.put("elpd_method", loo.draws() > 0 ? "psis-loo" : CrossValidation.FOLDS + "-fold");
    if (loo.draws() > 0) {
      json.put("p_loo", loo.pLoo());
      json.put("high_pareto_k", loo.unreliableRows().length);
      json.put("unreliable_rows", IntStream.of(fit.unreliableRows()).map(row -> row + 1).toArray());
    }
    Map<String, Double> modelElpd = new LinkedHashMap<>();
    fit.modelLoo().forEach((model, single) -> modelElpd.put(model, single.elpd()));
    json.put("model_elpd", modelElpd);
    json.put(
        "constant",
        SavedJson.object("weights", fit.constantWeights(), "elpd", fit.constantLoo().elpd()));
    json.put("gain", SavedJson.object("elpd", fit.gain().difference(), "se", fit.gain().se()));
    fit.diagnostics().ifPresent(diagnostics -> json.put("diagnostics", diagnostics.toMap()));
    json.put("warnings", fit.warnings());
    return json;
  }

  private static Map<String, Object> manifest(StackingFit fit) {
    Map<String, Object> json = SavedJson.object("format", FORMAT, "format_version", FORMAT_VERSION);
    json.putAll(summary(fit));
    json.put("model_warnings", fit.origin().warnings());
    json.put("density_columns", fit.origin().densityColumns());
    json.put("encodings", Components.toJson(fit.predictor().model().components()));
    json.put("date_columns", fit.predictor().model().dateColumns());
    json.put("draw_files", fit.draws().chains());
    json.put("draws_per_file", fit.draws().drawsPerChain());
    json.put("provenance", fit.provenance());
    return json;
  }

  private static void writeScores(StackingFit fit, Path folder) throws IOException {
    try (Writer out = Files.newBufferedWriter(folder.resolve("weights.csv"))) {
      WeightsCsv.write(WeightsCsv.columns(fit.trainingWeights(), Optional.empty()), out);
    }
    Map<String, double[]> pointwise = new LinkedHashMap<>();
    pointwise.put("elpd_loo", fit.loo().pointwise());
    if (fit.loo().draws() > 0) {
      pointwise.put("pareto_k", fit.loo().paretoK());
    }
    try (Writer out = Files.newBufferedWriter(folder.resolve("loo.csv"))) {
      WeightsCsv.write(pointwise, out);
    }
  }
}
