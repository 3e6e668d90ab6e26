package io.hierstack.leaderboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import io.hierstack.verdict.Answer;
import io.hierstack.verdict.Units;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LeaderboardTest {
  private static final int ROWS = 600;

  private final Random random = new Random(1);
  private final double[] x = each(row -> random.nextGaussian());

  @Test
  void lossesOfNumbersAreThoseOfTheirDefinitions() {
    double[] y = each(row -> 1e9 + x[row] + random.nextGaussian());
    Table table = normals(y, row -> 1e9 + x[row], row -> 1e9);

    Standing truth = line(rank(table, row -> Predictive.normal(1e9 + x[row], 1)), "this blend");

    double[] errors = each(row -> Math.abs(y[row] - 1e9 - x[row]));
    assertThat(truth.get(Loss.RMSE).value())
        .isCloseTo(Math.sqrt(mean(row -> errors[row] * errors[row])), within(1e-6));
    assertThat(truth.get(Loss.MAE).value()).isCloseTo(mean(row -> errors[row]), within(1e-6));
    assertThat(truth.get(Measure.Check.COVERAGE_90).value())
        .isCloseTo(mean(row -> errors[row] <= 1.644854 ? 1 : 0), within(1e-9));
    assertThat(truth.get(Measure.Check.WIDTH_90).value()).isCloseTo(2 * 1.644854, within(1e-5));
    // Nineteen quantiles overstate the integral by about a twentieth.
    assertThat(
            truth.get(Loss.CRPS).value() / mean(row -> Predictive.normal(0, 1).crps(errors[row])))
        .isBetween(1.03, 1.06);
  }

  @Test
  void theLinearStackUndoesASharedBiasAndSoDeniesAYes() {
    double[] y = each(row -> x[row] + random.nextGaussian());
    Table table = normals(y, row -> x[row] + 2, row -> 3);

    Leaderboard board = rank(table, row -> Predictive.normal(x[row] + 1, 1));

    assertThat(board.standings().get(0).name()).isEqualTo("the linear stack");
    assertThat(board.standings().get(0).get(Loss.RMSE).value()).isCloseTo(1, within(0.1));
    assertThat(board.gain("this blend", "the simple average").answer()).isEqualTo(Answer.YES);
    assertThat(board.verdict().toString())
        .startsWith("No: this blend has")
        .contains("more CRPS than the best alternative, the linear stack.");
  }

  @Test
  void theGreedyEnsembleFindsTheBestShares() {
    double[] a = each(row -> random.nextGaussian());
    double[] b = each(row -> -3 * a[row]);
    double[][] errors = {a, b, each(row -> 5)};

    assertThat(Greedy.bySquares(errors))
        .containsExactly(new double[] {0.75, 0.25, 0}, within(1e-9));
    assertThat(Greedy.byPinball(errors, each(row -> 0.5)))
        .containsExactly(new double[] {0.75, 0.25, 0}, within(1e-9));
  }

  @Test
  void classesGetTheirAucAndAStackThatUndoesClassWeights() {
    double[] truth = each(row -> 1 / (1 + Math.exp(2 - x[row])));
    double[] y = each(row -> random.nextDouble() < truth[row] ? 1 : 0);
    double[] balanced = each(row -> Math.rint(10 / (1 + Math.exp(-x[row]))) / 11 + 0.04);
    Table table =
        Table.builder().add("y", y).add("p_a", balanced).add("p_b", each(row -> 0.5)).build();

    Leaderboard board = rank(table, row -> Predictive.classes(1 - balanced[row], balanced[row]));

    double ordered =
        mean(i -> mean(j -> y[i] * (1 - y[j]) * (1 + Math.signum(balanced[i] - balanced[j])) / 2));
    double share = mean(row -> y[row]);
    assertThat(line(board, "a").get(Measure.Check.AUC).value())
        .isCloseTo(ordered / share / (1 - share), within(1e-9));
    assertThat(line(board, "the logistic stack").get(Loss.LOG_LOSS).value())
        .isCloseTo(mean(row -> -Math.log(y[row] == 1 ? truth[row] : 1 - truth[row])), within(0.02));
    assertThat(board.verdict().toString()).contains("even worse than the base rate");
  }

  private static Leaderboard rank(Table table, IntFunction<Predictive> blend) {
    Predictions predictions = Scoring.of("y").score(table);
    return Leaderboard.of(predictions, Units.rows(ROWS))
        .split(row -> row % 2 == 0, row -> row % 2 == 1)
        .split(row -> row % 2 == 1, row -> row % 2 == 0)
        .add(Leaderboard.BLEND, blend)
        .build();
  }

  private static Table normals(double[] y, IntToDoubleFunction a, IntToDoubleFunction b) {
    double[] ones = each(row -> 1);
    return Table.builder()
        .add("y", y)
        .add("mean_a", each(a))
        .add("sd_a", ones)
        .add("mean_b", each(b))
        .add("sd_b", ones)
        .build();
  }

  private static Standing line(Leaderboard board, String name) {
    return board.standings().stream().filter(s -> s.name().equals(name)).findFirst().orElseThrow();
  }

  private static double mean(IntToDoubleFunction value) {
    return Arrays.stream(each(value)).average().orElseThrow();
  }

  private static double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, ROWS).mapToDouble(value).toArray();
  }
}
