package io.hierstack.loo;

import io.hierstack.draws.VariableDraws;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** y ~ normal(mu, 1) and mu ~ normal(0, 1), whose every refit has a closed form. */
final class NormalMean {
  static final int DRAWS = 4000;

  private final Random random = new Random(1);
  private final double[] y;

  /** Simulates data whose mean rises by {@code drift} from each observation to the next. */
  NormalMean(int count, double drift) {
    y = new double[count];
    Arrays.setAll(y, i -> drift * i + random.nextGaussian());
  }

  /** Draws of every observation's log-likelihood, given those that are seen. */
  VariableDraws logLik(IntPredicate seen) {
    NormalDistribution posterior = posterior(seen);
    double[][] draws = new double[DRAWS][y.length];
    for (double[] draw : draws) {
      double mu = posterior.getMean() + posterior.getStandardDeviation() * random.nextGaussian();
      NormalDistribution likelihood = NormalDistribution.of(mu, 1);
      Arrays.setAll(draw, i -> likelihood.logDensity(y[i]));
    }
    return VariableDraws.of(draws, 4);
  }

  double exact(int row, IntPredicate seen) {
    NormalDistribution mu = posterior(seen);
    return NormalDistribution.of(mu.getMean(), Math.sqrt(1 + mu.getVariance())).logDensity(y[row]);
  }

  private NormalDistribution posterior(IntPredicate seen) {
    double[] data = IntStream.range(0, y.length).filter(seen).mapToDouble(i -> y[i]).toArray();
    double precision = 1 + data.length;
    return NormalDistribution.of(Arrays.stream(data).sum() / precision, 1 / Math.sqrt(precision));
  }
}
