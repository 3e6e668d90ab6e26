package io.hierstack.hub;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.ReadOptions;
import io.hierstack.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The quantile forecasts of a hub's models. Every column but {@code model_id}, {@code output_type},
 * {@code output_type_id} and {@code value} says which task a row is of. Immutable.
 */
public final class ModelOutput {
  /** Puts 9 before 10, and dates in order. */
  private static final Comparator<String> SHORT_FIRST =
      Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

  final HubConfig config;
  final List<String> columns;
  final List<String> taskColumns;
  final List<Task> tasks = new ArrayList<>();
  private final List<Warning> warnings;

  /** By column, canonical cell and spelling: how many forecasts spell it so. */
  private final Map<List<String>, Map<String, Integer>> spellings = new HashMap<>();

  private ModelOutput(
      String source, List<Submission> all, List<Warning> earlier, HubConfig config) {
    this.config = config;
    warnings = new ArrayList<>(config.warnings);
    warnings.addAll(earlier);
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

  /**
   * Reads a hub's root, its folder of model output, or one file with {@code model_id}. A {@code
   * hub-config} folder in that place, or up to two levels above it, is read too.
   */
  public static ModelOutput read(Path path) {
    return read(path, ReadOptions.defaults(), Progress.NONE);
  }

  /** The same, with settings for reading the files, and reporting its progress. */
  public static ModelOutput read(Path path, ReadOptions options, Progress progress) {
    HubConfig config = HubConfig.near(path);
    if (!Files.isDirectory(path)) {
      return of(Table.read(path, options), config);
    }
    HubFolder folder = new HubFolder(path, config, options, progress);
    return new ModelOutput(path.toString(), folder.submissions, folder.warnings, config);
  }

  /** From a table with a row for each model, task and quantile. */
  public static ModelOutput of(Table table) {
    return of(table, new HubConfig(Optional.empty()));
  }

  private static ModelOutput of(Table table, HubConfig config) {
    Submission file = new Submission(table, Optional.empty(), config);
    return new ModelOutput(table.source(), List.of(file), table.typedWarnings(), config);
  }

  /** The models that have quantile forecasts, in alphabetical order. */
  public List<String> models() {
    return tasks.stream().flatMap(task -> task.models().stream()).distinct().sorted().toList();
  }

  /** What was skipped, and why. */
  public List<Warning> typedWarnings() {
    return List.copyOf(warnings);
  }

  /** A task's cell as most forecasts write it. */
  String spelling(Task task, String column) {
    return spellings.getOrDefault(List.of(column, task.cell(column)), Map.of()).entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(task.cell(column));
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
    String dateColumn = Hubverse.firstOf(config.referenceDates, taskColumns).orElse("");
    Mentions mentions = new Mentions();
    gathered.forEach(
        (cells, byModel) -> {
          Map<String, String> named = new LinkedHashMap<>();
          taskColumns.forEach(column -> named.put(column, cells[named.size()]));
          Task task = new Task(dateColumn, named, new TreeMap<>());
          for (Map.Entry<String, Quantiles> model : byModel.entrySet()) {
            Optional<Forecast> usable = model.getValue().forecast();
            usable.ifPresent(forecast -> task.forecasts.put(model.getKey(), forecast));
            if (usable.isEmpty()) {
              mentions.add(Mentions.Fault.UNUSABLE, model.getKey(), task);
            } else if (usable.get().crossed) {
              mentions.add(Mentions.Fault.CROSSING, model.getKey(), task);
            }
          }
          tasks.add(task);
        });
    tasks.removeIf(task -> task.forecasts.isEmpty());
    warnings.addAll(mentions.warnings(this));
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
