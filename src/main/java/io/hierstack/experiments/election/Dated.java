package io.hierstack.experiments.election;

import io.hierstack.common.InputException;
import java.time.LocalDate;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Dated values that can be read only as they stood on a day, which rules out looking ahead. */
final class Dated<T> {
  private final String source;
  private final NavigableMap<LocalDate, T> values;

  Dated(String source, Map<LocalDate, T> values) {
    this.source = source;
    this.values = new TreeMap<>(values);
  }

  /** The latest value dated no later than this. */
  T asOf(LocalDate date) {
    Map.Entry<LocalDate, T> latest = values.floorEntry(date);
    if (latest == null) {
      throw new InputException(
          source + " has nothing dated " + date + " or earlier. Use the whole file.");
    }
    return latest.getValue();
  }
}
