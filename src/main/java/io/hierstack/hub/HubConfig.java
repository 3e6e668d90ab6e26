package io.hierstack.hub;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.hierstack.common.Warning;
import io.hierstack.internal.io.Json;
import io.hierstack.table.Levels;
import io.hierstack.table.TableOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Period;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** What a hub says of itself in its hub-config folder. Any part of that may be absent. */
final class HubConfig {
  private static final Map<String, Period> TIME_UNITS =
      Map.of("day", Period.ofDays(1), "week", Period.ofWeeks(1), "month", Period.ofMonths(1));
  private static final Map<String, TableOutput.Type> TYPES =
      Map.of(
          "character",
          TableOutput.Type.TEXT,
          "double",
          TableOutput.Type.DOUBLE,
          "integer",
          TableOutput.Type.INTEGER);

  /** What a target's horizons count, and whether its quantiles must be whole numbers. */
  record Target(Optional<Period> timeUnit, boolean whole) {}

  final List<Warning> warnings = new ArrayList<>();
  final String modelOutputFolder;

  /** The names that the column of reference dates may have, the likeliest first. */
  final List<String> referenceDates = new ArrayList<>(Hubverse.REFERENCE_DATES);

  /** The same for the column of the outcomes' dates. */
  final List<String> observationDates = new ArrayList<>(Hubverse.OBSERVATION_DATES);

  /** The types that the hub's checks expect of the columns of a Parquet file. */
  final Map<String, TableOutput.Type> types = new HashMap<>();

  /** By the task cells that identify each. */
  private final Map<Map<String, String>, Target> targets = new HashMap<>();

  HubConfig(Optional<Path> folder) {
    modelOutputFolder = read(folder, "admin.json").path("model_output_dir").asText("model-output");
    observationDates.add(
        HubTable.snakeCase(read(folder, "target-data.json").path("date_col").asText()));
    JsonNode tasks = read(folder, "tasks.json");
    for (JsonNode round : tasks.path("rounds")) {
      if (round.path("round_id_from_variable").asBoolean()) {
        referenceDates.add(HubTable.snakeCase(round.path("round_id").asText()));
      }
      round.path("model_tasks").forEach(this::readModelTask);
    }
    String fixed = tasks.path("output_type_id_datatype").asText();
    types.compute(Hubverse.LEVEL, (column, widest) -> TYPES.getOrDefault(fixed, widest));
    types.putIfAbsent(Hubverse.VALUE, TableOutput.Type.DOUBLE);
    types.putIfAbsent(Hubverse.LOCATION, TableOutput.Type.TEXT);
  }

  /** The path may be the hub's root, or lie one or two levels inside it. */
  static HubConfig near(Path path) {
    return new HubConfig(
        Stream.iterate(path.toAbsolutePath().normalize(), at -> at != null, Path::getParent)
            .limit(3)
            .map(root -> root.resolve("hub-config"))
            .filter(Files::isDirectory)
            .findFirst());
  }

  Target target(Task task) {
    return targets.entrySet().stream()
        .filter(target -> task.cells.entrySet().containsAll(target.getKey().entrySet()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(new Target(Optional.empty(), false));
  }

  private void readModelTask(JsonNode modelTask) {
    for (Map.Entry<String, JsonNode> id : modelTask.path("task_ids").properties()) {
      allow(HubTable.snakeCase(id.getKey()), id.getValue());
    }
    for (JsonNode output : modelTask.path("output_type")) {
      allow(Hubverse.LEVEL, output.path(Hubverse.LEVEL));
      widen(Hubverse.LEVEL, output.path("output_type_id_params").path("type").asText());
      widen(Hubverse.VALUE, output.path("value").path("type").asText());
    }
    String valueType =
        modelTask.path("output_type").path("quantile").path("value").path("type").asText();
    for (JsonNode target : modelTask.path("target_metadata")) {
      Map<String, String> keys = new HashMap<>();
      for (Map.Entry<String, JsonNode> key : target.path("target_keys").properties()) {
        // Early versions of the schema wrap the value in an array.
        JsonNode value = key.getValue().isArray() ? key.getValue().path(0) : key.getValue();
        keys.put(HubTable.snakeCase(key.getKey()), Levels.canonical(value.asText()));
      }
      Period unit = TIME_UNITS.get(target.path("time_unit").asText());
      if (!valueType.isEmpty()) {
        // Where rounds differ, the last one is the likeliest to be open.
        targets.put(keys, new Target(Optional.ofNullable(unit), valueType.equals("integer")));
      }
    }
  }

  /** Dates need no type here, since they are written as dates anyway. */
  private void allow(String column, JsonNode choices) {
    for (String kind : List.of("required", "optional")) {
      for (JsonNode value : choices.path(kind)) {
        if (value.isNumber()) {
          widen(column, value.asText().matches("-?\\d+") ? "integer" : "double");
        } else if (value.isTextual() && !value.asText().matches("NA|\\d{4}-\\d\\d-\\d\\d")) {
          widen(column, "character");
        }
      }
    }
  }

  /** A column has the simplest type that holds its values in every round and output type. */
  private void widen(String column, String type) {
    if (TYPES.containsKey(type)) {
      types.merge(column, TYPES.get(type), BinaryOperator.maxBy(Comparator.naturalOrder()));
    }
  }

  private JsonNode read(Optional<Path> folder, String name) {
    Optional<Path> file = folder.map(path -> path.resolve(name)).filter(Files::exists);
    try {
      if (file.isPresent()) {
        return Json.read(Files.readString(file.get()).replace("\uFEFF", ""));
      }
    } catch (IOException e) {
      String reason = String.valueOf(e.getMessage()).replaceAll("\\s+", " ");
      warnings.add(
          Warning.Kind.SKIPPED_FILE.saying(
              "Skipped " + file.get() + ", which is unreadable: " + reason));
    }
    return MissingNode.getInstance();
  }
}
