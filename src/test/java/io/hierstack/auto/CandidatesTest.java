package io.hierstack.auto;

import static io.hierstack.testing.Simulated.column;
import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.auto.Candidates.LeftOut;
import io.hierstack.auto.Candidates.Reason;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CandidatesTest {
  private static final int ROWS = 400;

  private final Random random = new Random(1);
  private final double[] x = column(ROWS, i -> random.nextGaussian());
  private final double[] noise = column(ROWS, i -> Math.exp(random.nextGaussian()));
  private final double[] price = column(ROWS, i -> 2 * x[i] + noise[i] * random.nextGaussian());

  /** The noise tells much of the densities, and is an honest input all the same. */
  private final Table regression =
      Table.builder()
          .add("x", x)
          .add("noise", noise)
          .add("lpd_a", column(ROWS, i -> normal(price[i] - 2 * x[i], noise[i])))
          .add("lpd_b", column(ROWS, i -> normal(price[i] - 1.8 * x[i], 1.5 * noise[i])))
          .build();

  @Test
  void findsTheWellsOutcomeUnderAnyName() {
    Table wells = Table.read(Path.of("testdata/wells/train.csv"));
    Table renamed =
        wells
            .select(wells.columnNames().stream().filter(name -> !name.equals("switch")).toList())
            .with("colour", wells.column("switch").numbers());
    Candidates found = of(renamed);
    assertThat(found.leftOut()).containsExactly(new LeftOut("colour", Reason.OUTCOME));
    assertThat(found.inputs()).containsExactly("dist100", "log_arsenic", "edu", "assoc");
  }

  @Test
  void findsAContinuousOutcomeAndItsCopies() {
    Table table = regression.with("v", price).with("cents", column(ROWS, i -> 100 * price[i]));
    assertThat(of(table).inputs()).containsExactly("x", "noise");
  }

  @Test
  void leavesOutCopiesOfAnOutcomeThatWasNamed() {
    Table table = regression.with("v", price).with("u", column(ROWS, i -> Math.cbrt(price[i])));
    assertThat(
            Candidates.of(table, LogDensities.of(table), List.of("v"), List.of("noise")).inputs())
        .containsExactly("x");
  }

  @Test
  void leavesOutLeaveOneOutMeansThatGiveTheOutcomeAway() {
    double[] y = column(ROWS, i -> i % 4 + random.nextGaussian());
    double[] totals = new double[4];
    IntStream.range(0, ROWS).forEach(i -> totals[i % 4] += y[i]);
    double[] others = column(ROWS, i -> (totals[i % 4] - y[i]) / (ROWS / 4.0 - 1));
    Table table =
        Table.builder()
            .add("cell", IntStream.range(0, ROWS).mapToObj(i -> "c" + i % 4).toArray(String[]::new))
            .add("mean_a", others)
            .add("mean_b", column(ROWS, i -> i % 4))
            .add("lpd_a", column(ROWS, i -> normal(y[i] - others[i], 1)))
            .add("lpd_b", column(ROWS, i -> normal(y[i] - i % 4, 1.2)))
            .build();
    assertThat(of(table).inputs()).containsExactly("cell");
  }

  @Test
  void keepsHonestInputs() {
    assertThat(of(regression).leftOut()).isEmpty();
    assertThat(of(Table.read(Path.of("testdata/ames/train.csv"))).leftOut()).isEmpty();
  }

  @Test
  void leavesOutScoresByNameOrByBehaviour() {
    Table table =
        regression
            .with("crps_a", column(ROWS, i -> random.nextDouble()))
            .with("credit_score", column(ROWS, i -> random.nextDouble()))
            .with("z", column(ROWS, i -> regression.column("lpd_a").numbers()[i] * -2));
    assertThat(of(table).leftOut())
        .containsExactly(new LeftOut("crps_a", Reason.SCORE), new LeftOut("z", Reason.SCORE));
  }

  @Test
  void leavesOutIdentifiersButNotCodesOrMeasurements() {
    Table table =
        regression
            .with("household", column(ROWS, i -> 1001 + i))
            .with("shuffled", column(ROWS, i -> i * 7 % ROWS))
            .with("store_id", column(ROWS, i -> i % 50))
            .with(
                "name", IntStream.range(0, ROWS).mapToObj(i -> "n" + i / 2).toArray(String[]::new))
            .with("region_id", column(ROWS, i -> i % 4))
            .with("income", column(ROWS, i -> random.nextInt(10_000_000)));
    assertThat(of(table).inputs()).containsExactly("x", "noise", "region_id", "income");
  }

  private static Candidates of(Table table) {
    return Candidates.of(table, LogDensities.of(table), List.of(), List.of());
  }

  private static double normal(double residual, double sd) {
    return -0.5 * Math.pow(residual / sd, 2) - Math.log(sd * Math.sqrt(2 * Math.PI));
  }
}
