package io.hierstack.cli;

import io.hierstack.Stacking;
import io.hierstack.panel.PanelNames;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Names the columns of a panel of forecasts, where they lack the usual names. */
final class PanelOptions {
  @Option(
      names = "--series",
      split = ",",
      paramLabel = "COLUMN",
      description = "In a panel of forecasts, the series (default: unique_id, item_id, location).")
  @Nullable List<String> series;

  @Option(
      names = "--origin",
      paramLabel = "COLUMN",
      description = "When each forecast was made (default: cutoff, reference_date, origin_date).")
  @Nullable String origin;

  @Option(
      names = "--target-date",
      paramLabel = "COLUMN",
      description = "The time that is forecast (default: ds, timestamp, target_end_date).")
  @Nullable String date;

  Stacking apply(Stacking stacking) {
    return series == null && origin == null && date == null
        ? stacking
        : stacking.panel(PanelNames.complete(stacking.table(), series, origin, date));
  }
}
