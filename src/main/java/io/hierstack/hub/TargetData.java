package io.hierstack.hub;

import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Table;
import java.time.LocalDate;
import java.time.Period;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What happened, and when it was known: a hub's time series or its oracle output. An outcome is
 * known on any day after its date. If there are versions, it has the value of the last by that day.
 */
final class TargetData {
  private static final int SHORTEST_MONTH = 28;
  private static final int LONGEST_MONTH = 31;

  final String source;
  private final HubConfig config;

  /** The task columns that tell this table's series apart, such as the location. */
  final List<String> keyColumns;

  private final Optional<String> targetDateColumn;

  /** By series, date and version. */
  private final Map<List<String>, NavigableMap<LocalDate, NavigableMap<LocalDate, Double>>>
      outcomes = new HashMap<>();

  /** In oracle output an outcome has one value, and as_of only says where that came from. */
  private final boolean oracle;

  private final LocalDate firstVersion;

  /** The time between observations, which is the unit of a horizon unless the hub gives one. */
  private final Period step;

  TargetData(Table table, List<String> taskColumns, HubConfig config) {
    this.config = config;
    // In oracle output, the rows of the types pmf and cdf hold indicators and not outcomes.
    HubTable rows = new HubTable(table).ofTypes(type -> !type.matches("pmf|cdf"));
    source = table.source();
    String dateColumn = rows.require(config.observationDates);
    keyColumns =
        taskColumns.stream()
            .filter(name -> rows.has(name) && !Hubverse.isDate(name) && !name.equals(dateColumn))
            .toList();
    targetDateColumn = Hubverse.firstOf(config.observationDates, taskColumns);
    oracle = rows.has(Hubverse.ORACLE_VALUE);
    read(rows, dateColumn);
    firstVersion =
        outcomes.values().stream()
            .flatMap(series -> series.values().stream())
            .map(NavigableMap::firstKey)
            .min(LocalDate::compareTo)
            .orElse(LocalDate.MIN);
    long[] days =
        outcomes.values().stream()
            .flatMap(series -> series.keySet().stream())
            .mapToLong(LocalDate::toEpochDay)
            .distinct()
            .sorted()
            .toArray();
    int gap =
        (int) IntStream.range(1, days.length).mapToLong(i -> days[i] - days[i - 1]).min().orElse(0);
    step = gap >= SHORTEST_MONTH && gap <= LONGEST_MONTH ? Period.ofMonths(1) : Period.ofDays(gap);
  }

  /** The day of a task's outcome. The season's peak, for one, has none. */
  Optional<LocalDate> dateOf(Task task) {
    if (targetDateColumn.isPresent()) {
      return targetDateColumn.map(task::cell).filter(cell -> !cell.isEmpty()).map(LocalDate::parse);
    }
    return dateByHorizon(task);
  }

  /**
   * The day that the task's horizon implies. Months that count from a month's end stay at the end.
   */
  Optional<LocalDate> dateByHorizon(Task task) {
    double horizon = Numbers.parse(task.cell(Hubverse.HORIZON));
    Period unit = unitOf(task);
    if (unit.isZero() || !(Math.abs(horizon) < Short.MAX_VALUE)) {
      return Optional.empty();
    }
    LocalDate dayAfter = task.referenceDate.plusDays(1);
    long months = Math.round(horizon * unit.getMonths());
    LocalDate date =
        dayAfter.getDayOfMonth() == 1
            ? dayAfter.plusMonths(months).minusDays(1)
            : task.referenceDate.plusMonths(months);
    return Optional.of(date.plusDays(Math.round(horizon * unit.getDays())));
  }

  /** What the task's horizon counts; zero if nothing says. */
  Period unitOf(Task task) {
    return config.target(task).timeUnit().orElse(step);
  }

  /** Whether the tasks give their target dates. */
  boolean hasTargetDates() {
    return targetDateColumn.isPresent();
  }

  /** The cells of one of the key columns that have any outcome. */
  Set<String> cellsOf(String column) {
    return outcomes.keySet().stream()
        .map(cells -> cells.get(keyColumns.indexOf(column)))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The outcomes of the task's series that were known when it was forecast, the latest first. */
  double[] history(Task task) {
    return dateOf(task).isEmpty()
        ? new double[0]
        : history(task.cells(keyColumns), task.referenceDate).toArray();
  }

  private DoubleStream history(List<String> series, LocalDate today) {
    return outcomes
        .getOrDefault(series, Collections.emptyNavigableMap())
        .headMap(today, false)
        .descendingKeySet()
        .stream()
        .flatMapToDouble(date -> known(series, date, today).stream());
  }

  /** The task's outcome as it was known on that day. */
  OptionalDouble outcome(Task task, LocalDate today) {
    return dateOf(task)
        .map(date -> known(task.cells(keyColumns), date, today))
        .orElse(OptionalDouble.empty());
  }

  /** Every outcome of this target that was known on that day, whether it was forecast or not. */
  DoubleStream outcomes(String target, LocalDate today) {
    int column = keyColumns.indexOf(Hubverse.TARGET);
    return outcomes.keySet().stream()
        .filter(series -> column < 0 || series.get(column).equals(target))
        .flatMapToDouble(series -> history(series, today));
  }

  /** Before the first version there is nothing better to go by than that version. */
  boolean lacksVersionsOn(LocalDate day) {
    return !oracle && day.isBefore(firstVersion);
  }

  private OptionalDouble known(List<String> series, LocalDate date, LocalDate today) {
    NavigableMap<LocalDate, Double> versions =
        outcomes.getOrDefault(series, Collections.emptyNavigableMap()).get(date);
    if (versions == null || !date.isBefore(today)) {
      return OptionalDouble.empty();
    }
    Map.Entry<LocalDate, Double> last =
        oracle
            ? versions.lastEntry()
            : versions.floorEntry(lacksVersionsOn(today) ? firstVersion : today);
    return last == null ? OptionalDouble.empty() : OptionalDouble.of(last.getValue());
  }

  private void read(HubTable rows, String dateColumn) {
    String valueColumn = rows.require(Hubverse.OBSERVATIONS);
    double[] values = rows.column(valueColumn).numbersWithGaps();
    String[] dates = rows.dates(dateColumn);
    String[] versions = rows.has(Hubverse.VERSION) ? rows.dates(Hubverse.VERSION) : new String[0];
    List<String[]> cells = keyColumns.stream().map(rows::cells).toList();
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(values[row]) || dates[row].isEmpty()) {
        continue;
      }
      List<String> series = HubTable.across(cells, row);
      LocalDate version =
          versions.length == 0 || versions[row].isEmpty()
              ? LocalDate.MIN
              : LocalDate.parse(versions[row]);
      Double earlier =
          outcomes
              .computeIfAbsent(series, key -> new TreeMap<>())
              .computeIfAbsent(LocalDate.parse(dates[row]), key -> new TreeMap<>())
              .put(version, values[row]);
      if (earlier != null && earlier != values[row]) {
        throw rows.column(valueColumn)
            .error(
                row,
                Text.format(
                    "an earlier row has another outcome for %s. Keep one, or date the versions in a"
                        + " column as_of. Rows are told apart by the columns that the forecasts share.",
                    (String.join(", ", series) + " on " + dates[row]).strip()));
      }
    }
  }
}
