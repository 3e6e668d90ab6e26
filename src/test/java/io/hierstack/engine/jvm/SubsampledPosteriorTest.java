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
import java.util.List;
import java.util.Random;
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
    Posterior posterior = JvmEngine.posterior(problem, 1);
    assertThat(posterior).isInstanceOf(SubsampledPosterior.class);

    SamplerSettings settings = SamplerSettings.defaults().withChains(2);
    Draws quick = Chains.sample(posterior, settings, Progress.NONE);
    Draws plain = Chains.sample(posterior::target, settings.withSeed(2), Progress.NONE);
    for (String name : List.of("lp__", "mu.1", "sigma_2.1", "coef_2.1.1", "coef_2.2.1")) {
      double error = Math.hypot(error(quick, name), error(plain, name));
      assertThat(Stats.mean(quick.column(name)))
          .as(name)
          .isCloseTo(Stats.mean(plain.column(name)), within(4 * error));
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

  private static double error(Draws draws, String name) {
    return Stats.sd(draws.column(name)) / Math.sqrt(Convergence.essBulk(draws.byChain(name)));
  }
}
