package io.hierstack.engine.jvm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.encoding.Problem;
import io.hierstack.encoding.TrainingRows;
import io.hierstack.encoding.WeightModel;
import io.hierstack.engine.jvm.LaneLayout.Role;
import io.hierstack.kernel.Simd;
import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.model.MissingModels;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The vector kernel against the scalar one, which finite differences and CmdStan check. */
class LaneLikelihoodTest {
  private static final String EVERY_TERM = String.join(" + ", Simulated.EVERY_TERM);

  @BeforeAll
  static void needsVectors() {
    assertThat(Simd.isAvailable()).as("whether the vector kernel loads").isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {17, 63, 512, 513, 1301})
  void agreesOnEveryTermWithRaggedTails(int rows) {
    Coding coding = rows % 2 == 0 ? Coding.SYMMETRIC : Coding.REFERENCE;
    Table table = Simulated.table(rows, 2 + rows % 5, rows);
    assertAgree(Simulated.problem(table, EVERY_TERM, coding, rows % 3 != 0), 0.5);
    assertAgree(Simulated.problem(table, "1", coding, rows % 3 == 0), 2);
  }

  @Test
  void agreesWhicheverWayCellsEnter() {
    String formula = "cells(a) + cells(t) + cells(a:t:region)";
    Problem problem =
        Simulated.problem(Simulated.table(600, 4, 1), formula, Coding.REFERENCE, false);
    assertThat(layout(problem).roles).containsExactly(Role.RUNS, Role.COLUMNS, Role.LOOKUP);
    assertAgree(problem, 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 4, 12, 30, 100, 1e30})
  void agreesAtAnySizeOfLogitWithOffsetsAndImpossibleRows(double size) {
    Table table = Simulated.table(1200, 3, 2);
    for (int k = 1; k <= 3; k++) {
      double[] lpd = table.column("lpd_m" + k).numbers();
      int model = k;
      Arrays.setAll(lpd, i -> i % 5 == model ? Double.NEGATIVE_INFINITY : 40 * lpd[i] - 1e3 * i);
      table = table.with("lpd_m" + k, lpd);
    }
    for (Coding coding : Coding.values()) {
      assertAgree(Simulated.problem(table, "cells(a) + linear(x)", coding, true), size);
    }
  }

  @ParameterizedTest
  @EnumSource(Coding.class)
  void agreesWhereModelsAreMissing(Coding coding) {
    Table table = Simulated.table(700, 3, 4);
    for (int k = 1; k <= 3; k++) {
      double[] lpd = table.column("lpd_m" + k).numbers();
      int model = k;
      Arrays.setAll(lpd, i -> i % 4 == model ? Double.NaN : lpd[i]);
      table = table.with("lpd_m" + k, lpd);
    }
    LogDensities lpd = LogDensities.of(table, List.of("m1", "m2", "m3"), MissingModels.RENORMALISE);
    WeightModel model =
        WeightModel.learn(
            coding,
            Formula.parse("relu(x)"),
            new TrainingRows(table, lpd, new double[0], List.of(), false));
    double[] weights = table.column("w").numbers();
    assertAgree(new Problem(model, model.inputs(table), lpd, weights, false), 1);
  }

  @Test
  void roundingBarelyMovesADifferenceOfScoresOverManyRows() {
    Table table = Simulated.table(20_000, 5, 3);
    Problem problem = Simulated.problem(table, "cells(a) + relu(x)", Coding.REFERENCE, false);
    LogScore vector = vector(problem);
    LogScore scalar = new Likelihood(problem);
    Coefficients at = random(problem, 0.3);
    Coefficients ignored = Coefficients.zeros(problem.model());
    double before = vector.evaluate(at, ignored) - scalar.evaluate(at, ignored);
    at.intercepts()[0] += 0.02;
    assertThat(vector.evaluate(at, ignored) - scalar.evaluate(at, ignored))
        .isCloseTo(before, within(2e-4));
  }

  private static void assertAgree(Problem problem, double size) {
    Coefficients at = random(problem, size);
    Coefficients expected = Coefficients.zeros(problem.model());
    Coefficients found = Coefficients.zeros(problem.model());
    double score = new Likelihood(problem).evaluate(at, expected);
    double tolerance = 2e-7 * problem.inputs().count() * Math.min(1 + size, 40);
    if (!Double.isFinite(score)) {
      assertThat(Double.isFinite(vector(problem).evaluate(at, found))).isFalse();
      return;
    }
    assertThat(vector(problem).evaluate(at, found)).isCloseTo(score, within(tolerance));
    assertThat(found.intercepts()).containsExactly(expected.intercepts(), within(tolerance));
    for (int i = 0; i < termArrays(found).size(); i++) {
      assertThat(termArrays(found).get(i))
          .containsExactly(termArrays(expected).get(i), within(tolerance));
    }
  }

  private static Coefficients random(Problem problem, double size) {
    Random random = new Random(1);
    Coefficients values = Coefficients.zeros(problem.model());
    Arrays.setAll(values.intercepts(), k -> size * random.nextGaussian());
    termArrays(values).forEach(logit -> Arrays.setAll(logit, m -> size * random.nextGaussian()));
    return values;
  }

  private static LaneLayout layout(Problem problem) {
    return new LaneLayout(problem, Simd.loops().lanes());
  }

  private static LogScore vector(Problem problem) {
    return new LaneLikelihood(problem.model(), layout(problem), Simd.loops());
  }

  private static List<double[]> termArrays(Coefficients coefficients) {
    return Arrays.stream(coefficients.byTerm()).flatMap(Arrays::stream).toList();
  }
}
