package io.hierstack;

import io.hierstack.internal.Parallel;
import io.hierstack.model.LogDensities;
import io.hierstack.table.CsvOutput;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Weights as a table: {@code w_NAME}, {@code q05_NAME}, {@code stacked_lpd}, {@code unseen}. */
final class WeightsCsv {
  private WeightsCsv() {}

  static Map<String, double[]> columns(Weights weights, Optional<LogDensities> densities) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    weights.models().forEach(model -> columns.put("w_" + model, weights.mean(model)));
    for (double probability : weights.probabilities()) {
      String percent =
          BigDecimal.valueOf(probability).movePointRight(2).stripTrailingZeros().toPlainString();
      String prefix = (probability < 0.1 ? "q0" : "q") + percent + "_";
      for (String model : weights.models()) {
        columns.put(prefix + model, weights.quantile(model, probability));
      }
    }
    densities.ifPresent(lpd -> columns.put("stacked_lpd", weights.stackedLpd(lpd)));
    if (weights.unseenRows().length > 0) {
      double[] flags = new double[weights.rowCount()];
      for (int row : weights.unseenRows()) {
        flags[row] = 1;
      }
      columns.put("unseen", flags);
    }
    return columns;
  }

  static void write(Map<String, double[]> columns, Appendable target) {
    CsvOutput csv = new CsvOutput(target, List.copyOf(columns.keySet()));
    List<double[]> values = new ArrayList<>(columns.values());
    for (int row = 0; row < values.get(0).length; row++) {
      Parallel.checkInterrupt();
      for (double[] column : values) {
        csv.cell(column[row]);
      }
      csv.endRow();
    }
  }
}
