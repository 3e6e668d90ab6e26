package io.hierstack;

import static io.hierstack.model.Terms.cells;
import static io.hierstack.model.Terms.linear;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.model.Prior;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each prior against moments worked out by hand, and at its limits. */
class PriorTest {
  private static final Table TABLE = Simulated.table(40, 2, 1);
  private static final SamplerSettings LONG =
      SamplerSettings.defaults().withWarmup(300).withDraws(5000);

  /** The mean of |normal(0, 1)|, and so of a half-normal scale. */
  private static final double C = Math.sqrt(2 / Math.PI);

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        // The mean magnitude is factor * C^power.
        "cells(a, prior=fixed, scale=0.3); 0.3; 1",
        "cells(a); 1; 2",
        "cells(a, scale=0.5); 0.5; 2",
        "relu(x, y, scale=auto); 0.5; 2",
        "cells(b, scale=auto, group=g) + relu(x, group=g); 0.5; 2",
        "cells(a, prior=decomposed); 1; 2",
        "cells(a, prior=decomposed(a=5, b=12)); 3; 2",
        "gp(t); 1; 2",
        "gp(t, scale=0.4); 0.4; 2"
      })
  void coefficientsAndUnseenCellsHaveThePriorsSize(String formula, double factor, int power) {
    StackingFit fit = prior(formula);
    double expected = factor * Math.pow(C, power);
    assertThat(meanMagnitude(fit.draws().column("coef_1.1.1")))
        .isCloseTo(expected, within(0.06 * expected));
    if (formula.startsWith("cells(a")) {
      assertThat(meanMagnitude(effects(fit, "a", "elsewhere")))
          .isCloseTo(expected, within(0.06 * expected));
    }
  }

  @Test
  void theHorseshoeMatchesDirectSimulation() {
    Random random = new Random(1);
    double[] direct = new double[200_000];
    for (int s = 0; s < direct.length; s++) {
      double local = 0.2 * Math.abs(cauchy(random) * cauchy(random));
      // inverse-gamma(2, 2 * 1.5²)
      double slab = 4.5 / (random.nextExponential() + random.nextExponential());
      direct[s] = random.nextGaussian() * local * Math.sqrt(slab / (slab + local * local));
    }
    StackingFit fit = prior("cells(a, scale=0.2, prior=horseshoe(slab_scale=1.5))");
    for (double[] draws : new double[][] {effects(fit, "a", "north"), effects(fit, "a", "new")}) {
      for (double p : new double[] {0.75, 0.9, 0.975}) {
        double expected = Stats.quantile(direct, p);
        assertThat(Stats.quantile(draws, p)).isCloseTo(expected, within(0.15 * expected));
      }
    }
  }

  @Test
  void aGroupSharesItsSigmaAndDecompositionSharesLambdaBetweenModels() {
    Draws draws =
        Stacking.of(Simulated.table(40, 3, 1))
            .by(cells("a").group("g"), linear("x", "y").group("g").prior(Prior.decomposed()))
            .engine(Engine.JVM)
            .sampler(LONG.withDraws(5))
            .fit()
            .draws();
    assertThat(draws.columnsOf("sigma_2")).isEmpty();
    assertThat(draws.column("coef_2.1.2")[0])
        .isCloseTo(
            draws.column("sigma_1.2")[0]
                * draws.column("lambda_2.1")[0]
                * draws.column("z_2.1.2")[0],
            within(1e-12));
  }

  @Test
  void aLengthScaleHasThePriorThatItWasGiven() {
    // The mean of inverse-gamma(a, b) is b / (a - 1).
    double[] lengths = prior("gp(t, length_a=9, length_b=4)").draws().column("length_scale_1.1");
    assertThat(Stats.mean(lengths)).isCloseTo(0.5, within(0.02));
  }

  @Test
  void anUnstandardisedSlopeIsPerUnitOfItsInput() {
    StackingFit fit = prior("linear(x, standardise=no)");
    double[][][] weights =
        fit.weightDraws(Table.builder().add("x", new double[] {0, 1}).build(), 1);
    assertThat(Math.log(weights[0][0][0] / weights[0][1][0]))
        .isCloseTo(fit.draws().column("mu.1")[0], within(1e-5));
    assertThat(Math.log(weights[1][0][0] / weights[1][1][0]))
        .isCloseTo(
            fit.draws().column("mu.1")[0] + fit.draws().column("coef_1.1.1")[0], within(1e-5));
  }

  @Test
  void interceptsHaveTheirMeanAndScale() {
    double[] given = prior("intercept(mean=-2, scale=0.5)").draws().column("mu.1");
    assertThat(Stats.mean(given)).isCloseTo(-2, within(0.02));
    assertThat(Stats.sd(given)).isCloseTo(0.5, within(0.02));
    double[] learned = prior("intercept(mean=learned, scale=0.5)").draws().column("mu.1");
    assertThat(Stats.sd(learned)).isCloseTo(0.5 * Math.sqrt(2), within(0.03));
  }

  @Test
  void correlatedCellsHaveOmegasCorrelation() {
    StackingFit fit = prior("cells(region, corr=testdata/correlated/omega.csv, prior=fixed)");
    assertThat(meanProduct(effects(fit, "region", "r03"), effects(fit, "region", "r05")))
        .isCloseTo(0.85 * 0.85, within(0.05));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"gp(t)", "gp(t, basis=hilbert)"})
  void aProcessHasThePriorVarianceNearAndFar(String formula) {
    StackingFit fit = prior(formula);
    for (String t : new String[] {"2", "2.5", "5", "6.7", "7", "40", "-1e9"}) {
      assertThat(meanMagnitude(effects(fit, "t", t))).as(t).isCloseTo(C * C, within(0.04));
    }
    // E[a²] E[exp(-d² / 2 rho²)], where 1 / rho is gamma(4, 1).
    double d = 0.5 / Stats.sd(TABLE.column("t").numbers());
    double expected =
        IntStream.range(0, 4000)
            .mapToDouble(i -> i / 100.0)
            .map(g -> Math.pow(g, 3) / 6 * Math.exp(-g - d * d * g * g / 2) / 100)
            .sum();
    assertThat(meanProduct(effects(fit, "t", "2"), effects(fit, "t", "2.5")))
        .isCloseTo(expected, within(0.08));
  }

  @Test
  @Tag("slow")
  void theHorseshoeFindsTwoFeaturesAmongThirty() {
    Random random = new Random(1);
    Table.Builder builder = Table.builder();
    String[] names = IntStream.rangeClosed(1, 30).mapToObj(m -> "x" + m).toArray(String[]::new);
    Arrays.stream(names)
        .forEach(n -> builder.add(n, Simulated.column(400, i -> random.nextGaussian())));
    Table inputs = builder.build();
    double[] first = inputs.column("x3").numbers();
    double[] second = inputs.column("x17").numbers();
    Stacking stacking =
        Stacking.of(Simulated.withWinners(inputs, i -> 1.5 * (first[i] - second[i]), random))
            .engine(Engine.JVM);

    double[] sparse = slopes(stacking.by(linear(names).prior(Prior.horseshoe())));
    double[] dense = slopes(stacking.by(linear(names)));
    assertThat(sparse[2]).isCloseTo(1.5, within(0.5));
    assertThat(sparse[16]).isCloseTo(-1.5, within(0.5));
    sparse[2] = sparse[16] = dense[2] = dense[16] = 0;
    assertThat(meanMagnitude(sparse)).isLessThan(meanMagnitude(dense) / 3);
  }

  @Test
  void tinyAndHugeScalesApproachCompleteAndNoPooling() {
    Table inputs = Simulated.table(3000, 0, 1);
    double[] b = inputs.column("b").numbers();
    Table table = Simulated.withWinners(inputs, i -> 2.5 * b[i] - 1, new Random(1));
    Stacking stacking = Stacking.of(table).engine(Engine.JVM).by("cells(b)");
    double[] pooled = first(stacking.method(Method.COMPLETE_POOLING));
    double[] unpooled = first(stacking.method(Method.NO_POOLING));
    assertThat(Math.abs(pooled[0] - unpooled[0])).isGreaterThan(0.2);
    assertThat(first(stacking.by("cells(b, prior=fixed, scale=1e-4)")))
        .containsExactly(pooled, within(0.003));
    assertThat(first(stacking.by("cells(b, prior=fixed, scale=100)")))
        .containsExactly(unpooled, within(0.003));
  }

  @Test
  void aCoarseBasisIsReported() {
    StackingFit fit =
        Stacking.of(Table.read(Path.of("testdata/gp/train.csv")))
            .by("gp(x, basis=4)")
            .engine(Engine.JVM)
            .fit();
    assertThat(fit.warnings()).anyMatch(w -> w.contains("too coarse") && w.contains("Raise it"));
  }

  private static StackingFit prior(String formula) {
    return Stacking.of(TABLE).by(formula).priorOnly().engine(Engine.JVM).sampler(LONG).fit();
  }

  /** Draws of the first model's logit at one input, less its intercept. */
  private static double[] effects(StackingFit fit, String column, String value) {
    Table row = Table.builder().add(column, new String[] {value}).build();
    double[][] weights = fit.weightDraws(row, Integer.MAX_VALUE)[0];
    double[] mu = fit.draws().column("mu.1");
    return Simulated.column(mu.length, s -> Math.log(weights[0][s] / weights[1][s]) - mu[s]);
  }

  private static double[] first(Stacking stacking) {
    return stacking.fit().meanWeights(stacking.table()).mean("one");
  }

  private static double[] slopes(Stacking stacking) {
    return Arrays.stream(stacking.fit().draws().variable("coef_1"))
        .mapToDouble(Stats::mean)
        .toArray();
  }

  private static double meanMagnitude(double[] x) {
    return Arrays.stream(x).map(Math::abs).average().orElseThrow();
  }

  private static double meanProduct(double[] x, double[] y) {
    return Vectors.dot(x, y) / x.length;
  }

  private static double cauchy(Random random) {
    return random.nextGaussian() / random.nextGaussian();
  }
}
