package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Column;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table's columns of predictions, found by their names: a part, an underscore and a model. */
final class Headers {
  static final String PARTS = "p|mean|sd|df|q\\d{1,9}(?:\\.\\d{1,9})?";
  static final String KINDS =
      "p_NAME, p_NAME_CLASS, mean_NAME with or without sd_NAME, or quantiles such as q05_NAME,"
          + " q50_NAME and q95_NAME";

  private static final Pattern HEADER = Pattern.compile("(?i)(" + PARTS + ")_(.+)");

  private final Map<String, Map<String, Column>> partsByName = new LinkedHashMap<>();
  private final Table table;

  Headers(Table table, Optional<String> outcome) {
    this.table = table;
    for (String name : table.columnNames()) {
      Matcher header = HEADER.matcher(name);
      if (header.matches() && !outcome.equals(Optional.of(name))) {
        Column twin =
            partsByName
                .computeIfAbsent(header.group(2), model -> new LinkedHashMap<>())
                .put(header.group(1).toLowerCase(Locale.ROOT), table.column(name));
        if (twin != null) {
          throw twins(twin, table.column(name));
        }
      }
    }
  }

  Optional<Column> part(String part, String model) {
    return Optional.ofNullable(partsByName.getOrDefault(model, Map.of()).get(part));
  }

  /** What follows the underscore, in the columns of this part. */
  List<String> namesWith(String part) {
    return partsByName.keySet().stream().filter(name -> part(part, name).isPresent()).toList();
  }

  /** Those with a mean, or with quantiles on both sides of the median: not q1_x and q2_x. */
  List<String> numericModels() {
    return partsByName.keySet().stream()
        .filter(
            model -> {
              SortedMap<Double, Column> levels = quantiles(model);
              return part("mean", model).isPresent()
                  || (levels.size() > 1 && levels.firstKey() <= 0.5 && levels.lastKey() >= 0.5);
            })
        .toList();
  }

  /** By level. The minimum and maximum, q0 and q100, are left out. */
  SortedMap<Double, Column> quantiles(String model) {
    Map<String, Column> parts = partsByName.getOrDefault(model, Map.of());
    List<String> numbers =
        parts.keySet().stream().filter(p -> p.startsWith("q")).map(p -> p.substring(1)).toList();
    SortedMap<Double, Column> byLevel = new TreeMap<>();
    for (String number : numbers) {
      double level = level(number, numbers);
      Column column = part("q" + number, model).orElseThrow();
      Column twin = level > 0 && level < 1 ? byLevel.put(level, column) : null;
      if (twin != null) {
        throw twins(twin, column);
      }
    }
    return byLevel;
  }

  /** The columns p_MODEL_CLASS by class, without those of another model whose name is longer. */
  Map<String, Column> classes(String model, Collection<String> models) {
    List<String> longer = models.stream().filter(other -> other.startsWith(model + "_")).toList();
    Map<String, Column> byClass = new LinkedHashMap<>();
    for (String name : namesWith("p")) {
      if (name.startsWith(model + "_")
          && longer.stream().noneMatch(other -> (name + "_").startsWith(other + "_"))) {
        byClass.put(
            Levels.canonical(name.substring(model.length() + 1)), part("p", name).orElseThrow());
      }
    }
    return byClass;
  }

  List<String> columnsOf(String name) {
    List<String> names = new ArrayList<>();
    partsByName.getOrDefault(name, Map.of()).values().forEach(column -> names.add(column.name()));
    return names;
  }

  /** A column's numbers, with NaN where they are missing. */
  double[] numbers(Column column) {
    int[] present =
        IntStream.range(0, table.rowCount()).filter(i -> !column.isMissing(i)).toArray();
    double[] given =
        table.select(List.of(column.name())).rows(present).column(column.name()).numbers();
    double[] numbers = new double[table.rowCount()];
    Arrays.fill(numbers, Double.NaN);
    for (int i = 0; i < present.length; i++) {
      numbers[present[i]] = given[i];
    }
    return numbers;
  }

  /** Percentages as a rule, but q0.05 beside q0.95 is a fraction, and so are q025 and q975. */
  private static double level(String number, List<String> all) {
    boolean fractions = all.stream().allMatch(other -> Double.parseDouble(other) <= 1);
    boolean thousandths =
        number.matches("\\d{3,}")
            && (!number.equals("100") || all.stream().allMatch(other -> other.length() > 2));
    return new BigDecimal(number)
        .movePointLeft(fractions ? 0 : thousandths ? number.length() : 2)
        .doubleValue();
  }

  private InputException twins(Column first, Column second) {
    return new InputException(
        Text.format(
            "%s: columns '%s' and '%s' name the same prediction. Remove one.",
            table.source(), first.name(), second.name()));
  }
}
