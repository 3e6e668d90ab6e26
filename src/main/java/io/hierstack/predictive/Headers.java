package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.predictive.Header.Convention;
import io.hierstack.predictive.Header.Part;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** The readings of all of a table's column names, by model. It never looks at a value. */
final class Headers {
  static final String KINDS =
      "p_NAME, p_NAME_CLASS, mean_NAME with or without sd_NAME, or quantiles such as q05_NAME,"
          + " q50_NAME and q95_NAME";

  private final Map<String, List<Header>> byColumn = new LinkedHashMap<>();
  private final Map<String, List<Header>> byModel = new LinkedHashMap<>();

  Headers(Collection<String> columns, Scoring scoring) {
    for (String column : columns) {
      if (!scoring.outcome().equals(Optional.of(column))) {
        if (scoring.bareModels().contains(column)) {
          add(new Header(column, Header.BARE_MEAN, column, ""));
        }
        // A model that was fitted as a point forecast stays one, whatever else is named for it.
        Header.of(column).stream()
            .filter(h -> h.convention() == Convention.OURS || !isIgnored(h, scoring))
            .forEach(this::add);
      }
    }
    for (String column : columns) {
      List<Header> quantiles = all(Part.QUANTILE, column);
      if (!quantiles.isEmpty()
          && quantiles.stream()
              .allMatch(h -> h.convention() == Convention.NIXTLA && h.level(List.of()) != 0.5)) {
        add(new Header(column, Header.BARE_MEDIAN, column, ""));
      }
    }
  }

  /** Each column that has a reading, with its readings from the shortest first name on. */
  Map<String, List<Header>> byColumn() {
    return byColumn;
  }

  List<Header> of(String model) {
    return byModel.getOrDefault(model, List.of());
  }

  /** The column of a part that a model has only one of. */
  Optional<String> column(Part part, String model) {
    List<Header> found = all(part, model);
    if (found.size() > 1) {
      throw twins(found.get(0).column(), found.get(1).column());
    }
    return found.stream().findFirst().map(Header::column);
  }

  /** The models with a mean, or quantiles on both sides of the median (q1_x and q2_x fail). */
  List<String> numericModels() {
    return byModel.keySet().stream()
        .filter(
            model -> {
              SortedMap<Double, String> levels = quantiles(model);
              return column(Part.MEAN, model).isPresent()
                  || (levels.size() > 1 && levels.firstKey() <= 0.5 && levels.lastKey() >= 0.5);
            })
        .toList();
  }

  /** Drops the models whose columns could be ordinary inputs, if two or more others remain. */
  List<String> likeliest(List<String> models) {
    List<String> plain =
        models.stream()
            .filter(model -> of(model).stream().anyMatch(h -> h.convention() != Convention.GENERIC))
            .toList();
    return plain.size() > 1 ? plain : models;
  }

  /** The columns by level. The minimum and maximum, q0 and q100, are left out. */
  SortedMap<Double, String> quantiles(String model) {
    List<Header> found = all(Part.QUANTILE, model);
    List<String> numbers = found.stream().map(Header::detail).toList();
    SortedMap<Double, String> byLevel = new TreeMap<>();
    for (Header header : found) {
      double level = header.level(numbers);
      String twin = level > 0 && level < 1 ? byLevel.put(level, header.column()) : null;
      if (twin != null) {
        throw twins(twin, header.column());
      }
    }
    return byLevel;
  }

  /** A model's columns for named classes, without those of another model whose name is longer. */
  List<Header> classes(String model, Collection<String> models) {
    return all(Part.CLASS, model).stream()
        .filter(
            own ->
                byColumn.getOrDefault(own.column(), List.of()).stream()
                    .map(Header::model)
                    .noneMatch(other -> other.length() > model.length() && models.contains(other)))
        .toList();
  }

  static InputException twins(String first, String second) {
    return InputException.of(
        "Columns '%s' and '%s' name the same prediction. Remove one.", first, second);
  }

  private static boolean isIgnored(Header header, Scoring scoring) {
    return header.part() != Part.MEAN && scoring.hasSpread(header.model());
  }

  private void add(Header header) {
    byColumn.computeIfAbsent(header.column(), column -> new ArrayList<>()).add(header);
    byModel.computeIfAbsent(header.model(), model -> new ArrayList<>()).add(header);
  }

  /** Under the earliest convention that has any. */
  private List<Header> all(Part part, String model) {
    List<Header> found = of(model).stream().filter(header -> header.part() == part).toList();
    return found.stream().map(Header::convention).min(Comparator.naturalOrder()).stream()
        .flatMap(first -> found.stream().filter(header -> header.convention() == first))
        .toList();
  }
}
