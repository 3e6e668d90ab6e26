package io.hierstack.loo;

import static io.hierstack.common.Progress.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.draws.Roaches;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LooTest {
  private static final Loo ROACHES = Loo.psis(Roaches.DRAWS, "log_lik");

  @Test
  void totalsFollowFromTheReference() {
    double[] expected = Roaches.expected("elpd_loo");
    assertThat(ROACHES.elpd()).isCloseTo(Stats.sum(expected), within(1e-8));
    assertThat(ROACHES.se()).isCloseTo(Stats.seOfSum(expected), within(1e-8));
    assertThat(ROACHES.pLoo()).isCloseTo(Stats.sum(Roaches.expected("p_loo")), within(1e-8));
    assertThat(ROACHES.kThreshold()).isCloseTo(2.0 / 3, within(1e-12));
    assertThat(ROACHES.warnings()).singleElement().asString().contains("rows 14, 16, 30", "Refit");
  }

  @Test
  void aMatrixGivesTheSameAsDraws() {
    double[][] matrix = Stats.transpose(Roaches.DRAWS.variable("log_lik"));
    assertThat(Loo.psis(matrix, 4).points()).isEqualTo(ROACHES.points());
    assertThatThrownBy(() -> Loo.psis(matrix, 3)).hasMessageContaining("3 chains");
    assertThatThrownBy(() -> Loo.psis(new double[][] {{-1, -2}}, 1))
        .hasMessageContaining("one draw");
  }

  @Test
  void psisAndHoldoutAgreeWithExactRefits() {
    NormalMean model = new NormalMean(30, 0);
    assertNear(Loo.psis(model.logLik(i -> true), NONE), 0, row -> model.exact(row, i -> i != row));
    Loo holdout = Loo.holdout(model.logLik(i -> i < 10), NONE);
    assertNear(holdout, 0, row -> model.exact(row, i -> i < 10));
    assertThat(holdout.pLoo()).isZero();
  }

  @Test
  void holdoutAllowsDrawsThatRuleAnObservationOut() {
    double never = Double.NEGATIVE_INFINITY;
    VariableDraws logLik = VariableDraws.of(new double[][] {{0, never}, {never, never}}, 1);
    Loo holdout = Loo.holdout(logLik, NONE);
    assertThat(holdout.pointwise()[0]).isCloseTo(Math.log(0.5), within(1e-12));
    assertThat(holdout.elpd()).isEqualTo(never);
    assertThat(holdout.se()).isInfinite();
    assertThat(holdout.warnings()).singleElement().asString().contains("Monte Carlo", "(row 1)");
    assertThatThrownBy(() -> Loo.psis(logLik, NONE)).hasMessageContainingAll("Draw 2", "-Inf");
  }

  @Test
  void groupsAgreeWithExactRefits() {
    NormalMean model = new NormalMean(40, 0);
    VariableDraws logLik = model.logLik(i -> true);
    List<String> groups = IntStream.range(0, 40).mapToObj(i -> "g" + i % 8).toList();
    Loo loo = Loo.leaveGroupOut(logLik, groups, NONE);
    assertNear(loo, 0, row -> model.exact(row, i -> i % 8 != row % 8));

    double[] byGroup = new double[8];
    IntStream.range(0, 40).forEach(row -> byGroup[row % 8] += loo.pointwise()[row]);
    assertThat(loo.se()).isCloseTo(Stats.seOfSum(byGroup), within(1e-10));
  }

  /** There are more values than are held at once, and rows that never vary change no weights. */
  @Test
  void groupsGetTheSameScoresAmongManyOtherRows() {
    VariableDraws few = new NormalMean(40, 0).logLik(i -> true);
    double[][] byDraw = Stats.transpose(few.block(0, 40));
    int rows = 3_000_000 / byDraw.length;
    Arrays.setAll(byDraw, draw -> Arrays.copyOf(byDraw[draw], rows));
    List<String> groups = IntStream.range(0, rows).mapToObj(i -> "g" + i % 8).toList();
    assertThat(Loo.leaveGroupOut(VariableDraws.of(byDraw, few.chains()), groups, NONE).pointwise())
        .startsWith(Loo.leaveGroupOut(few, groups.subList(0, 40), NONE).pointwise());
  }

  @Test
  void saysPlainlyWhenAGroupCannotBeLeftOut() {
    List<String> halves = IntStream.range(0, 40).mapToObj(i -> i < 20 ? "early" : "late").toList();
    Loo loo = Loo.leaveGroupOut(new NormalMean(40, 0.3).logLik(i -> true), halves, NONE);
    assertThat(loo.warnings())
        .singleElement()
        .asString()
        .contains("failed for 2 of 2 groups (early, late)");
  }

  @Test
  void leaveFutureOutAgreesWithExactRefitsAtAFractionOfTheirNumber() {
    NormalMean model = new NormalMean(70, 0.03);
    LeaveFutureOut result = LeaveFutureOut.of(10, seen -> model.logLik(i -> i < seen));
    assertThat(result.scores().points()).hasSize(60);
    assertNear(result.scores(), 10, row -> model.exact(row, i -> i < row));
    assertThat(result.refits()).startsWith(10).hasSizeBetween(2, 12).isSorted();
  }

  @Test
  void leaveFutureOutCanRefitAtEveryStep() {
    NormalMean model = new NormalMean(5, 0);
    LeaveFutureOut.Refit refit = seen -> model.logLik(i -> i < seen);
    assertThat(LeaveFutureOut.of(2, refit, Double.NEGATIVE_INFINITY).refits())
        .containsExactly(2, 3, 4);
    assertThatThrownBy(() -> LeaveFutureOut.of(5, refit))
        .hasMessageContaining("longer than the history");
  }

  @Test
  void exactScoresReplaceUnreliableOnes() {
    Loo mended = ROACHES.withExact(Map.of(13, -160.0, 15, -240.0, 29, -195.0));
    assertThat(mended.warnings()).isEmpty();
    assertThat(mended.pointwise()[15]).isEqualTo(-240);
    assertThat(mended.elpd() + mended.pLoo())
        .isCloseTo(ROACHES.elpd() + ROACHES.pLoo(), within(1e-9));
    assertThatThrownBy(() -> ROACHES.withExact(Map.of(0, Double.NaN)))
        .hasMessageContaining("Row 1");
  }

  @Test
  void weightedTotalsSkipRowsOfNoWeightAndTheirErrorIgnoresAShift() {
    double[] weights = {2, 1, 0};
    Loo loo = Loo.exact(new double[] {-1, -4, Double.NEGATIVE_INFINITY}).weighted(weights);
    assertThat(loo.elpd()).isEqualTo(-6);
    assertThat(Loo.exact(new double[] {-101, -104, 0}).weighted(weights).se())
        .isCloseTo(loo.se(), within(1e-10));
  }

  @Test
  void differencesArePaired() {
    double[] a = {-1, -2, Double.NEGATIVE_INFINITY};
    double[] b = {-2, -4, Double.NEGATIVE_INFINITY};
    assertThat(ElpdDifference.between(a, b)).isEqualTo(new ElpdDifference(3, Math.sqrt(3)));
    assertThat(Loo.exact(a).minus(Loo.exact(b))).isEqualTo(ElpdDifference.between(a, b));
    assertThatThrownBy(() -> ElpdDifference.between(a, new double[2]))
        .hasMessageContaining("same observations");
  }

  /** Every score is within four of its own Monte Carlo errors, and those are small. */
  private static void assertNear(Loo loo, int firstRow, IntToDoubleFunction exact) {
    assertThat(loo.warnings()).isEmpty();
    for (int i = 0; i < loo.points().size(); i++) {
      Loo.Point point = loo.points().get(i);
      assertThat(point.mcse()).isLessThan(0.1);
      assertThat(point.elpd())
          .as("row %d", i)
          .isCloseTo(exact.applyAsDouble(firstRow + i), within(4 * point.mcse()));
    }
  }
}
