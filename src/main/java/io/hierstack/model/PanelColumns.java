package io.hierstack.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The columns that make a table a panel of forecasts.
 *
 * @param series those that together name a series; none if there is one series
 * @param origin when each forecast was made; empty if each series was forecast once
 * @param date the time that each row forecasts, by which its outcome is known
 */
public record PanelColumns(List<String> series, Optional<String> origin, String date) {
  /** Copies the list. */
  public PanelColumns {
    series = List.copyOf(series);
  }

  /** The series' columns, then the origin's and the date's. */
  public List<String> all() {
    return Stream.of(series, origin.stream().toList(), List.of(date))
        .flatMap(List::stream)
        .toList();
  }
}
