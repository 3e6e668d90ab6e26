package io.hierstack.predictive;

import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Each model's log density at the observed outcomes; NaN where it made no forecast. */
final class Scores {
  /** Forests give probabilities of exactly 0, which mean "rare" and not "impossible". */
  private static final double FLOOR = 1e-6;

  private final Predictions predictions;
  private final List<Warning> warnings = new ArrayList<>();
  private final Set<Integer> wildRows = new TreeSet<>();
  private final Set<String> wildModels = new LinkedHashSet<>();
  private Table table;

  Scores(Predictions predictions) {
    this.predictions = predictions;
    table = predictions.table();
    Residuals residuals = new Residuals(predictions);
    for (int k = 0; k < predictions.models().size(); k++) {
      add(predictions.models().get(k), score(k, residuals));
    }
    if (!wildRows.isEmpty()) {
      warnings.add(
          Warning.Kind.WILD_ROWS
              .saying(
                  Text.format(
                      "The errors of %s are far beyond their usual size in %s: %s, not counting the header. Those scores were set to a floor, and do not widen the spreads. Check the outcomes and predictions there.",
                      Text.list(wildModels),
                      Text.count(wildRows.size(), "row"),
                      Text.list(wildRows.stream().map(row -> row + 1).toList())))
              .inRows(wildRows.stream().mapToInt(Integer::intValue).toArray())
              .forModels(List.copyOf(wildModels)));
    }
    String[] record = new String[table.rowCount()];
    Arrays.fill(record, predictions.scoring().toString());
    table = table.with(Scoring.COLUMN, record);
    warnings.addAll(residuals.warnings());
  }

  /**
   * The least score of a point forecast: that of one chance in a million, spread over a stretch as
   * long as its error. A row that every model misses wildly then favours none.
   */
  static double floor(Predictive forecast, double y, Support support) {
    // A score at the bound is a probability, which has no units.
    double stretch =
        y == support.lower() ? 1 : Math.abs(y - forecast.typicalValue()) + forecast.typicalSpread();
    return Math.log(FLOOR / stretch);
  }

  Table table() {
    return table;
  }

  List<Warning> warnings() {
    return warnings;
  }

  private double[] score(int k, Residuals residuals) {
    String model = predictions.models().get(k);
    Optional<String> points =
        predictions
            .scoring()
            .spread(model)
            .filter(Spread::varies)
            .flatMap(
                spread ->
                    predictions
                        .scoring()
                        .columns(table.columnNames(), List.of(model))
                        .names()
                        .stream()
                        .findFirst());
    double[] means = points.map(name -> table.column(name).numbersWithGaps()).orElse(new double[0]);
    double[] observed =
        IntStream.range(0, table.rowCount()).mapToDouble(predictions::observed).toArray();
    boolean areUnfilled = SpreadLearner.areZerosUnfilled(observed, means);
    double[] lpd = new double[observed.length];
    for (int row = 0; row < lpd.length; row++) {
      Predictive forecast = predictions.get(row, k).orElse(null);
      lpd[row] = forecast == null ? Double.NaN : forecast.logDensity(observed[row]);
      if (forecast == null) {
        continue;
      }
      double floor =
          points.isPresent() ? floor(forecast, observed[row], predictions.support()) : Double.NaN;
      if (Double.isFinite(lpd[row]) && (lpd[row] < floor || (areUnfilled && means[row] == 0))) {
        lpd[row] = floor;
        wildRows.add(row);
        wildModels.add(model);
      } else {
        residuals.add(row, k, forecast, lpd[row]);
      }
    }
    return lpd;
  }

  private void add(String model, double[] lpd) {
    int[] ruledOut =
        IntStream.range(0, lpd.length).filter(i -> lpd[i] == Double.NEGATIVE_INFINITY).toArray();
    boolean isClasses = !predictions.classes().isEmpty();
    if (isClasses) {
      Arrays.stream(ruledOut).forEach(row -> lpd[row] = Math.log(FLOOR));
    }
    if (ruledOut.length > 0) {
      warnings.add(
          (isClasses ? Warning.Kind.ZERO_PROBABILITY : Warning.Kind.IMPOSSIBLE_OUTCOME)
              .saying(
                  Text.format(
                      isClasses
                          ? "Model %s gives the observed class a probability of exactly 0 in %s."
                              + " There it was raised to a floor of 1e-6."
                          : "Model %s rules out the outcome in %s, where its log density is -Inf."
                              + " Check its --family.",
                      model,
                      Text.count(ruledOut.length, "row")))
              .inRows(ruledOut)
              .forModels(List.of(model)));
    }
    table = table.with("lpd_" + model, lpd);
  }
}
