package io.hierstack.experiments.shift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.Engine;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.experiments.Samplers;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import org.junit.jupiter.api.Test;

class ShiftTest {
  private static final Population SHIFTED = new Population(1);
  private static final Table GRID = Table.builder().add(Population.X, Population.grid()).build();

  @Test
  void theLossesMatchAdaptiveQuadrature() {
    // From quad in SciPy 1.17.1, with the divergence written out.
    assertThat(SHIFTED.bestConstant()).isCloseTo(0.760249939, within(1e-8));
    assertThat(ShiftMethod.CONSTANT.limitingLoss(SHIFTED)).isCloseTo(0.174110522, within(1e-8));
    assertThat(ShiftMethod.CONSTANT_WITH_RATIOS.limitingLoss(SHIFTED))
        .isCloseTo(0.084718900, within(1e-8));
    assertThat(SHIFTED.loss(Population.trueWeights())).isZero();
  }

  @Test
  void densityRatiosMoveAConstantToTheClosedFormOfTheNewPopulation() {
    Stacking stacking = stacking(40_000);
    assertThat(weights(ShiftMethod.CONSTANT.fit(stacking, SHIFTED))[0])
        .isCloseTo(0.5, within(0.01));
    assertThat(weights(ShiftMethod.CONSTANT_WITH_RATIOS.fit(stacking, SHIFTED))[0])
        .isCloseTo(SHIFTED.bestConstant(), within(0.015));
  }

  @Test
  void varyingWeightsComeCloseToTheTruthWithoutThem() {
    Stacking stacking = stacking(2000);
    StackingFit varying = ShiftMethod.VARYING.fit(stacking, SHIFTED);
    StackingFit constant = ShiftMethod.CONSTANT.fit(stacking, SHIFTED);
    assertThat(SHIFTED.loss(weights(varying))).isLessThan(0.005);

    Table fresh = SHIFTED.simulate(10_000, Seeds.stream(2));
    assertThat(score(varying, fresh) - score(constant, fresh))
        .isCloseTo(SHIFTED.loss(weights(constant)) - SHIFTED.loss(weights(varying)), within(0.015));
  }

  private static Stacking stacking(int rows) {
    return Stacking.of(Population.TRAINING.simulate(rows, Seeds.stream(1)))
        .engine(Engine.JVM)
        .sampler(Samplers.two(150, 100));
  }

  private static double[] weights(StackingFit fit) {
    return fit.meanWeights(GRID).mean(Population.FIRST);
  }

  private static double score(StackingFit fit, Table rows) {
    return Stats.mean(fit.meanWeights(rows).stackedLpd(LogDensities.of(rows)));
  }
}
