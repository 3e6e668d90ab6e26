package io.hierstack.report;

import io.hierstack.Engine;
import io.hierstack.Stacking;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.time.LocalDate;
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

  private static final SamplerSettings SHORT_CHAINS =
      SamplerSettings.defaults().withChains(2).withWarmup(100).withDraws(100);

  private final Random random;
  private final int rows;

  Simulated(long seed, int rows) {
    this.random = new Random(seed);
    this.rows = rows;
  }

  /** Stacking with chains that are long enough for a picture. */
  static Stacking quickly(Table table) {
    return Stacking.of(table).engine(Engine.JVM).sampler(SHORT_CHAINS);
  }

  /** The same for predictions of the column y, with everything chosen automatically. */
  static Stacking blending(Table table) {
    return Stacking.of(table, Scoring.of("y")).by("auto").engine(Engine.JVM).sampler(SHORT_CHAINS);
  }

  /** Two point forecasts that share a bias, of an outcome whose noise grows with z. */
  static Table biasedPoints() {
    Simulated data = new Simulated(1, 400);
    double[] x = data.normal();
    double[] z = data.normal();
    return data.points(row -> x[row] + Math.abs(x[row]), row -> x[row], row -> Math.exp(z[row]) / 3)
        .add("x", x)
        .add("z", z)
        .build();
  }

  /** Twelve series, forecast four months ahead from each of three origins. */
  static Table panel() {
    Simulated data = new Simulated(1, 144);
    LocalDate start = LocalDate.of(2020, 1, 1);
    IntToDoubleFunction level = row -> 10 + Math.floorDiv(row, 12) + Math.sin(row);
    return data.points(level, level, row -> 1 + row % 4)
        .add("unique_id", data.texts(row -> ODD_NAMES.get(row / 12 % 4) + row / 48))
        .add("cutoff", data.texts(row -> start.plusMonths(row % 12 - row % 4).toString()))
        .add("ds", data.texts(row -> start.plusMonths(row % 12 + 1).toString()))
        .build();
  }

  private Table.Builder points(
      IntToDoubleFunction truth, IntToDoubleFunction forecast, IntToDoubleFunction sd) {
    return Table.builder()
        .add(
            "y",
            numbers(
                row -> truth.applyAsDouble(row) + sd.applyAsDouble(row) * random.nextGaussian()))
        .add("mean_a", numbers(row -> forecast.applyAsDouble(row) + random.nextGaussian() / 4))
        .add("mean_b", numbers(row -> forecast.applyAsDouble(row) + random.nextGaussian() / 2));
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
