package io.hierstack.saving;

import io.hierstack.internal.Parallel;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.table.CsvOutput;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Weights as a table: {@code w_NAME}, {@code q05_NAME}, {@code stacked_lpd}, {@code unseen}. */
public final class WeightsCsv {
  private WeightsCsv() {}

  public static Map<String, double[]> columns(
      WeightSummary weights, Optional<double[]> stackedLpd) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    put(columns, "w_", weights.models(), weights.means());
    for (int q = 0; q < weights.probabilities().length; q++) {
      double probability = weights.probabilities()[q];
      String percent =
          BigDecimal.valueOf(probability).movePointRight(2).stripTrailingZeros().toPlainString();
      put(
          columns,
          (probability < 0.1 ? "q0" : "q") + percent + "_",
          weights.models(),
          weights.quantiles()[q]);
    }
    stackedLpd.ifPresent(lpd -> columns.put("stacked_lpd", lpd));
    if (!weights.unseen().isEmpty()) {
      double[] flags = new double[weights.means()[0].length];
      weights.unseen().stream().forEach(row -> flags[row] = 1);
      columns.put("unseen", flags);
    }
    return columns;
  }

  public static void write(Map<String, double[]> columns, Appendable target) {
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

  private static void put(
      Map<String, double[]> columns, String prefix, List<String> models, double[][] values) {
    for (int k = 0; k < values.length; k++) {
      columns.put(prefix + models.get(k), values[k].clone());
    }
  }
}
