package io.hierstack.engine.jvm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.encoding.Problem;
import io.hierstack.model.Coding;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartialCentringTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void isOnlyAChangeOfVariables(int seed) {
    Coding coding = seed % 2 == 0 ? Coding.REFERENCE : Coding.SYMMETRIC;
    String formula = String.join(" + ", Simulated.EVERY_TERM);
    Problem problem = Simulated.problem(Simulated.table(300, 3, seed), formula, coding, seed > 2);
    LogScore score = new Likelihood(problem);
    StackingPosterior plain =
        new StackingPosterior(problem.model(), score, Coefficients.zeros(problem.model()).byTerm());
    StackingPosterior centred =
        new StackingPosterior(problem.model(), score, Information.of(problem));

    int size = plain.priors().length;
    double[] moved = new Random(seed).doubles(size, 0.2, 1).toArray();
    double[] draw = centred.withCoefficients(moved);
    double[] theta = Arrays.copyOf(draw, size);
    // Each z is its u times a function of the scales, so the Jacobian is triangular.
    double logJacobian =
        IntStream.range(0, size).mapToDouble(i -> Math.log(theta[i] / moved[i])).sum();

    assertThat(logJacobian).isLessThan(-0.1);
    assertThat(draw).containsExactly(plain.withCoefficients(theta), within(1e-12));
    assertThat(centred.evaluate(moved, new double[size]))
        .isCloseTo(plain.evaluate(theta, new double[size]) + logJacobian, within(1e-8));
  }

  @Test
  void informationIsMultinomialWhenEachRowNamesItsModel() {
    double never = Double.NEGATIVE_INFINITY;
    Table table =
        Table.builder()
            .add("a", new String[] {"p", "p", "p", "q"})
            .add("lpd_often", new double[] {0, 0, 0, never})
            .add("lpd_useless", new double[] {-9, -9, -9, -9})
            .add("lpd_seldom", new double[] {never, never, never, 0})
            .build();
    double[][] cells =
        Information.of(Simulated.problem(table, "cells(a)", Coding.REFERENCE, false))[0];

    // At weights of 3/4, 0 and 1/4, the first logit's slopes are 1/4 thrice and -3/4.
    double[] expected = {Information.DISCOUNT * 3 / 16, Information.DISCOUNT * 9 / 16};
    assertThat(cells[0]).containsExactly(expected, within(1e-9));
    assertThat(cells[1]).containsExactly(new double[2], within(1e-9));
  }
}
