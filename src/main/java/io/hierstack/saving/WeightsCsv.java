package io.hierstack.saving;

import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.table.CsvOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Weights as a table: {@code w_NAME}, {@code q05_NAME}, {@code stacked_lpd}, {@code unseen}. */
public final class WeightsCsv {
  private static final int CELLS_IN_A_CHUNK = 16_000;
  private static final int CHUNKS_AT_ONCE = 32;
  private static final int CHARACTERS_IN_A_CELL = 22;

  private WeightsCsv() {}

  /** These are the summary's own arrays. */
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

  /** All cores format a few chunks of rows at a time, and the first task writes the last few. */
  public static void write(Map<String, double[]> columns, Appendable target) {
    new CsvOutput(target, List.copyOf(columns.keySet()));
    double[][] values = columns.values().toArray(double[][]::new);
    int rows = values[0].length;
    int chunk = Math.max(1, CELLS_IN_A_CHUNK / values.length);
    String[] formatted = {};
    for (long start = 0; start < rows; start += (long) chunk * CHUNKS_AT_ONCE) {
      int first = (int) start;
      String[] earlier = formatted;
      String[] texts = new String[Math.min(CHUNKS_AT_ONCE, (rows - first - 1) / chunk + 1)];
      Parallel.forEach(
          texts.length,
          c -> {
            if (c == 0) {
              append(earlier, target);
            }
            texts[c] = text(values, first + c * chunk, Math.min(rows, first + (c + 1) * chunk));
          });
      formatted = texts;
    }
    append(formatted, target);
  }

  private static void append(String[] texts, Appendable target) {
    try {
      for (String text : texts) {
        target.append(text);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String text(double[][] columns, int from, int to) {
    StringBuilder text = new StringBuilder(CHARACTERS_IN_A_CELL * (to - from) * columns.length);
    for (int row = from; row < to; row++) {
      for (double[] column : columns) {
        Numbers.append(text, column[row]);
        text.append(',');
      }
      text.setCharAt(text.length() - 1, '\n');
    }
    return text.toString();
  }

  private static void put(
      Map<String, double[]> columns, String prefix, List<String> models, double[][] values) {
    for (int k = 0; k < values.length; k++) {
      columns.put(prefix + models.get(k), values[k]);
    }
  }
}
