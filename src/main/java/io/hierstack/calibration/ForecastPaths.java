package io.hierstack.calibration;

import io.hierstack.encoding.Grouping;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.model.PanelColumns;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells each row of a panel how the models' forecasts run over all horizons from its origin. A
 * model that lies above the others throughout deserves another correction than one that does so
 * only here.
 *
 * @param length the most horizons that a forecast had in training; later ones are not looked at
 */
record ForecastPaths(PanelColumns panel, int length) {
  /** Empty if no forecast has two horizons. */
  static Optional<ForecastPaths> learn(PanelColumns panel, Table table) {
    int length =
        new ForecastPaths(panel, 0).forecasts(table).mapToInt(rows -> rows.length).max().orElse(0);
    return Optional.of(new ForecastPaths(panel, length)).filter(paths -> length > 1);
  }

  static ForecastPaths fromJson(JsonValue json) {
    return new ForecastPaths(
        new PanelColumns(
            json.strings("series"),
            json.optional("origin").map(JsonValue::asText),
            json.string("date")),
        (int) json.number("length"));
  }

  Map<String, Object> toJson() {
    Map<String, Object> json =
        JsonValue.object("series", panel.series(), "date", panel.date(), "length", length);
    panel.origin().ifPresent(origin -> json.put("origin", origin));
    return json;
  }

  /** The drafts of a table's rows, each with the facts of its whole forecast. */
  List<Draft> extend(List<Draft> drafts, Table table, Form form) {
    Draft[] extended = new Draft[drafts.size()];
    forecasts(table)
        .forEach(
            rows -> {
              List<Draft> path = IntStream.of(rows).limit(length).mapToObj(drafts::get).toList();
              for (int i = 0; i < rows.length; i++) {
                extended[rows[i]] =
                    form.along(drafts.get(rows[i]), path, Math.min(1, (i + 1.0) / path.size()));
              }
            });
    return List.of(extended);
  }

  /** The rows of each forecast, by date. Rows that do not say which they belong to stand alone. */
  private Stream<int[]> forecasts(Table table) {
    if (!table.has(panel.date()) || !panel.series().stream().allMatch(table::has)) {
      return IntStream.range(0, table.rowCount()).mapToObj(row -> new int[] {row});
    }
    double[] dates = table.column(panel.date()).numbersWithGaps();
    List<double[]> known =
        Stream.concat(panel.series().stream(), panel.origin().stream())
            .filter(table::has)
            .map(table::column)
            .map(Grouping::keys)
            .toList();
    return Arrays.stream(Grouping.of(known, dates.length).members())
        .map(
            rows ->
                IntStream.of(rows)
                    .boxed()
                    .sorted(Comparator.comparingDouble(row -> dates[row]))
                    .mapToInt(row -> row)
                    .toArray());
  }
}
