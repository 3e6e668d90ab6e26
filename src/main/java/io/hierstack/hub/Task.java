package io.hierstack.hub;

import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Support;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * One thing to forecast in one round, such as next week's admissions in Ohio, and the forecasts.
 * Tasks are equal only if they are the same object.
 */
final class Task {
  final LocalDate referenceDate;

  /** The cell of each task column, in canonical spelling; empty if it is missing. */
  private final Map<String, String> cells;

  /** By model. */
  final SortedMap<String, Forecast> forecasts;

  Task(LocalDate referenceDate, Map<String, String> cells, SortedMap<String, Forecast> forecasts) {
    this.referenceDate = referenceDate;
    this.cells = cells;
    this.forecasts = forecasts;
  }

  String cell(String column) {
    return cells.getOrDefault(column, "");
  }

  /** The same task without these models' forecasts. */
  Task without(Collection<String> models) {
    SortedMap<String, Forecast> kept = new TreeMap<>(forecasts);
    kept.keySet().removeAll(models);
    return new Task(referenceDate, cells, kept);
  }

  List<Predictive> distributions(Support support) {
    return forecasts.values().stream().map(forecast -> forecast.on(support)).toList();
  }

  List<String> cells(List<String> columns) {
    return columns.stream().map(this::cell).toList();
  }

  /** Empty in a hub that has no such column. */
  String target() {
    return cell(Hubverse.TARGET);
  }
}
