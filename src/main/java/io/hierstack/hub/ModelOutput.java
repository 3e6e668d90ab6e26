package io.hierstack.hub;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.ReadOptions;
import io.hierstack.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The quantile forecasts of a hub's models. Every column but {@code model_id}, {@code output_type},
 * {@code output_type_id} and {@code value} says which task a row is of. Immutable.
 */
public final class ModelOutput {
  /** Puts 9 before 10, and dates in order. */
  private static final Comparator<String> SHORT_FIRST =
      Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

  private final List<String> columns;
  private final List<String> taskColumns;
  private final List<Task> tasks = new ArrayList<>();
  private final List<Warning> warnings;

  /** By column, canonical cell and spelling: how many forecasts spell it so. */
  private final Map<List<String>, Map<String, Integer>> spellings = new HashMap<>();

  private ModelOutput(String source, List<Submission> all, List<Warning> earlier) {
    warnings = new ArrayList<>(earlier);
    noteOtherTypes(all);
    List<Submission> submissions = all.stream().filter(file -> !file.entries.isEmpty()).toList();
    // The layout is that of most files, so that one team's stray column cannot change it.
    columns =
        submissions.isEmpty()
            ? List.of()
            : Hubverse.commonest(submissions.stream().map(file -> file.columns).toList());
    taskColumns = columns.stream().filter(name -> !Hubverse.OUTPUT.contains(name)).toList();
    SortedMap<String[], Map<String, Quantiles>> gathered =
        new TreeMap<>((a, b) -> Arrays.compare(a, b, SHORT_FIRST));
    submissions.forEach(file -> gather(file, gathered));
    makeTasks(gathered);
    if (tasks.isEmpty()) {
      throw new InputException(
          source
              + " holds no usable quantile forecasts. "
              + warnings.stream()
                  .map(Warning::message)
                  .findFirst()
                  .orElse("Give a hub's model-output folder."));
    }
  }

  /** Reads a folder with a folder of files for each model, or one file with {@code model_id}. */
  public static ModelOutput read(Path path) {
    return read(path, ReadOptions.defaults(), Progress.NONE);
  }

  public static ModelOutput read(Path path, ReadOptions options, Progress progress) {
    if (!Files.isDirectory(path)) {
      return of(Table.read(path, options));
    }
    HubFolder folder = new HubFolder(path, options, progress);
    return new ModelOutput(path.toString(), folder.submissions, folder.warnings);
  }

  /** From a table with a row for each model, task and quantile. */
  public static ModelOutput of(Table table) {
    return new ModelOutput(
        table.source(), List.of(new Submission(table, Optional.empty())), table.typedWarnings());
  }

  /** In alphabetical order. */
  public List<String> models() {
    return tasks.stream()
        .flatMap(task -> task.forecasts.keySet().stream())
        .distinct()
        .sorted()
        .toList();
  }

  /** What was skipped, and why. */
  public List<Warning> typedWarnings() {
    return List.copyOf(warnings);
  }

  List<String> columns() {
    return columns;
  }

  List<String> taskColumns() {
    return taskColumns;
  }

  List<Task> tasks() {
    return tasks;
  }

  /** A task's cell as most forecasts write it. */
  String spelling(Task task, String column) {
    String cell = task.cell(column);
    return spellings.getOrDefault(List.of(column, cell), Map.of()).entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(cell);
  }

  private void gather(Submission file, Map<String[], Map<String, Quantiles>> gathered) {
    List<String> lacking =
        taskColumns.stream().filter(name -> !file.taskColumns.contains(name)).toList();
    if (!lacking.isEmpty()) {
      warnings.add(
          Warning.Kind.SKIPPED_FILE.saying(
              Text.format(
                  "Skipped %s: unlike the other files, it has no %s.",
                  file.source, Text.list(lacking))));
      return;
    }
    int[] positions = taskColumns.stream().mapToInt(file.taskColumns::indexOf).toArray();
    for (Submission.Entry entry : file.entries) {
      String[] cells = Arrays.stream(positions).mapToObj(entry.cells()::get).toArray(String[]::new);
      for (int c = 0; c < cells.length; c++) {
        spellings
            .computeIfAbsent(List.of(taskColumns.get(c), cells[c]), key -> new TreeMap<>())
            .merge(entry.texts().get(positions[c]), 1, Integer::sum);
      }
      gathered
          .computeIfAbsent(cells, key -> new HashMap<>())
          .merge(entry.model(), entry.quantiles(), Quantiles::addAll);
    }
  }

  private void makeTasks(Map<String[], Map<String, Quantiles>> gathered) {
    List<String> unusable = new ArrayList<>();
    Set<String> culprits = new TreeSet<>();
    gathered.forEach(
        (cells, byModel) -> {
          SortedMap<String, Forecast> forecasts = new TreeMap<>();
          byModel.forEach(
              (model, quantiles) ->
                  quantiles
                      .forecast()
                      .ifPresentOrElse(
                          forecast -> forecasts.put(model, forecast),
                          () -> {
                            unusable.add(model + "'s for " + String.join(", ", cells));
                            culprits.add(model);
                          }));
          if (!forecasts.isEmpty()) {
            tasks.add(task(cells, forecasts));
          }
        });
    if (!unusable.isEmpty()) {
      String message =
          Text.format(
              "Skipped %s with under two quantiles, or with two values for one, such as %s.",
              Text.count(unusable.size(), "forecast"), unusable.get(0));
      warnings.add(Warning.Kind.SKIPPED_FORECASTS.saying(message).forModels(List.copyOf(culprits)));
    }
  }

  private Task task(String[] cells, SortedMap<String, Forecast> forecasts) {
    Map<String, String> named = new HashMap<>();
    taskColumns.forEach(column -> named.put(column, cells[named.size()]));
    String date = Hubverse.firstOf(Hubverse.REFERENCE_DATES, taskColumns).orElseThrow();
    return new Task(LocalDate.parse(cells[taskColumns.indexOf(date)]), named, forecasts);
  }

  private void noteOtherTypes(List<Submission> submissions) {
    Map<String, Long> rows = new TreeMap<>();
    submissions.forEach(
        file -> file.otherTypes.forEach((type, n) -> rows.merge(type, n, Long::sum)));
    if (!rows.isEmpty()) {
      List<String> counts =
          rows.entrySet().stream()
              .map(type -> type.getKey() + " (" + Text.count(type.getValue(), "row") + ")")
              .toList();
      warnings.add(
          Warning.Kind.SKIPPED_OUTPUT_TYPES.saying(
              "Skipped the output types that are not quantiles: " + Text.list(counts) + "."));
    }
  }
}
