package io.hierstack.hub;

import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Table;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What happened, and when it was known: a hub's time series or its oracle output. An outcome is
 * known on any day after its date. If there are versions, it has the value of the last by that day.
 */
final class TargetData {
  private record Key(List<String> cells, LocalDate date) {}

  private final String source;

  /** The task columns that tell this table's series apart, such as the location. */
  private final List<String> keyColumns;

  private final Optional<String> targetDateColumn;
  private final Map<Key, NavigableMap<LocalDate, Double>> outcomes = new HashMap<>();
  private final LocalDate firstVersion;

  /** The days between observations, which is the unit of a horizon. */
  private final long step;

  TargetData(Table table, List<String> taskColumns) {
    HubTable rows = quantileRows(new HubTable(table));
    source = table.source();
    String dateColumn = rows.require(Hubverse.OBSERVATION_DATES);
    keyColumns =
        taskColumns.stream()
            .filter(name -> rows.has(name) && !Hubverse.isDate(name) && !name.equals(dateColumn))
            .toList();
    targetDateColumn = Hubverse.firstOf(Hubverse.OBSERVATION_DATES, taskColumns);
    read(rows, dateColumn);
    firstVersion =
        outcomes.values().stream()
            .map(NavigableMap::firstKey)
            .min(LocalDate::compareTo)
            .orElse(LocalDate.MIN);
    long[] days =
        outcomes.keySet().stream()
            .mapToLong(key -> key.date.toEpochDay())
            .distinct()
            .sorted()
            .toArray();
    step = IntStream.range(1, days.length).mapToLong(i -> days[i] - days[i - 1]).min().orElse(0);
  }

  String source() {
    return source;
  }

  List<String> keyColumns() {
    return keyColumns;
  }

  /** The day of a task's outcome. The season's peak, for one, has none. */
  Optional<LocalDate> dateOf(Task task) {
    if (targetDateColumn.isPresent()) {
      return targetDateColumn.map(task::cell).filter(cell -> !cell.isEmpty()).map(LocalDate::parse);
    }
    double horizon = Numbers.parse(task.cell(Hubverse.HORIZON));
    return step > 0 && Math.abs(horizon) < Short.MAX_VALUE
        ? Optional.of(task.referenceDate.plusDays(Math.round(horizon * (double) step)))
        : Optional.empty();
  }

  /** The task's outcome as it was known on that day. */
  OptionalDouble outcome(Task task, LocalDate today) {
    return dateOf(task)
        .map(date -> known(new Key(task.cells(keyColumns), date), today))
        .orElse(OptionalDouble.empty());
  }

  /** Every outcome of this target that was known on that day, whether it was forecast or not. */
  DoubleStream outcomes(String target, LocalDate today) {
    int column = keyColumns.indexOf(Hubverse.TARGET);
    return outcomes.keySet().stream()
        .filter(key -> column < 0 || key.cells.get(column).equals(target))
        .flatMapToDouble(key -> known(key, today).stream());
  }

  /** Before the first version there is nothing better to go by than that version. */
  boolean lacksVersionsOn(LocalDate day) {
    return day.isBefore(firstVersion);
  }

  private OptionalDouble known(Key key, LocalDate today) {
    NavigableMap<LocalDate, Double> versions = outcomes.get(key);
    if (versions == null || !key.date.isBefore(today)) {
      return OptionalDouble.empty();
    }
    Map.Entry<LocalDate, Double> last =
        versions.floorEntry(lacksVersionsOn(today) ? firstVersion : today);
    return last == null ? OptionalDouble.empty() : OptionalDouble.of(last.getValue());
  }

  private void read(HubTable rows, String dateColumn) {
    String valueColumn = rows.require(Hubverse.OBSERVATIONS);
    double[] values = rows.numbers(valueColumn);
    String[] dates = rows.dates(dateColumn);
    String[] versions = rows.has(Hubverse.VERSION) ? rows.dates(Hubverse.VERSION) : new String[0];
    List<String[]> cells = keyColumns.stream().map(rows::cells).toList();
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(values[row]) || dates[row].isEmpty()) {
        continue;
      }
      Key key = new Key(HubTable.across(cells, row), LocalDate.parse(dates[row]));
      LocalDate version =
          versions.length == 0 || versions[row].isEmpty()
              ? LocalDate.MIN
              : LocalDate.parse(versions[row]);
      Double earlier =
          outcomes.computeIfAbsent(key, k -> new TreeMap<>()).put(version, values[row]);
      if (earlier != null && earlier != values[row]) {
        throw rows
            .column(valueColumn)
            .error(
                row,
                Text.format(
                    "an earlier row has another outcome for %s. Keep one, or date the versions in a"
                        + " column as_of. Rows are told apart by the columns that the forecasts share.",
                    (String.join(", ", key.cells) + " on " + key.date).strip()));
      }
    }
  }

  /** In oracle output, the rows of the types pmf and cdf hold indicators and not outcomes. */
  private static HubTable quantileRows(HubTable rows) {
    if (!rows.has(Hubverse.OUTPUT_TYPE)) {
      return rows;
    }
    String[] types = rows.column(Hubverse.OUTPUT_TYPE).texts();
    return rows.rows(
        IntStream.range(0, types.length)
            .filter(row -> !types[row].matches("(?i)pmf|cdf"))
            .toArray());
  }
}
