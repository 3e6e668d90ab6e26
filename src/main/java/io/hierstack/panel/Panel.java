package io.hierstack.panel;

import io.hierstack.common.InputException;
import io.hierstack.encoding.Grouping;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.PanelColumns;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a fit keeps of its panel: the columns, and how to tell the horizon of any row.
 *
 * @param unitColumns rows that agree in these share an inner fold, so no forecast is split
 * @param first the shortest horizon, which a forecast with no origin is taken to start at
 * @param span the steps that a forecast spans if all series ended at one origin, and otherwise zero
 * @param derives false if the training rows had horizons of their own, counted in some other way
 */
public record Panel(
    PanelColumns columns,
    List<String> unitColumns,
    TimeStep step,
    double first,
    double span,
    boolean derives) {
  /** The column of the number of steps from a row's origin to its date. */
  public static final String HORIZON = "horizon";

  private static final int FEWEST_SERIES_FOR_FOLDS = 10;

  /** Learns the step and the horizons from training rows. */
  public static Panel learn(PanelColumns columns, Table table) {
    Column date = table.column(columns.date());
    double[] dates = date.numbers();
    Optional<double[]> origins = columns.origin().map(name -> origins(table.column(name), date));
    List<String> ofForecast = new ArrayList<>(columns.series());
    columns.origin().ifPresent(ofForecast::add);
    TimeStep step =
        TimeStep.of(
            gaps(members(table, ofForecast), dates, origins),
            date.kind() == Column.Kind.DATE ? dates : new double[0]);
    int[][] series = members(table, columns.series());
    // Folds of whole series are best, as all forecasts of one outcome then share a fold.
    List<String> units =
        series.length >= FEWEST_SERIES_FOR_FOLDS || origins.isEmpty()
            ? columns.series()
            : ofForecast;
    double[] horizons = new Panel(columns, units, step, 1, 0, true).horizons(table);
    var range = Arrays.stream(horizons).summaryStatistics();
    double[] ends = origins.orElse(dates);
    boolean aligned =
        Arrays.stream(series).map(rows -> of(rows, ends).max()).distinct().count() == 1;
    return new Panel(
        columns,
        units,
        step,
        range.getMin(),
        aligned ? range.getMax() - range.getMin() : 0,
        !table.has(HORIZON) || holds(table.column(HORIZON), horizons));
  }

  public static Panel fromJson(JsonValue json) {
    return new Panel(
        new PanelColumns(
            json.strings("series"),
            json.optional("origin").map(JsonValue::asText),
            json.string("target_date")),
        json.strings("units"),
        new TimeStep(json.number("step"), json.required("weekdays").asBoolean()),
        json.number("first_horizon"),
        json.number("shared_span"),
        json.required("derives_horizon").asBoolean());
  }

  public Map<String, Object> toJson() {
    Map<String, Object> json = JsonValue.object("series", columns.series());
    columns.origin().ifPresent(origin -> json.put("origin", origin));
    json.putAll(
        JsonValue.object(
            "target_date",
            columns.date(),
            "units",
            unitColumns,
            "step",
            step.length(),
            "weekdays",
            step.weekdays(),
            "first_horizon",
            first,
            "shared_span",
            span,
            "derives_horizon",
            derives));
    return json;
  }

  /**
   * The columns that {@code auto} must pass over. It may use the horizon, and the series if they
   * are few enough for folds to divide each one, provided that these vary.
   */
  public List<String> noInputs(Table table) {
    List<String> usable =
        new ArrayList<>(unitColumns.equals(columns.series()) ? List.of() : columns.series());
    usable.add(HORIZON);
    return Stream.concat(columns.all().stream(), Stream.of(HORIZON))
        .filter(
            name ->
                !usable.contains(name)
                    || !table.has(name)
                    || members(table, List.of(name)).length == 1)
        .toList();
  }

  /** The table with a column of horizons, unless it has its own. */
  public Table withHorizon(Table table) {
    return table.has(HORIZON) || !derives ? table : table.with(HORIZON, horizons(table));
  }

  /** The rows that agree in these columns; with no column, all of them. */
  static int[][] members(Table table, List<String> columns) {
    return columns.isEmpty()
        ? new int[][] {IntStream.range(0, table.rowCount()).toArray()}
        : Grouping.of(table, columns).members();
  }

  static DoubleStream of(int[] rows, double[] values) {
    return Arrays.stream(rows).mapToDouble(row -> values[row]);
  }

  private double[] horizons(Table table) {
    Optional<String> origin = columns.origin().filter(table::has);
    if (!table.has(columns.date())
        || (origin.isEmpty() && !columns.series().stream().allMatch(table::has))) {
      throw InputException.of(
          "%s needs the columns %s to tell each row's horizon, or else a column '%s'.",
          table.source(),
          Text.list(new PanelColumns(columns.series(), Optional.empty(), columns.date()).all()),
          HORIZON);
    }
    Column date = table.column(columns.date());
    double[] dates = date.numbers();
    double[] horizons = new double[dates.length];
    if (origin.isPresent()) {
      double[] origins = origins(table.column(origin.get()), date);
      Arrays.setAll(horizons, row -> step.between(origins[row], dates[row]));
      return horizons;
    }
    double earliest = Arrays.stream(dates).min().orElse(0);
    for (int[] rows : members(table, columns.series())) {
      var range = of(rows, dates).summaryStatistics();
      // Where the series share their origin, one that starts late has only lost its first rows.
      double start = step.between(earliest, range.getMax()) <= span ? earliest : range.getMin();
      Arrays.stream(rows).forEach(row -> horizons[row] = first + step.between(start, dates[row]));
    }
    return horizons;
  }

  private static boolean holds(Column column, double[] values) {
    return column.kind() == Column.Kind.NUMBER
        && !column.hasMissing()
        && Arrays.equals(column.numbers(), values);
  }

  private static double[] origins(Column origin, Column date) {
    double[] origins = origin.numbers();
    if (origin.kind() != date.kind()) {
      throw InputException.of(
          "'%s' and '%s' must both hold dates, or both numbers.", origin.name(), date.name());
    }
    return origins;
  }

  /** Between the dates of each forecast, or if none has two, from each origin to its date. */
  private static double[] gaps(int[][] forecasts, double[] dates, Optional<double[]> origins) {
    DoubleStream.Builder between = DoubleStream.builder();
    for (int[] rows : forecasts) {
      double[] times = of(rows, dates).sorted().toArray();
      IntStream.range(1, times.length).forEach(i -> between.add(times[i] - times[i - 1]));
    }
    double[] gaps = between.build().filter(gap -> gap > 0).toArray();
    return gaps.length > 0 || origins.isEmpty()
        ? gaps
        : IntStream.range(0, dates.length)
            .mapToDouble(row -> dates[row] - origins.get()[row])
            .filter(gap -> gap > 0)
            .toArray();
  }
}
