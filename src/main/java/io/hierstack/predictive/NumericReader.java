package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Column;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Reads one model's forecasts of a number from its columns. */
final class NumericReader {
  /** In order of preference, for a model that has the columns of several. */
  enum Kind {
    MEAN_AND_SD,
    QUANTILES,
    POISSON_MEAN,
    POINT
  }

  private final Headers headers;
  private final String model;
  private final Family family;
  private final Support support;

  NumericReader(Headers headers, String model, Scoring scoring) {
    this.headers = headers;
    this.model = model;
    this.family = scoring.familyOf(model);
    this.support = scoring.support();
  }

  /** Empty if the model has no columns that make a forecast. */
  Optional<Kind> kind() {
    boolean hasMean = headers.part("mean", model).isPresent();
    if (hasMean && family == Family.POISSON) {
      return Optional.of(Kind.POISSON_MEAN);
    }
    if (hasMean && headers.part("sd", model).isPresent()) {
      return Optional.of(Kind.MEAN_AND_SD);
    }
    if (headers.quantiles(model).size() > 1) {
      return Optional.of(Kind.QUANTILES);
    }
    return hasMean ? Optional.of(Kind.POINT) : Optional.empty();
  }

  double[] means() {
    return headers.numbers(column("mean"));
  }

  /** A point forecast takes its spread in each row from the function. */
  Forecasts read(Optional<IntToDoubleFunction> spread) {
    return switch (kind().orElseThrow()) {
      case MEAN_AND_SD -> withSds();
      case QUANTILES -> quantiles();
      case POISSON_MEAN -> points("poisson, from %s", row -> 0);
      case POINT ->
          points(
              family + " around %s, with a spread learned from its residuals",
              spread.orElseThrow(this::noSpread));
    };
  }

  private InputException noSpread() {
    return new InputException(
        Text.format(
            "Column '%s' is a point forecast, and the fit has learned no spread for it. Add sd_%s,"
                + " fit again with --outcome, or blend the means alone with --columns mean_.",
            column("mean").name(), model));
  }

  private Forecasts points(String reading, IntToDoubleFunction spread) {
    Column mean = column("mean");
    double[] means = means();
    return new Forecasts(
        Text.format(reading, mean.name()),
        row ->
            Double.isNaN(means[row])
                ? Optional.empty()
                : Forecasts.at(
                    mean,
                    row,
                    () -> family.withSpread(means[row], spread.applyAsDouble(row)).on(support)));
  }

  private Forecasts withSds() {
    Column mean = column("mean");
    Column sd = column("sd");
    Optional<Column> df = headers.part("df", model);
    if (df.isPresent() && family != Family.NORMAL) {
      throw new InputException(
          Text.format(
              "Column '%s' makes model '%s' a Student t, but its family is %s. Add --family"
                  + " %s=normal, or remove the column.",
              df.get().name(), model, family, model));
    }
    double[] means = means();
    double[] sds = headers.numbers(sd);
    double[] dfs = df.map(NumericReader::degreesOfFreedom).orElse(new double[0]);
    return new Forecasts(
        df.map(
                it ->
                    "Student t, from "
                        + mean.name()
                        + ", the scale "
                        + sd.name()
                        + " and "
                        + it.name())
            .orElse(family + ", from " + mean.name() + " and " + sd.name()),
        row -> {
          if (Double.isNaN(means[row])) {
            return Optional.empty();
          }
          return Forecasts.at(
              !(sds[row] > 0) ? sd : df.orElse(mean),
              row,
              () ->
                  (df.isPresent()
                          ? Predictive.studentT(means[row], sds[row], dfs[row])
                          : family.withSd(means[row], sds[row]))
                      .on(support));
        });
  }

  /** Inf is allowed here, and means a normal. */
  private static double[] degreesOfFreedom(Column column) {
    return Arrays.stream(column.texts()).mapToDouble(Numbers::parse).toArray();
  }

  private Forecasts quantiles() {
    SortedMap<Double, Column> byLevel = headers.quantiles(model);
    double[] levels = byLevel.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    List<Column> columns = List.copyOf(byLevel.values());
    double[][] values = columns.stream().map(headers::numbers).toArray(double[][]::new);
    return new Forecasts(
        Text.format(
            "%d quantiles, from %s (%s) to %s (%s)",
            levels.length,
            columns.get(0).name(),
            Numbers.format(levels[0]),
            columns.get(levels.length - 1).name(),
            Numbers.format(levels[levels.length - 1])),
        row -> {
          int[] given =
              IntStream.range(0, levels.length)
                  .filter(j -> !Double.isNaN(values[j][row]))
                  .toArray();
          return given.length == 0
              ? Optional.empty()
              : Forecasts.at(
                  columns.get(given[0]),
                  row,
                  () ->
                      Predictive.fromQuantiles(
                          Arrays.stream(given).mapToDouble(j -> levels[j]).toArray(),
                          Arrays.stream(given).mapToDouble(j -> values[j][row]).toArray(),
                          support));
        });
  }

  /** The rows in which a quantile is below the one before it. */
  int[] crossedRows(int rows) {
    double[][] values =
        headers.quantiles(model).values().stream().map(headers::numbers).toArray(double[][]::new);
    return IntStream.range(0, rows)
        .filter(
            i -> IntStream.range(1, values.length).anyMatch(j -> values[j][i] < values[j - 1][i]))
        .toArray();
  }

  private Column column(String part) {
    return headers.part(part, model).orElseThrow();
  }
}
