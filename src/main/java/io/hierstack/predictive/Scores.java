package io.hierstack.predictive;

import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Each model's log density at the observed outcomes; NaN where it made no forecast. */
final class Scores {
  /** Forests give probabilities of exactly 0, which mean "rare" and not "impossible". */
  private static final double FLOOR = 1e-6;

  private final Predictions predictions;
  private final List<Warning> warnings = new ArrayList<>();
  private Table table;

  Scores(Predictions predictions) {
    this.predictions = predictions;
    table = predictions.table();
    Residuals residuals = new Residuals(predictions);
    for (int k = 0; k < predictions.models().size(); k++) {
      double[] lpd = new double[table.rowCount()];
      for (int row = 0; row < lpd.length; row++) {
        Optional<Predictive> forecast = predictions.get(row, k);
        lpd[row] = Double.NaN;
        if (forecast.isPresent()) {
          lpd[row] = forecast.get().logDensity(predictions.observed(row));
          residuals.add(row, k, forecast.get());
        }
      }
      add(predictions.models().get(k), lpd);
    }
    String[] record = new String[table.rowCount()];
    Arrays.fill(record, predictions.scoring().toString());
    table = table.with(Scoring.COLUMN, record);
    warnings.addAll(residuals.warnings());
  }

  Table table() {
    return table;
  }

  List<Warning> warnings() {
    return warnings;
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
