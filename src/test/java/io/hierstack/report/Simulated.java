package io.hierstack.report;

import io.hierstack.Engine;
import io.hierstack.Stacking;
import io.hierstack.draws.SamplerSettings;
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

  /** Stacking with chains that are long enough for a picture. */
  static Stacking quickly(Table table) {
    return Stacking.of(table)
        .engine(Engine.JVM)
        .sampler(SamplerSettings.defaults().withChains(2).withWarmup(100).withDraws(100));
  }

  /** Five hundred cells of unequal size, and long names throughout. */
  static Table crowded(int rows, int models) {
    Simulated data = new Simulated(1, rows);
    double[] x = data.normal();
    int[] skewed = data.levels(500);
    IntUnaryOperator county =
        row -> row < 500 ? row : (int) (500 * Math.pow(skewed[row] / 500.0, 3));
    List<String> names =
        IntStream.range(0, models)
            .mapToObj(k -> "multilevel_regression_with_splines_v" + k)
            .toList();
    return data.densities(names, row -> x[row] > 1 ? 0 : county.applyAsInt(row) % models)
        .add(
            "county",
            data.texts(
                row ->
                    "The Metropolitan Borough of Somewhere upon Sea, ward "
                        + county.applyAsInt(row)))
        .add("x", x)
        .build();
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
