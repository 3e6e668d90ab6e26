package io.hierstack.posterior;

import io.hierstack.encoding.Problem;
import io.hierstack.internal.Parallel;
import io.hierstack.internal.Vectors;
import io.hierstack.loo.Loo;
import io.hierstack.loo.Psis;
import io.hierstack.model.LogDensities;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** PSIS-LOO of the stacked model, filled in by a {@link WeightPass} over its training rows. */
public final class StackedLoo {
  /** Keeps a likelihood whose every weight has underflowed from dividing by zero. */
  private static final double SMALLEST_LIKELIHOOD = 1e-300;

  private static final double ENOUGH_EFFECTIVE_DRAWS = 100;

  private final Problem problem;
  private final int chains;
  private final int drawsPerChain;
  private final Loo.Point[] points;

  public StackedLoo(Problem problem, int chains, int drawsPerChain) {
    this.problem = problem;
    this.chains = chains;
    this.drawsPerChain = drawsPerChain;
    this.points = new Loo.Point[problem.densities().rowCount()];
  }

  public WeightPass.Visitor visitor() {
    Psis psis = new Psis(chains, drawsPerChain);
    double[] likelihood = new double[chains * drawsPerChain];
    return (rows, weights) -> {
      for (int row : rows) {
        Parallel.checkInterrupt();
        points[row] = score(row, weights, psis, likelihood);
      }
    };
  }

  public Loo result() {
    return Loo.of(List.of(points), chains * drawsPerChain);
  }

  /** Ratios within a factor B of each other leave an effective sample of at least draws / B. */
  public static boolean hasTameRatios(Problem problem, int row, int draws) {
    LogDensities densities = problem.densities();
    double worst =
        IntStream.range(0, densities.models().size())
            .mapToDouble(k -> densities.get(row, k))
            .min()
            .orElseThrow();
    double logRange = problem.rowWeights()[row] * (densities.best(row) - worst);
    return logRange < Math.log(draws / ENOUGH_EFFECTIVE_DRAWS);
  }

  private Loo.Point score(int row, double[][] weights, Psis psis, double[] likelihood) {
    LogDensities densities = problem.densities();
    double best = densities.best(row);
    Arrays.fill(likelihood, SMALLEST_LIKELIHOOD);
    for (int k = 0; k < weights.length; k++) {
      Vectors.addScaled(likelihood, Math.exp(densities.get(row, k) - best), weights[k]);
    }
    double power = problem.priorOnly() ? 0 : problem.rowWeights()[row];
    if (power == 1) {
      return psis.scoreLikelihoods(likelihood, best);
    }
    Arrays.setAll(likelihood, s -> Math.log(likelihood[s]) + best);
    return psis.score(likelihood, power);
  }
}
