package io.hierstack.saving;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.Draws;
import io.hierstack.draws.StanCsv;
import io.hierstack.encoding.SavedJson;
import io.hierstack.fitting.Fit;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.io.Sha256;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.loo.Loo;
import io.hierstack.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes a fit directory. docs/fit-directory.md describes the format. */
public final class FitWriter {
  static final String FORMAT = "hierstack-fit";
  static final int FORMAT_VERSION = 2;
  static final String MANIFEST = "fit.json";
  static final String SCORES = "loo.csv";
  static final String TRAINING = "training.csv.gz";

  private FitWriter() {}

  static String drawsFile(int chain) {
    return "draws-" + (chain + 1) + ".csv";
  }

  public static void check(Path directory, boolean replace) {
    AtomicOutput.checkDirectory(directory, replace, List.of(MANIFEST));
    if (Files.exists(directory.resolve(MANIFEST)) && !FitReader.isFit(directory)) {
      throw new InputException(
          directory
              + " has a fit.json that is not hierstack's, so it is kept. Choose another --out.");
    }
  }

  public static void write(
      Fit fit, Path directory, boolean replace, Map<String, String> attachments) {
    check(directory, replace);
    Map<String, Object> manifest = manifest(fit);
    Table training = fit.trainingTable();
    Map<String, double[]> weights = WeightsCsv.columns(fit.training().weights(), Optional.empty());
    Map<String, double[]> scores = scores(fit.training().loo());
    Draws draws = fit.predictor().draws();
    AtomicOutput.directory(
        directory,
        replace,
        List.of(MANIFEST),
        folder -> {
          List<Runnable> files = new ArrayList<>();
          files.add(() -> training.write(folder.resolve(TRAINING)));
          files.add(() -> writeCsv(weights, folder.resolve("weights.csv")));
          files.add(() -> writeCsv(scores, folder.resolve(SCORES)));
          for (int c = 0; c < draws.chains(); c++) {
            int chain = c;
            Path file = folder.resolve(drawsFile(chain));
            files.add(() -> StanCsv.write(draws, chain, fit.recipe().sampler, file));
          }
          Parallel.forEach(files.size(), i -> files.get(i).run());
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

  private static Map<String, Object> manifest(Fit fit) {
    Map<String, Object> json = SavedJson.object("format", FORMAT, "format_version", FORMAT_VERSION);
    json.putAll(FitJson.summary(fit));
    json.put("model_warnings", Warning.messages(fit.origin().warnings()));
    json.put("score_warnings", Warning.messages(fit.scoreWarnings()));
    json.putAll(SavedModel.toJson(fit));
    fit.origin().scoring().ifPresent(scoring -> json.put("scoring", scoring.toString()));
    json.put("draw_files", fit.predictor().draws().chains());
    json.put("draws_per_file", fit.predictor().draws().drawsPerChain());
    json.put("provenance", fit.origin().provenance().get());
    return json;
  }

  private static Map<String, double[]> scores(Loo loo) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    columns.put("elpd_loo", loo.pointwise());
    if (loo.draws() > 0) {
      columns.put("pareto_k", loo.paretoK());
    }
    return columns;
  }

  private static void writeCsv(Map<String, double[]> columns, Path file) {
    AtomicOutput.text(file, false, out -> WeightsCsv.write(columns, out));
  }
}
