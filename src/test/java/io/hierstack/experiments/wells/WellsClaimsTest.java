package io.hierstack.experiments.wells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.Method;
import io.hierstack.experiments.Claim;
import io.hierstack.experiments.Step;
import io.hierstack.experiments.Steps;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;

class WellsClaimsTest {
  @Test
  void everyBinWithRowsCountsAlikeInTheCalibrationError() {
    // Four rows are given 0.52 and three switch; one is given 0.91 and stays.
    double[] lpd = {Math.log(0.52), Math.log(0.52), Math.log(0.52), Math.log(0.48), Math.log(0.09)};
    assertThat(Criterion.CALIBRATION.score().applyAsDouble(lpd, new double[] {1, 1, 1, 0, 0}))
        .isCloseTo((0.23 + 0.91) / 2, within(1e-12));
  }

  @Test
  void scoresInThePapersImageUpholdEveryClaim() {
    assertThat(claims(scores(2000), scores(100), scores(1200)))
        .extracting(Claim::verdict)
        .containsOnly("holds");
  }

  @Test
  void oneCountOfWorstRowsOrOneSizeIsEnoughToFail() {
    WellsScores main = spoiled(2000, Criterion.worst(10), Method.COMPLETE_POOLING);
    WellsScores small = spoiled(100, Criterion.CALIBRATION, Method.SELECTION);
    assertThat(claims(main, small, scores(1200)))
        .filteredOn(claim -> claim.verdict().equals("fails"))
        .extracting(Claim::measure)
        .containsExactly(
            "lead, where weakest: worst 10 rows",
            "lead, where weakest: calibration error with 100 training rows");
  }

  private static List<Claim> claims(WellsScores main, WellsScores... sweep) {
    return new WellsClaims(main, List.of(sweep)).all();
  }

  /** How far behind hierarchical stacking the paper has a method. */
  private static double shortfall(int size, Criterion measure, Method method) {
    if (method == Method.NO_POOLING) {
      return measure.higherIsBetter() ? 100.0 / size : 9;
    }
    return method == Method.HIERARCHICAL ? 0 : 0.5;
  }

  private static WellsScores scores(int size) {
    return scores(size, (measure, method) -> shortfall(size, measure, method));
  }

  private static WellsScores spoiled(int size, Criterion where, Method winner) {
    return scores(
        size,
        (measure, method) ->
            method == winner && measure.name().equals(where.name())
                ? -1
                : shortfall(size, measure, method));
  }

  private static WellsScores scores(int size, ToDoubleBiFunction<Criterion, Method> shortfall) {
    Step split = new Step();
    for (Criterion measure : Criterion.ALL) {
      for (Method method : WellsDesign.METHODS) {
        double behind = shortfall.applyAsDouble(measure, method);
        split.put(
            WellsScores.key(WellsScores.FIVE, measure, method),
            measure.higherIsBetter() ? -behind : behind);
      }
    }
    return new WellsScores(size, WellsScores.FIVE, new Steps(Collections.nCopies(8, split)));
  }
}
