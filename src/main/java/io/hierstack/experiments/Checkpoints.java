package io.hierstack.experiments;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.common.HierstackException;
import io.hierstack.internal.AtomicOutput;
import io.hierstack.internal.Json;
import io.hierstack.internal.Parallel;
import io.hierstack.internal.Resources;
import io.hierstack.internal.Sha256;
import io.hierstack.internal.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The finished steps of a study, each a set of named arrays, kept so that an interrupted run
 * resumes. They lie in a folder named by a hash of all that decides them, so runs with other
 * settings or data never see each other's steps.
 */
public final class Checkpoints {
  private static final String FOLDER = "checkpoints";

  private final Path folder;
  private final StudySettings settings;

  private Checkpoints(Path folder, StudySettings settings) {
    this.folder = folder;
    this.settings = settings;
  }

  /**
   * The checkpoints of one run.
   *
   * @param inputs whatever else decides the results: the data's SHA-256 and the study's design
   */
  public static Checkpoints open(Study study, StudySettings settings, String... inputs) {
    List<Object> identity =
        List.of(
            Resources.version(), settings.quick(), settings.seed(), settings.useCmdStan(), inputs);
    String name = study.name() + "-" + Sha256.of(Json.writeCompact(identity)).substring(0, 16);
    return new Checkpoints(settings.out().resolve(FOLDER).resolve(name), settings);
  }

  /** The saved step of this name, or else the result of {@code work}, saved first. */
  public Map<String, double[]> step(String name, Supplier<Map<String, double[]>> work) {
    return read(name).orElseGet(() -> save(name, work.get()));
  }

  /** Steps {@code 0} to {@code count - 1} of a stage, on all cores and with progress. */
  public List<Map<String, double[]>> steps(
      String stage, int count, IntFunction<Map<String, double[]>> work) {
    long saved = IntStream.range(0, count).filter(i -> Files.exists(file(stage + "-" + i))).count();
    if (saved > 0) {
      settings.progress().note(Text.format("Resuming %s: %d of %d saved.", stage, saved, count));
    }
    AtomicInteger done = new AtomicInteger();
    settings.progress().report(stage, 0, count);
    return Parallel.map(
        count,
        i -> {
          Map<String, double[]> result = step(stage + "-" + i, () -> work.apply(i));
          settings.progress().report(stage, done.incrementAndGet(), count);
          return result;
        });
  }

  /** One array of a step. */
  public static double[] array(Map<String, double[]> step, String name) {
    double[] array = step.get(name);
    if (array == null) {
      throw new HierstackException(
          Text.format(
              "A checkpoint lacks '%s'. Delete the folder '%s' and run again.", name, FOLDER));
    }
    return array;
  }

  private Path file(String name) {
    return folder.resolve(name.replaceAll("[^A-Za-z0-9]+", "-") + ".json");
  }

  private Map<String, double[]> save(String name, Map<String, double[]> arrays) {
    AtomicOutput.file(file(name), true, path -> Files.writeString(path, Json.writeCompact(arrays)));
    return arrays;
  }

  private Optional<Map<String, double[]>> read(String name) {
    Path file = file(name);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try {
      return Optional.of(arrays(Json.read(Files.readString(file))));
    } catch (IOException e) {
      Parallel.checkInterrupt();
      settings.progress().note(file + " is damaged, so that step runs again.");
      return Optional.empty();
    }
  }

  private static Map<String, double[]> arrays(JsonNode json) throws IOException {
    if (!json.isObject() || json.isEmpty()) {
      throw new IOException("not a checkpoint");
    }
    Map<String, double[]> arrays = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : json.properties()) {
      List<JsonNode> items = new ArrayList<>();
      field.getValue().forEach(items::add);
      arrays.put(field.getKey(), items.stream().mapToDouble(Checkpoints::number).toArray());
    }
    return arrays;
  }

  private static double number(JsonNode item) {
    return switch (item.isNumber() ? "number" : item.asText()) {
      case "number" -> item.doubleValue();
      case "Inf" -> Double.POSITIVE_INFINITY;
      case "-Inf" -> Double.NEGATIVE_INFINITY;
      default -> Double.NaN;
    };
  }
}
