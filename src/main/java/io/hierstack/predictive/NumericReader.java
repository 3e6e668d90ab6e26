package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.predictive.Header.Part;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Decides from one model's column names how its forecasts of a number are read. */
final class NumericReader {
  /** In order of preference, for a model that has the columns of several. */
  enum Kind {
    POISSON_MEAN,
    MEAN_AND_SD,
    QUANTILES,
    POINT
  }

  private final Headers headers;
  private final String model;
  private final Scoring scoring;
  private final Family family;
  private final Support support;

  NumericReader(Headers headers, String model, Scoring scoring) {
    this.headers = headers;
    this.model = model;
    this.scoring = scoring;
    this.family = scoring.familyOf(model);
    this.support = scoring.support();
  }

  /** Empty if the model has no columns that make a forecast. */
  Optional<Kind> kind() {
    boolean hasMean = column(Part.MEAN).isPresent();
    if (hasMean && family == Family.POISSON) {
      return Optional.of(Kind.POISSON_MEAN);
    }
    // A variance ranks below our own quantiles, since an input may well be named like one.
    boolean hasQuantiles = headers.quantiles(model).size() > 1;
    if (hasMean && (column(Part.SD).isPresent() || (!hasQuantiles && spreadColumn().isPresent()))) {
      return Optional.of(Kind.MEAN_AND_SD);
    }
    return hasQuantiles
        ? Optional.of(Kind.QUANTILES)
        : hasMean ? Optional.of(Kind.POINT) : Optional.empty();
  }

  boolean is(Kind kind) {
    return kind().equals(Optional.of(kind));
  }

  String meanColumn() {
    return column(Part.MEAN).orElseThrow();
  }

  /** The columns in which any value shows that the model forecast a row. */
  List<String> signs() {
    return is(Kind.QUANTILES) || column(Part.MEAN).isEmpty()
        ? List.copyOf(headers.quantiles(model).values())
        : List.of(meanColumn());
  }

  /** Those of the {@link #reader}, in its order. */
  List<String> columns() {
    return is(Kind.MEAN_AND_SD)
        ? Stream.of(column(Part.MEAN), spreadColumn(), column(Part.DF))
            .flatMap(Optional::stream)
            .toList()
        : signs();
  }

  /** The peers are the columns of all the point forecasts, since a spread depends on the others. */
  ForecastReader reader(List<String> peers) {
    return switch (kind().orElseThrow()) {
      case MEAN_AND_SD -> withSds();
      case QUANTILES -> quantiles();
      case POISSON_MEAN ->
          points("poisson, from %s", columns(), means -> family.withSd(means[0], 0).on(support));
      case POINT -> {
        Spread spread = scoring.spread(model).orElseThrow(this::noSpread);
        int own = peers.indexOf(meanColumn());
        yield points(
            (family == Family.NORMAL ? "a point forecast, %s," : family + " around %s,")
                + " with a spread learned from its residuals",
            peers,
            means -> spread.around(means[own], Spread.distance(means, own)));
      }
    };
  }

  private InputException noSpread() {
    return InputException.of(
        "Column '%s' is a point forecast, and the fit has learned no spread for it. Add sd_%s,"
            + " fit again with --outcome, or blend the means alone with --columns mean_.",
        meanColumn(), model);
  }

  private ForecastReader points(
      String reading, List<String> columns, Function<double[], Predictive> around) {
    String mean = meanColumn();
    return new ForecastReader(
        Text.format(reading, mean),
        columns,
        cells -> ForecastReader.blaming(mean, () -> around.apply(cells)));
  }

  private ForecastReader withSds() {
    List<String> columns = columns();
    boolean isVariance = column(Part.SD).isEmpty();
    boolean isStudent = columns.size() > 2;
    if (isStudent && family != Family.NORMAL) {
      throw InputException.of(
          "Column '%s' makes model '%s' a Student t, but its family is %s. Add --family"
              + " %s=normal, or remove the column.",
          columns.get(2), model, family, model);
    }
    String spread = isVariance ? "the variance " + columns.get(1) : columns.get(1);
    return new ForecastReader(
        isStudent
            ? Text.format(
                "Student t, from %s, %s and %s",
                columns.get(0), isVariance ? spread : "the scale " + spread, columns.get(2))
            : family + ", from " + columns.get(0) + " and " + spread,
        columns,
        cells ->
            ForecastReader.blaming(
                columns.get(!(cells[1] > 0) ? 1 : isStudent ? 2 : 0),
                () -> {
                  double sd =
                      isVariance ? Math.sqrt(Predictive.positive("variance", cells[1])) : cells[1];
                  if (!isStudent) {
                    return family.withSd(cells[0], sd).on(support);
                  }
                  double scale = isVariance ? sd * Math.sqrt(1 - 2 / cells[2]) : sd;
                  return Predictive.studentT(cells[0], scale, cells[2]).on(support);
                }));
  }

  private ForecastReader quantiles() {
    SortedMap<Double, String> byLevel = headers.quantiles(model);
    double[] levels = byLevel.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    List<String> columns = columns();
    return new ForecastReader(
        Text.format(
            "%d quantiles, from %s (%s) to %s (%s)",
            levels.length,
            columns.get(0),
            Numbers.format(levels[0]),
            columns.get(levels.length - 1),
            Numbers.format(levels[levels.length - 1])),
        columns,
        cells -> {
          double[] givenLevels = new double[levels.length];
          double[] values = new double[levels.length];
          int count = 0;
          int first = 0;
          for (int j = 0; j < levels.length; j++) {
            if (!Double.isNaN(cells[j])) {
              first = count == 0 ? j : first;
              givenLevels[count] = levels[j];
              values[count++] = cells[j];
            }
          }
          int given = count;
          return ForecastReader.blaming(
              columns.get(first),
              () ->
                  Predictive.fromQuantiles(
                      Arrays.copyOf(givenLevels, given), Arrays.copyOf(values, given), support));
        });
  }

  private Optional<String> spreadColumn() {
    return column(Part.SD).or(() -> column(Part.VARIANCE));
  }

  private Optional<String> column(Part part) {
    return headers.column(part, model);
  }
}
