package io.hierstack.panel;

import io.hierstack.common.InputException;
import io.hierstack.encoding.Grouping;
import io.hierstack.model.PanelColumns;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Recognises a panel by the names that Nixtla, AutoGluon, GluonTS and the hubverse use. */
public final class PanelNames {
  private static final List<String> SERIES = List.of("unique_id", "item_id", "location");

  /** A hub forecasts several things for each location. */
  private static final List<String> PARTS_OF_A_LOCATION = List.of("target", "age_group");

  private static final List<String> ORIGINS =
      List.of(
          "cutoff", "reference_date", "origin_date", "forecast_date", "forecast_start_timestamp");
  private static final List<String> DATES =
      List.of("ds", "timestamp", "target_end_date", "target_date");

  /** With no origin a panel is judged on new series, and fewer than this cannot tell. */
  private static final int FEWEST_SERIES = 6;

  private PanelNames() {}

  /** The panel that the usual names show, if they show one. */
  public static Optional<PanelColumns> recognise(Table table) {
    return firstTime(table, DATES)
        .map(date -> complete(table, null, null, date))
        .filter(panel -> panel.all().stream().noneMatch(name -> table.column(name).hasMissing()))
        .filter(
            panel ->
                panel
                    .origin()
                    .map(o -> sameKind(table, o, panel.date()))
                    .orElseGet(() -> isOneOrigin(table, panel)));
  }

  /** The columns that were named, and for the others those with the usual names. */
  public static PanelColumns complete(
      Table table, @Nullable List<String> series, @Nullable String origin, @Nullable String date) {
    return new PanelColumns(
        series == null ? series(table) : series,
        Optional.ofNullable(origin).or(() -> firstTime(table, ORIGINS)),
        Optional.ofNullable(date)
            .or(() -> firstTime(table, DATES))
            .orElseThrow(
                () ->
                    new InputException(
                        "A panel needs the time that each row forecasts. Name its column with --target-date.")));
  }

  private static List<String> series(Table table) {
    List<String> series = SERIES.stream().filter(table::has).limit(1).toList();
    Stream<String> parts =
        PARTS_OF_A_LOCATION.stream()
            .filter(name -> series.contains("location") && table.has(name))
            .filter(name -> table.column(name).kind() == Column.Kind.TEXT);
    return Stream.concat(series.stream(), parts).toList();
  }

  private static Optional<String> firstTime(Table table, List<String> names) {
    return names.stream()
        .filter(name -> table.has(name) && table.column(name).kind() != Column.Kind.TEXT)
        .findFirst();
  }

  private static boolean sameKind(Table table, String first, String second) {
    return table.column(first).kind() == table.column(second).kind();
  }

  /** Logs of events have items and timestamps too, but their items seldom share a time. */
  private static boolean isOneOrigin(Table table, PanelColumns panel) {
    int rows = table.rowCount();
    int series = Grouping.of(table, panel.series()).groupCount();
    return !panel.series().contains("location")
        && series >= FEWEST_SERIES
        && series < rows
        && 2 * Grouping.of(table, List.of(panel.date())).groupCount() <= rows
        && Grouping.of(table, panel.all()).groupCount() == rows;
  }
}
