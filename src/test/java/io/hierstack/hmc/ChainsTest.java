package io.hierstack.hmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.Progress;
import io.hierstack.draws.Convergence;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ChainsTest {
  private static final int DRAWS = 5000;
  private static final SamplerSettings SETTINGS = SamplerSettings.defaults().withDraws(DRAWS);

  private final AtomicInteger exactCalls = new AtomicInteger();

  private record Normal(double mean, double sd, AtomicInteger calls) implements Target {
    @Override
    public int dimension() {
      return 1;
    }

    @Override
    public double evaluate(double[] position, double[] gradient) {
      calls.incrementAndGet();
      gradient[0] = (mean - position[0]) / (sd * sd);
      return 0.5 * (position[0] - mean) * gradient[0];
    }

    @Override
    public List<String> names() {
      return List.of("x");
    }

    @Override
    public double[] constrain(double[] position) {
      return position;
    }
  }

  @Test
  void aBiasedSurrogateStillGivesTheExactPosteriorWithOneExactCallForEachDraw() {
    Draws draws = Chains.sample(withSurrogate(0.2, 1.15), SETTINGS, Progress.NONE);
    assertStandardNormal(draws);
    assertThat(exactCalls.get()).isLessThan(2 * draws.size());
    double x = draws.column("x")[0];
    assertThat(draws.column("lp__")[0]).isCloseTo(-x * x / 2, within(1e-12));
  }

  @Test
  void aPoorSurrogateIsDropped() {
    Draws draws = Chains.sample(withSurrogate(2, 0.5), SETTINGS, Progress.NONE);
    assertStandardNormal(draws);
    assertThat(exactCalls.get()).isGreaterThan(2 * draws.size());
  }

  @Test
  void anyLengthOfWarmupWorksWithASurrogate() {
    for (int warmup : new int[] {0, 29, 30, 31, 45, 150}) {
      SamplerSettings brief = SETTINGS.withWarmup(warmup).withDraws(5);
      assertThat(Chains.sample(withSurrogate(2, 0.5), brief, Progress.NONE).size()).isEqualTo(20);
    }
  }

  @Test
  void warmupStopsOnceTheChainsAgree() {
    SamplerSettings patient = SETTINGS.withWarmup(100_000).withDraws(1);
    Chains.sample(() -> new Normal(0, 1, exactCalls), patient, Progress.NONE);
    assertThat(exactCalls.get()).isLessThan(20_000);
  }

  @Test
  void leapsKeepThePosteriorOnASurrogateToo() {
    Chain chain = new Chain(new Normal(0, 1, exactCalls), 10, Seeds.stream(1), () -> {});
    chain.start();
    chain.propose(new Normal(0.2, 1.15, exactCalls));
    // Steps this long err badly in energy, which the test at the end of a leap must undo.
    double[][] columns = chain.draw(4 * DRAWS, new Warmup.Tuning(2.8, 3, 3, 6), () -> {});
    assertStandardNormal(Draws.of(chain.columnNames(), new double[][][] {columns}));
  }

  /** A standard normal, with another normal as both its rough form and its surrogate. */
  private Posterior withSurrogate(double mean, double sd) {
    Posterior other = () -> new Normal(mean, sd, new AtomicInteger());
    return new Posterior() {
      @Override
      public Target target() {
        return new Normal(0, 1, exactCalls);
      }

      @Override
      public Optional<Posterior> rough() {
        return Optional.of(other);
      }

      @Override
      public Optional<Posterior> surrogate(List<double[]> draws) {
        return Optional.of(other);
      }
    };
  }

  /** The first two moments, within four Monte Carlo standard errors. */
  private static void assertStandardNormal(Draws draws) {
    for (int power = 1; power <= 2; power++) {
      int exponent = power;
      double[][] chains =
          Arrays.stream(draws.byChain("x"))
              .map(chain -> Arrays.stream(chain).map(x -> Math.pow(x, exponent)).toArray())
              .toArray(double[][]::new);
      double[] values = Arrays.stream(chains).flatMapToDouble(Arrays::stream).toArray();
      double error = Stats.sd(values) / Math.sqrt(Convergence.essBulk(chains));
      assertThat(Stats.mean(values)).isCloseTo(power - 1, within(4 * error));
    }
  }
}
