package io.hierstack.nuts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.HierstackException;
import io.hierstack.common.Progress;
import io.hierstack.draws.Convergence;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;

class NutsTest {
  private static final SamplerSettings SETTINGS = SamplerSettings.defaults();

  private record Density(int dimension, ToDoubleBiFunction<double[], double[]> function)
      implements LogDensity {
    @Override
    public double evaluate(double[] position, double[] gradient) {
      return function.applyAsDouble(position, gradient);
    }
  }

  /** A stationary AR(1) series with correlation 0.99, in units that span six decades. */
  private static final Density CORRELATED =
      new Density(
          7,
          (x, gradient) -> {
            double logDensity = 0;
            for (int i = 0; i < x.length; i++) {
              double residual = x[i] / unit(i) - (i == 0 ? 0 : 0.99 * x[i - 1] / unit(i - 1));
              double pull = residual / (i == 0 ? 1 : 1 - 0.99 * 0.99);
              logDensity -= 0.5 * residual * pull;
              gradient[i] = -pull / unit(i);
              if (i > 0) {
                gradient[i - 1] += 0.99 * pull / unit(i - 1);
              }
            }
            return logDensity;
          });

  private static double unit(int i) {
    return Math.pow(10, i - 3);
  }

  @Test
  void recoversABadlyScaledCorrelatedNormalCheaply() {
    Draws draws = sample(CORRELATED, SETTINGS);
    for (int i = 0; i < 7; i++) {
      double unit = unit(i);
      assertMean(draws, "theta." + (i + 1), x -> x / unit, 0);
      assertMean(draws, "theta." + (i + 1), x -> x * x / unit / unit, 1);
    }
    assertThat(Stats.sum(draws.column("divergent__"))).isZero();
    assertThat(Stats.mean(draws.column("n_leapfrog__"))).isLessThan(15);
  }

  @Test
  void recoversASkewedDensity() {
    // The log of a gamma(2, 1) variable.
    Density logGamma =
        new Density(
            1,
            (x, gradient) -> {
              gradient[0] = 2 - Math.exp(x[0]);
              return 2 * x[0] - Math.exp(x[0]);
            });
    Draws draws = sample(logGamma, SETTINGS.withDraws(20_000));
    assertMean(draws, "theta.1", Math::exp, 2);
    assertMean(draws, "theta.1", x -> Math.exp(2 * x), 6);
    assertMean(draws, "theta.1", x -> x < 0 ? 1 : 0, 1 - 2 / Math.E);
  }

  @Test
  void inManyDimensionsMostTrajectoriesHaveAFixedLengthAndTheMomentsHold() {
    // Each coordinate adds the log of a gamma(4, 1) variable to most of the one before it.
    Density walk =
        new Density(
            120,
            (x, gradient) -> {
              double logDensity = 0;
              for (int i = 0; i < x.length; i++) {
                double step = x[i] - (i == 0 ? 0 : 0.8 * x[i - 1]);
                logDensity += 4 * step - Math.exp(step);
                gradient[i] = 4 - Math.exp(step);
                if (i > 0) {
                  gradient[i - 1] -= 0.8 * gradient[i];
                }
              }
              return logDensity;
            });
    Draws draws = sample(walk, SETTINGS.withWarmup(400).withDraws(1000));
    assertThat(Arrays.stream(draws.column("treedepth__")).filter(depth -> depth == 0).count())
        .isGreaterThan(draws.size() / 2);
    // The mean and the variance of a step are the digamma and the trigamma of 4.
    double mean = 1.2561177 / (1 - 0.8);
    for (String name : List.of("theta.60", "theta.90", "theta.120")) {
      assertMean(draws, name, x -> x, mean);
      assertMean(draws, name, x -> (x - mean) * (x - mean), 0.2838230 / (1 - 0.64));
    }
    assertMean(draws, "theta.1", Math::exp, 4);
  }

  @Test
  void recordsDivergencesAtAWallAndStaysInside() {
    Density halfNormal =
        new Density(
            1,
            (x, gradient) -> {
              gradient[0] = -x[0];
              return x[0] > 0 ? -0.5 * x[0] * x[0] : Double.NaN;
            });
    Draws draws = sample(halfNormal, SETTINGS);
    assertThat(Stats.sum(draws.column("divergent__"))).isPositive();
    assertMean(draws, "theta.1", x -> x, Math.sqrt(2 / Math.PI));
  }

  @Test
  void oneSeedGivesTheSameDrawsOnOneThreadOrMany() {
    SamplerSettings brief = SETTINGS.withWarmup(100).withDraws(50);
    double[] parallel = sample(CORRELATED, brief).column("theta.1");
    double[][] serial = new double[2][];
    // Inside a parallel task, chains run one after another.
    Parallel.forEach(2, 2, () -> i -> serial[i] = sample(CORRELATED, brief).column("theta.1"));
    assertThat(serial[0]).isEqualTo(parallel);
    assertThat(sample(CORRELATED, brief.withSeed(2)).column("theta.1")).isNotEqualTo(parallel);
  }

  @Test
  void anyLengthOfWarmupWorks() {
    for (int warmup : new int[] {0, 1, 29, 30, 31, 45, 150}) {
      Draws draws = sample(CORRELATED, SETTINGS.withChains(1).withWarmup(warmup).withDraws(5));
      assertThat(Arrays.stream(draws.column("lp__"))).hasSize(5).allMatch(Double::isFinite);
    }
  }

  @Test
  void saysWhenItCannotStart() {
    assertThatThrownBy(() -> sample(new Density(1, (x, gradient) -> Double.NaN), SETTINGS))
        .isInstanceOf(HierstackException.class)
        .hasMessageContaining("no starting point");
  }

  @Test
  void anInterruptCancels() {
    Thread caller = Thread.currentThread();
    Progress interrupt = (stage, done, total) -> caller.interrupt();
    assertThatThrownBy(() -> Nuts.sample(() -> CORRELATED, SETTINGS, interrupt))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  private static Draws sample(LogDensity density, SamplerSettings settings) {
    return Nuts.sample(() -> density, settings, Progress.NONE);
  }

  /** Within four Monte Carlo standard errors. */
  private static void assertMean(Draws draws, String name, DoubleUnaryOperator f, double mean) {
    double[][] chains =
        Arrays.stream(draws.byChain(name))
            .map(chain -> Arrays.stream(chain).map(f).toArray())
            .toArray(double[][]::new);
    double[] values = Arrays.stream(chains).flatMapToDouble(Arrays::stream).toArray();
    double error = Stats.sd(values) / Math.sqrt(Convergence.essBulk(chains));
    assertThat(Stats.mean(values)).as(name).isCloseTo(mean, within(4 * error));
  }
}
