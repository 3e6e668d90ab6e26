package io.hierstack.posterior;

import io.hierstack.encoding.Problem;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.kernel.Simd;
import io.hierstack.loo.Loo;
import io.hierstack.loo.Psis;
import io.hierstack.model.LogDensities;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** PSIS-LOO of the stacked model, filled in by a {@link WeightPass} over its training rows. */
public final class StackedLoo {
  /** Keeps a likelihood whose every weight has underflowed from dividing by zero. */
  static final double SMALLEST_LIKELIHOOD = 1e-300;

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
    return new Scorer();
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

  /** One thread's scoring. */
  private final class Scorer implements WeightPass.Visitor {
    private final Psis psis = new Psis(chains, drawsPerChain);
    private final double[] likelihood = new double[chains * drawsPerChain];
    private final double[] densities = new double[problem.model().models().size()];
    private final Lazy<WeightMixer> mixer =
        new Lazy<>(() -> new WeightMixer(densities.length, likelihood.length));
    private final Lazy<FloatPsis> floatPsis =
        new Lazy<>(() -> new FloatPsis(Simd.loops(), chains, drawsPerChain));

    @Override
    public void visit(int[] rows, double[][] weights) {
      for (int row : rows) {
        Arrays.fill(likelihood, SMALLEST_LIKELIHOOD);
        problem.addMixture(row, weights, likelihood);
        score(row);
      }
    }

    @Override
    public void visit(int[] rows, WeightFloats weights) {
      for (int row : rows) {
        setDensities(row);
        mixer.get().mix(weights, densities);
        Optional<Loo.Point> quick =
            power(row) == 1
                ? mixer.get().scoreBy(floatPsis.get(), problem.densities().best(row))
                : Optional.empty();
        if (quick.isPresent()) {
          points[row] = quick.get();
        } else {
          mixer.get().widen(likelihood);
          score(row);
        }
      }
    }

    private void setDensities(int row) {
      LogDensities lpd = problem.densities();
      double best = lpd.best(row);
      Arrays.setAll(densities, k -> Math.exp(lpd.get(row, k) - best));
    }

    private double power(int row) {
      return problem.priorOnly() ? 0 : problem.rowWeights()[row];
    }

    private void score(int row) {
      Parallel.checkInterrupt();
      double best = problem.densities().best(row);
      double power = power(row);
      if (power == 1) {
        points[row] = psis.scoreLikelihoods(likelihood, best);
      } else {
        Arrays.setAll(likelihood, s -> Math.log(likelihood[s]) + best);
        points[row] = psis.score(likelihood, power);
      }
    }
  }
}
