package io.hierstack.hub;

import static io.hierstack.hub.SimulatedHub.FIRST;
import static io.hierstack.hub.SimulatedHub.where;
import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.common.Warning;
import io.hierstack.formats.parquet.StoredTypes;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HubConfigTest {
  private static final String TASKS =
      """
      {"rounds": [{"round_id_from_variable": true, "round_id": "reference_date", "model_tasks": [{
        "task_ids": {
          "reference_date": {"required": null, "optional": ["2024-10-07"]},
          "horizon": {"required": [1], "optional": [2]},
          "location": {"required": null, "optional": ["01", "06", "36"]}},
        "output_type": {
          "quantile": {"output_type_id": {"required": [0.025, 0.5]}, "value": {"type": "integer"}}
          OTHERS},
        "target_metadata": [{"target_keys": {"target": "cases"}, "time_unit": "week"}]}]}]}
      """;

  @TempDir Path root;
  private final SimulatedHub hub = new SimulatedHub().drop(where("reference_date", FIRST).negate());

  @Test
  void findsTheFolderThatTheHubNames() throws IOException {
    config("admin.json", "\uFEFF{\"model_output_dir\": \"forecasts\"}");
    submit("forecasts");
    for (Path path : List.of(root, root.resolve("forecasts"))) {
      assertThat(ModelOutput.read(path).models()).containsExactly("good-a", "high-a", "low-a");
    }
  }

  @Test
  void parquetHasTheTypesThatTheTasksImply() throws IOException {
    hub.drop(where("location", "36").negate());
    submit("model-output");
    String quantilesOnly = TASKS.replace("OTHERS", "");
    assertThat(types(quantilesOnly))
        .containsEntry("location", "BYTE_ARRAY")
        .containsEntry("horizon", "INT32")
        .containsEntry("output_type_id", "DOUBLE")
        .containsEntry("value", "INT32");

    String pmf =
        ", \"pmf\": {\"output_type_id\": {\"required\": [\"up\"]}, \"value\": {\"type\": \"double\"}}";
    assertThat(types(TASKS.replace("OTHERS", pmf)))
        .containsEntry("output_type_id", "BYTE_ARRAY")
        .containsEntry("value", "DOUBLE");
    Table written = Table.read(root.resolve("e.parquet"));
    assertThat(written.column("output_type_id").texts()).startsWith("0.025", "0.1");
    assertThat(Arrays.stream(written.column("value").numbers())).allMatch(value -> value % 1 == 0);

    String fixed = "{\"output_type_id_datatype\": \"character\", " + quantilesOnly.substring(1);
    assertThat(types(fixed)).containsEntry("output_type_id", "BYTE_ARRAY");
  }

  @Test
  void horizonsCountTheHubsUnitAndOtherwiseDaysWithAWarning() throws IOException {
    hub.forecasts.forEach(row -> row.remove("target_end_date"));
    submit("model-output");
    List<Map<String, String>> days = new ArrayList<>();
    for (int day = 0; day <= 14; day++) {
      for (String location : List.of("01", "06", "36")) {
        String value = day % 7 == 0 ? "450" : "700";
        days.add(Map.of("date", "" + FIRST.plusDays(day), "location", location, "value", value));
      }
    }
    Table daily = SimulatedHub.table(days);
    assertThat(Ensemble.of(ModelOutput.read(root), daily).build().typedWarnings())
        .anyMatch(warning -> warning.message().contains("taken to count days"));

    config("tasks.json", TASKS.replace("OTHERS", ""));
    EnsembleResult result = Ensemble.of(ModelOutput.read(root), daily).build();
    days.removeIf(row -> row.get("value").equals("700"));
    EnsembleResult weekly = Ensemble.of(ModelOutput.read(root), SimulatedHub.table(days)).build();
    assertThat(result.typedWarnings()).extracting(Warning::code).containsExactly("equal-weights");
    assertThat(result.reviews().get(0).wis()).isPositive().isEqualTo(weekly.reviews().get(0).wis());
  }

  @Test
  void theHubMayNameItsOwnColumnsOfDates() throws IOException {
    hub.forecasts.forEach(row -> row.put("round", row.remove("reference_date")));
    hub.forecasts.forEach(row -> row.put("week_end", row.remove("target_end_date")));
    hub.outcomes.forEach(row -> row.put("week_end", row.remove("target_end_date")));
    config("tasks.json", TASKS.replace("OTHERS", "").replace("reference_date", "round"));
    config("target-data.json", "{\"date_col\": \"week_end\"}");
    submit("model-output");
    assertThat(build().reviews().get(0).scoredTasks()).isEqualTo(6);
  }

  @Test
  void aDamagedFileIsNamedAndPassedOver() throws IOException {
    config("tasks.json", "{\"rounds\": [");
    submit("model-output");
    assertThat(build().typedWarnings().get(0).message()).contains("Skipped", "tasks.json");
  }

  private Map<String, String> types(String tasks) throws IOException {
    config("tasks.json", tasks);
    build().write(root.resolve("e.parquet"), Optional.empty(), true);
    return StoredTypes.of(root.resolve("e.parquet"));
  }

  private EnsembleResult build() {
    return Ensemble.of(ModelOutput.read(root), SimulatedHub.table(hub.outcomes)).build();
  }

  private void config(String name, String json) throws IOException {
    Files.writeString(Files.createDirectories(root.resolve("hub-config")).resolve(name), json);
  }

  private void submit(String folder) throws IOException {
    for (String model : List.of("good-a", "high-a", "low-a")) {
      Table rows =
          SimulatedHub.table(hub.forecasts.stream().filter(where("model_id", model)).toList());
      Path own = Files.createDirectories(root.resolve(folder).resolve(model));
      rows.select(rows.columnNames().subList(1, rows.columnNames().size()))
          .write(own.resolve(FIRST + "-" + model + ".csv"));
    }
  }
}
