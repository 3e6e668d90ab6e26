package io.hierstack.saving;

import static io.hierstack.internal.io.FitFiles.MANIFEST;
import static io.hierstack.internal.io.FitFiles.SCORES;
import static io.hierstack.internal.io.FitFiles.TRAINING;
import static io.hierstack.internal.io.FitFiles.WEIGHTS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.Draws;
import io.hierstack.draws.StanCsv;
import io.hierstack.fitting.Fit;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.io.FitFiles;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.io.Sha256;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.loo.Loo;
import io.hierstack.table.Table;
import io.hierstack.table.TableOutput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Writes a fit directory. docs/reference/fit-directory.md describes the format. */
public final class FitWriter {
  static final int FORMAT_VERSION = 3;

  private FitWriter() {}

  /** Refuses, before a fit is made, a folder in which it and its report could not be saved. */
  public static void check(Path directory, boolean replace) {
    check(directory, replace, List.of(MANIFEST, TRAINING, WEIGHTS, SCORES, FitFiles.REPORT));
  }

  private static void check(Path directory, boolean replace, List<String> names) {
    AtomicOutput.checkDirectory(directory, replace, List.of(MANIFEST));
    names.forEach(name -> AtomicOutput.checkOwn(directory.resolve(name), FitFiles::isOwn));
  }

  public static void write(
      Fit fit, Path directory, boolean replace, Map<String, String> attachments) {
    check(directory, replace, List.of(MANIFEST));
    Map<String, Object> manifest = manifest(fit);
    Table training = fit.trainingTable();
    Map<String, double[]> weights = WeightsCsv.columns(fit.training().weights(), Optional.empty());
    Map<String, double[]> scores = scores(fit.training().loo());
    Draws draws = fit.predictor().draws();
    AtomicOutput.directory(
        directory,
        replace,
        List.of(MANIFEST),
        FitFiles::isOwn,
        folder -> {
          List<Runnable> files = new ArrayList<>();
          files.add(() -> training.write(folder.resolve(TRAINING)));
          files.add(() -> writeCsv(weights, folder.resolve(WEIGHTS)));
          files.add(() -> writeCsv(scores, folder.resolve(SCORES)));
          for (int c = 0; c < draws.chains(); c++) {
            int chain = c;
            Path file = folder.resolve(FitFiles.draws(chain));
            files.add(() -> StanCsv.write(draws, chain, fit.recipe().sampler, file));
          }
          Parallel.forEach(files.size(), i -> files.get(i).run());
          manifest.put("training_sha256", Sha256.of(folder.resolve(TRAINING)));
          Map<String, String> hashes = new TreeMap<>();
          for (Map.Entry<String, String> file : attachments.entrySet()) {
            Path path = folder.resolve(file.getKey());
            if (!folder.equals(path.getParent())) {
              throw new InputException("An attachment needs a plain name, not " + file.getKey());
            }
            Files.writeString(path, file.getValue(), CREATE_NEW);
            hashes.put(file.getKey(), Sha256.of(path));
          }
          manifest.put("attachments", hashes);
          Files.writeString(folder.resolve(MANIFEST), Json.write(manifest) + "\n", CREATE_NEW);
        });
  }

  private static Map<String, Object> manifest(Fit fit) {
    Map<String, Object> json =
        JsonValue.object("format", FitFiles.FORMAT, "format_version", FORMAT_VERSION);
    json.putAll(FitJson.summary(fit));
    json.put("model_warnings", Warning.messages(fit.origin().warnings()));
    json.put("score_warnings", Warning.messages(fit.scoreWarnings()));
    fit.compiled().toJson().forEach(json::putIfAbsent);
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
    TableOutput.write(file, false, out -> WeightsCsv.write(columns, out));
  }
}
