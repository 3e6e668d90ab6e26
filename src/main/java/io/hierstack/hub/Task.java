package io.hierstack.hub;

import io.hierstack.internal.math.Stats;
import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Support;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * One thing to forecast in one round, such as next week's admissions in Ohio, and the forecasts.
 * Tasks are equal only if they are the same object.
 */
final class Task {
  final LocalDate referenceDate;
  private final String dateColumn;

  /** The cell of each task column, in canonical spelling; empty if it is missing. */
  final Map<String, String> cells;

  /** By model. */
  final SortedMap<String, Forecast> forecasts;

  Task(String dateColumn, Map<String, String> cells, SortedMap<String, Forecast> forecasts) {
    this.dateColumn = dateColumn;
    this.cells = cells;
    this.forecasts = forecasts;
    referenceDate = LocalDate.parse(cell(dateColumn));
  }

  Set<String> models() {
    return forecasts.keySet();
  }

  Task with(SortedMap<String, Forecast> others) {
    return new Task(dateColumn, cells, others);
  }

  Task with(String column, String cell) {
    Map<String, String> changed = new HashMap<>(cells);
    changed.put(column, cell);
    return new Task(dateColumn, changed, forecasts);
  }

  Task on(LocalDate date) {
    return with(dateColumn, date.toString());
  }

  /** The same task without these models' forecasts. */
  Task without(Collection<String> models) {
    SortedMap<String, Forecast> kept = new TreeMap<>(forecasts);
    kept.keySet().removeAll(models);
    return with(kept);
  }

  /** The weights of this task's models, in their order, rescaled to sum to one. */
  double[] shares(ToDoubleFunction<String> weights) {
    double[] own = models().stream().mapToDouble(weights).map(w -> w + Double.MIN_NORMAL).toArray();
    double total = Stats.sum(own);
    return Arrays.stream(own).map(weight -> weight / total).toArray();
  }

  Predictive mixture(ToDoubleFunction<String> weights, Support support) {
    return Predictive.mixture(
        shares(weights), forecasts.values().stream().map(each -> each.on(support)).toList());
  }

  /** Each model's quantile nearest to this level, in increasing order. */
  double[] near(double level) {
    return forecasts.values().stream().mapToDouble(each -> each.near(level)).sorted().toArray();
  }

  String cell(String column) {
    return cells.getOrDefault(column, "");
  }

  List<String> cells(List<String> columns) {
    return columns.stream().map(this::cell).toList();
  }

  /** Empty in a hub that has no such column. */
  String target() {
    return cell(Hubverse.TARGET);
  }
}
