package io.hierstack.experiments.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.cmdstan.CmdStan;
import io.hierstack.cmdstan.StanExecutable;
import io.hierstack.common.Progress;
import io.hierstack.experiments.Laplace;
import io.hierstack.internal.io.Resources;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class GpRegressionTest {
  private static final GpData DATA = GpData.simulate(30, 1);
  private static final double[] LOGS = {-0.4, 0.2, -1.3};

  @Test
  void theGradientMatchesFiniteDifferences() {
    for (GpRegression model :
        List.of(GpRegression.ofLogs(DATA), GpRegression.withoutJacobian(DATA))) {
      double[] gradient = new double[LOGS.length];
      model.evaluate(LOGS, gradient);
      for (int p = 0; p < LOGS.length; p++) {
        double[] moved = LOGS.clone();
        moved[p] += 1e-5;
        double above = model.condition(moved);
        moved[p] -= 2e-5;
        assertThat(gradient[p]).isCloseTo((above - model.condition(moved)) / 2e-5, within(1e-5));
      }
    }
  }

  @Test
  void aPredictionIsARatioOfMarginalLikelihoods() {
    GpData both = GpData.simulate(2, 1);
    GpData second = both.secondHalf();
    GpRegression first = GpRegression.ofLogs(both.firstHalf());
    double logRatio = GpRegression.ofLogs(both).condition(LOGS) - first.condition(LOGS);
    assertThat(first.predict(second.x()[0]).density(second.y()[0]))
        .isCloseTo(Math.exp(logRatio) / Math.sqrt(2 * Math.PI), within(1e-12));
  }

  @Test
  void resamplingFindsThePosteriorMeanOfItsBox() {
    GpRegression model = GpRegression.ofLogs(DATA);
    Laplace mode = Laplace.climb(model, LOGS);
    List<double[]> grid = new ArrayList<>();
    for (int cell = 0; cell < 1000; cell++) {
      int[] steps = {cell / 100, cell / 10 % 10, cell % 10};
      grid.add(mode.point(Arrays.stream(steps).mapToDouble(step -> 0.8 * step - 3.6).toArray()));
    }
    double[] mass = Stats.softmax(model.logDensities(grid));
    double[][] points = Stats.transpose(grid.toArray(double[][]::new));
    double[][] draws =
        Stats.transpose(
            Approximation.RESAMPLING
                .draw(mode, DATA, 500, Seeds.stream(1))
                .toArray(double[][]::new));
    for (int p = 0; p < LOGS.length; p++) {
      assertThat(Stats.mean(draws[p]))
          .isCloseTo(Vectors.dot(mass, points[p]), within(0.25 * Stats.sd(draws[p])));
    }
  }

  @Test
  void resamplingTakesNoPointTwiceAndEachInTurnByItsWeight() {
    double[] logWeights = {Math.log(0.6), Math.log(0.3), Math.log(0.1)};
    UniformRandomProvider random = Seeds.stream(1);
    int trials = 20_000;
    int withLightest = 0;
    for (int trial = 0; trial < trials; trial++) {
      List<String> pair = Approximation.resample(List.of("a", "b", "c"), logWeights, 2, random);
      assertThat(pair.get(0)).isNotEqualTo(pair.get(1));
      withLightest += pair.contains("c") ? 1 : 0;
    }
    double chance = 0.1 + 0.6 * 0.1 / 0.4 + 0.3 * 0.1 / 0.7;
    assertThat((double) withLightest / trials).isCloseTo(chance, within(0.012));
  }

  @Test
  void theModeWithTheShorterLengthScaleComesFirst() {
    List<Laplace> pair = Modes.find(DATA).pair();
    assertThat(pair.get(0).centre()[0]).isLessThan(pair.get(1).centre()[0]);
  }

  @Test
  @Tag("cmdstan")
  void theStanProgramHasTheSameGradient() {
    GpRegression model = GpRegression.ofLogs(DATA);
    StanExecutable stan =
        CmdStan.require()
            .compile(Resources.text("stan/experiments/gp_regression.stan"), Progress.NONE);
    double[] at = model.constrain(LOGS);
    double[] gradient = new double[LOGS.length];
    model.evaluate(LOGS, gradient);
    assertThat(
            stan.diagnose(model.stanData(), Map.of("rho", at[0], "a", at[1], "sigma", at[2]))
                .gradient())
        .containsExactly(gradient, within(1e-3));
  }
}
