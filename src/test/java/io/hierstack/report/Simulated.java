package io.hierstack.report;

import io.hierstack.table.Table;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Tables in which it is known which model is right for each row. */
final class Simulated {
  static final List<String> ODD_NAMES =
      List.of("</script>", "a\"b", "=1+1", "<img src=x onerror=f()>", "{a|b}");

  private final Random random;
  private final int rows;

  Simulated(long seed, int rows) {
    this.random = new Random(seed);
    this.rows = rows;
  }

  double[] normal() {
    return numbers(row -> random.nextGaussian());
  }

  int[] levels(int count) {
    return random.ints(rows, 0, count).toArray();
  }

  double[] numbers(IntToDoubleFunction ofRow) {
    return IntStream.range(0, rows).mapToDouble(ofRow).toArray();
  }

  String[] texts(IntFunction<String> ofRow) {
    return IntStream.range(0, rows).mapToObj(ofRow).toArray(String[]::new);
  }

  /** Model k predicts normal(2k, 1), and each row's outcome comes from the model that is right. */
  Table.Builder densities(List<String> models, IntUnaryOperator rightModel) {
    double[] outcome = numbers(row -> 2 * rightModel.applyAsInt(row) + random.nextGaussian());
    Table.Builder table = Table.builder();
    for (int k = 0; k < models.size(); k++) {
      double mean = 2.0 * k;
      table.add(
          "lpd_" + models.get(k), numbers(row -> -0.919 - Math.pow(outcome[row] - mean, 2) / 2));
    }
    return table;
  }
}
