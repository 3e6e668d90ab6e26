package io.hierstack.engine.jvm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.encoding.Problem;
import io.hierstack.hmc.Target;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Coding;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GradientTest {
  static Stream<String> formulas() {
    return Stream.concat(
        Simulated.EVERY_TERM.stream(),
        Stream.of(
            "1",
            "intercept(mean=-1) + cells(a) + cells(b)",
            "cells(region, corr=\"testdata/correlated/omega.csv\", prior=horseshoe)",
            "cells(region, corr=\"testdata/correlated/omega.csv\", prior=decomposed)",
            "relu(x, prior=fixed, scale=30)",
            "gp(x, basis=hilbert)",
            String.join(" + ", Simulated.EVERY_TERM)));
  }

  @ParameterizedTest
  @MethodSource("formulas")
  void matchesFiniteDifferences(String formula) {
    for (int trial = 0; trial < 4; trial++) {
      // The longest table spans two blocks.
      Table table = Simulated.table(trial == 0 ? 601 : 30 + trial, 2 + trial, trial);
      Coding coding = trial % 2 == 0 ? Coding.REFERENCE : Coding.SYMMETRIC;
      Problem problem = Simulated.problem(table, formula, coding, trial >= 2);
      StackingPosterior posterior =
          new StackingPosterior(problem.model(), new Likelihood(problem), Information.of(problem));
      assertGradient(new UnconstrainedDensity(posterior), new Random(trial));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 5, 60, 5000})
  void theScoreIsThePlainFormulaAtAnySize(double slope) {
    Table table = Simulated.table(700, 3, 1);
    Problem problem = Simulated.problem(table, "linear(x)", Coding.REFERENCE, false);
    Coefficients values = Coefficients.zeros(problem.model());
    values.byTerm()[0][0][0] = slope;
    values.intercepts()[1] = -slope / 2;

    double[] x = table.column("x").numbers();
    double expected = 0;
    for (int i = 0; i < x.length; i++) {
      double[] logits = {slope * (x[i] - Stats.mean(x)) / Stats.sd(x), -slope / 2, 0};
      expected += problem.densities().mixture(i, Stats.softmax(logits));
      expected -= problem.densities().best(i);
    }
    assertThat(score(problem, values)).isCloseTo(expected, within(1e-8));
  }

  @Test
  void rowsThatAModelCannotExplainDoNotUnderflow() {
    Table table = Simulated.withWinners(Simulated.table(2000, 0, 1), i -> 50, new Random(1));
    Problem problem = Simulated.problem(table, "1", Coding.REFERENCE, false);
    Coefficients values = Coefficients.zeros(problem.model());
    values.intercepts()[0] = -200;
    assertThat(score(problem, values)).isCloseTo(-200 * 2000, within(1e-6));
  }

  private static double score(Problem problem, Coefficients values) {
    return new Likelihood(problem).evaluate(values, Coefficients.zeros(problem.model()));
  }

  private static void assertGradient(Target density, Random random) {
    double[] position = random.doubles(density.dimension(), -1, 1).toArray();
    double[] gradient = new double[position.length];
    double[] ignored = new double[position.length];
    density.evaluate(position, gradient);
    double step = 1e-5;
    for (int i = 0; i < position.length; i++) {
      double[] moved = position.clone();
      moved[i] += step;
      double above = density.evaluate(moved, ignored);
      moved[i] -= 2 * step;
      double slope = (above - density.evaluate(moved, ignored)) / (2 * step);
      assertThat(gradient[i])
          .as(density.names().get(i))
          .isCloseTo(slope, within(1e-5 * (1 + Math.abs(slope))));
    }
  }
}
