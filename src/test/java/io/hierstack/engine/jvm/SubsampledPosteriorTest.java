package io.hierstack.engine.jvm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.Progress;
import io.hierstack.draws.Convergence;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Problem;
import io.hierstack.hmc.Chains;
import io.hierstack.hmc.Posterior;
import io.hierstack.hmc.Target;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Coding;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SubsampledPosteriorTest {
  @Test
  @Tag("slow")
  void givesThePosteriorOfPlainSampling() {
    Table inputs = Simulated.table(15_000, 0, 1);
    double[] x = inputs.column("x").numbers();
    Table table = Simulated.withWinners(inputs, i -> 0.5 + x[i], new Random(1));
    Problem problem = Simulated.problem(table, "cells(a) + relu(x)", Coding.REFERENCE, true);
    Posterior plainly = JvmEngine.posterior(problem, 1)::target;
    assertThat(JvmEngine.posterior(problem, 1)).isInstanceOf(SubsampledPosterior.class);
    Subsample subsample = Subsample.of(problem, 1).orElseThrow();
    assertThat(Arrays.stream(subsample.problem.rowWeights()).filter(weight -> weight > 0).count())
        .isLessThan(table.rowCount() / 2);
    Supplier<LogScore> whole = LogScore.of(problem);
    double[][][] information = Information.of(problem);
    AtomicLong wholeGradients = new AtomicLong();
    Posterior posterior =
        new SubsampledPosterior(
            () -> new Counted(whole.get(), wholeGradients),
            subsample,
            score ->
                new UnconstrainedDensity(
                    new StackingPosterior(problem.model(), score, information)));

    SamplerSettings settings = SamplerSettings.defaults().withChains(2);
    Draws quick = Chains.sample(posterior, settings, Progress.NONE);
    // Without the subsample, each of these steps would take a gradient over all the rows.
    assertThat((double) wholeGradients.get())
        .isLessThan(Stats.sum(quick.column("n_leapfrog__")) / 2);

    Draws plain = Chains.sample(plainly, settings.withSeed(2), Progress.NONE);
    for (String name : List.of("lp__", "mu.1", "sigma_2.1", "coef_2.1.1", "coef_2.2.1")) {
      assertSameMean(name, quick.byChain(name), plain.byChain(name));
      double centre = Stats.mean(plain.column(name));
      assertSameMean(
          "spread of " + name,
          distances(quick.byChain(name), centre),
          distances(plain.byChain(name), centre));
    }
  }

  @Test
  void theAcceptanceStepSeesTheSameDensityWithoutItsGradient() {
    Table table = Simulated.table(700, 3, 1);
    Problem problem = Simulated.problem(table, "cells(a) + relu(x)", Coding.REFERENCE, true);
    Target target = JvmEngine.posterior(problem, 1).target();
    Random random = new Random(1);
    for (int trial = 0; trial < 5; trial++) {
      double[] position = random.doubles(target.dimension(), -1, 1).toArray();
      assertThat(target.logDensity(position))
          .isEqualTo(target.evaluate(position, new double[position.length]));
    }
  }

  private static void assertSameMean(String name, double[][] first, double[][] second) {
    assertThat(Stats.mean(joined(first)))
        .as(name)
        .isCloseTo(Stats.mean(joined(second)), within(4 * Math.hypot(error(first), error(second))));
  }

  private static double[][] distances(double[][] chains, double centre) {
    return Arrays.stream(chains)
        .map(chain -> Arrays.stream(chain).map(draw -> Math.abs(draw - centre)).toArray())
        .toArray(double[][]::new);
  }

  private static double error(double[][] chains) {
    return Stats.sd(joined(chains)) / Math.sqrt(Convergence.essBulk(chains));
  }

  private static double[] joined(double[][] chains) {
    return Arrays.stream(chains).flatMapToDouble(Arrays::stream).toArray();
  }

  private record Counted(LogScore score, AtomicLong gradients) implements LogScore {
    @Override
    public double evaluate(Coefficients coefficients, Coefficients gradient) {
      gradients.incrementAndGet();
      return score.evaluate(coefficients, gradient);
    }

    @Override
    public double value(Coefficients coefficients, Coefficients scratch) {
      return score.value(coefficients, scratch);
    }
  }
}
