package io.hierstack.experiments;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.io.Resources;
import io.hierstack.internal.io.Sha256;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The finished steps of a study, kept so that an interrupted run resumes. They lie in a folder
 * named by a hash of all that decides them, so runs with other settings or data never see each
 * other's steps.
 */
public final class Checkpoints {
  static final String FOLDER = "checkpoints";

  /** Goes up when a study's steps come to hold something else, so that old ones are not used. */
  private static final int REVISION = 3;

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
  public static Checkpoints open(StudySettings settings, String... inputs) {
    List<Object> identity =
        List.of(
            Resources.version(),
            REVISION,
            settings.quick(),
            settings.seed(),
            settings.useCmdStan(),
            inputs);
    String name = settings.study() + "-" + Sha256.of(Json.writeCompact(identity)).substring(0, 16);
    return new Checkpoints(settings.out().resolve(FOLDER).resolve(name), settings);
  }

  /** The saved step of this name, or else the result of {@code work}, saved first. */
  public Step step(String name, Supplier<Step> work) {
    return read(name).orElseGet(() -> save(name, work.get()));
  }

  /** Steps {@code 0} to {@code count - 1} of a stage, on all cores and with progress. */
  public Steps steps(String stage, int count, IntFunction<Step> work) {
    long saved = IntStream.range(0, count).filter(i -> Files.exists(file(stage + "-" + i))).count();
    if (saved > 0) {
      settings.progress().note(Text.format("Resuming %s: %d of %d saved.", stage, saved, count));
    }
    AtomicInteger done = new AtomicInteger();
    settings.progress().report(stage, 0, count);
    return new Steps(
        Parallel.map(
            count,
            i -> {
              Step result = step(stage + "-" + i, () -> work.apply(i));
              settings.progress().report(stage, done.incrementAndGet(), count);
              return result;
            }));
  }

  private Path file(String name) {
    return folder.resolve(name.replaceAll("[^A-Za-z0-9]+", "-") + ".json");
  }

  private Step save(String name, Step step) {
    String json = Json.writeCompact(step.arrays());
    AtomicOutput.file(file(name), true, path -> Files.writeString(path, json));
    return step;
  }

  private Optional<Step> read(String name) {
    Path file = file(name);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try {
      return Optional.of(parse(Json.read(Files.readString(file))));
    } catch (IOException e) {
      Parallel.checkInterrupt();
      settings.progress().note(file + " is damaged, so that step runs again.");
      return Optional.empty();
    }
  }

  private static Step parse(JsonNode json) throws IOException {
    if (!json.isObject() || json.isEmpty()) {
      throw new IOException("not a checkpoint");
    }
    Step step = new Step();
    for (Map.Entry<String, JsonNode> field : json.properties()) {
      List<JsonNode> items = new ArrayList<>();
      field.getValue().forEach(items::add);
      step.put(field.getKey(), items.stream().mapToDouble(Checkpoints::number).toArray());
    }
    return step;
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
