package io.hierstack.experiments.gp;

import io.hierstack.Engine;
import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.Weights;
import io.hierstack.common.Warning;
import io.hierstack.draws.Diagnostics;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.experiments.CandidateSampler;
import io.hierstack.experiments.Laplace;
import io.hierstack.experiments.SamplerHealth;
import io.hierstack.experiments.Samplers;
import io.hierstack.experiments.Step;
import io.hierstack.internal.math.Stats;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** One pass through all that is random in the study. It serves for one step, of either kind. */
final class Replicate {
  /** The arrays that a step keeps, each under the approximation and any weighting that gave it. */
  enum Kept {
    /** The mean log density at each test input. */
    SCORES,
    /** The weight of the first mode at each test input, and the ends of its interval. */
    WEIGHTS,
    LOWER,
    UPPER,
    /** The log density of the first mode less that of the second, in each row that weights them. */
    DIFFERENCES,
    /** How many warnings gp(x) stacking gave about its basis. */
    DOUBTS,
    HEALTH;

    String of(Enum<?>... source) {
      return this + Arrays.toString(source);
    }
  }

  static final String MCMC_SCORES = "scores_mcmc";
  static final String MCMC_HEALTH = "health_mcmc";

  private static final String FIRST = "mode1";
  private static final double LOWER = 0.05;
  private static final double UPPER = 0.95;

  private final GpDesign design;
  private final GpData training;
  private final GpData validation;
  private final UniformRandomProvider random;
  private final GpRegression regression;
  private final double[] inputs;
  private final double[][] responses;
  private final Step result = new Step();

  /** Replicates that start from the same stream score the same responses. */
  Replicate(GpDesign design, GpData data, UniformRandomProvider random) {
    this.design = design;
    this.random = random;
    training = data.firstHalf();
    validation = data.secondHalf();
    regression = GpRegression.withoutJacobian(training);
    inputs = design.inputs();
    responses =
        Arrays.stream(inputs)
            .mapToObj(
                x ->
                    DoubleStream.generate(() -> GpData.respond(x, random))
                        .limit(design.responses())
                        .toArray())
            .toArray(double[][]::new);
  }

  Step weighModes(Modes modes, Engine engine) {
    for (Approximation approximation : Approximation.values()) {
      weighModes(approximation, modes, engine);
    }
    return result;
  }

  private void weighModes(Approximation approximation, Modes modes, Engine engine) {
    List<List<double[]>> draws =
        modes.pair().stream()
            .map(mode -> approximation.draw(mode, training, design.draws(), random))
            .toList();
    double[] firstLpd = validationLpd(draws.get(0));
    double[] secondLpd = validationLpd(draws.get(1));
    result.put(Kept.DIFFERENCES.of(approximation), Stats.differences(firstLpd, secondLpd));
    Table heldOut =
        Table.builder()
            .add("x", validation.x())
            .add("lpd_" + FIRST, firstLpd)
            .add("lpd_mode2", secondLpd)
            .build();
    Table test = Table.builder().add("x", inputs).build();
    Stacking stacking = Stacking.of(heldOut).engine(engine);
    double[][] first = regression.densities(draws.get(0), inputs, responses);
    double[][] second = regression.densities(draws.get(1), inputs, responses);
    for (GpMethod weighting : GpMethod.values()) {
      double[] weights =
          switch (weighting) {
            case GP_STACKING -> varyingWeights(stacking, test, approximation);
            case COMPLETE_POOLING ->
                stacking.method(Method.COMPLETE_POOLING).fit().meanWeights(test).mean(FIRST);
            case MODE_HEIGHTS ->
                byMeanDensity(modes.pair().stream().map(Laplace::centre).map(List::of).toList());
            case IMPORTANCE -> byMeanDensity(draws);
            case EQUAL -> constant(0.5);
          };
      result.put(Kept.WEIGHTS.of(approximation, weighting), weights);
      result.put(Kept.SCORES.of(approximation, weighting), mixtureScores(weights, first, second));
    }
  }

  private double[] varyingWeights(Stacking stacking, Table test, Approximation approximation) {
    StackingFit fit =
        stacking.by("gp(x)").sampler(Samplers.seeded(design.stacking(), random)).fit();
    long doubts =
        fit.typedWarnings().stream().filter(w -> w.kind() == Warning.Kind.GP_APPROXIMATION).count();
    result.put(Kept.DOUBTS.of(approximation), (double) doubts);
    Weights weights = fit.weights(test, LOWER, UPPER);
    result.put(Kept.LOWER.of(approximation), weights.quantile(FIRST, LOWER));
    result.put(Kept.UPPER.of(approximation), weights.quantile(FIRST, UPPER));
    result.put(Kept.HEALTH.of(approximation), SamplerHealth.record(fit));
    return weights.mean(FIRST);
  }

  /** Weights each mode, at every input alike, by the mean posterior density of its points. */
  private double[] byMeanDensity(List<List<double[]>> pointsByMode) {
    double[] totals =
        pointsByMode.stream().map(regression::logDensities).mapToDouble(Stats::logSumExp).toArray();
    return constant(Stats.softmax(totals)[0]);
  }

  private double[] constant(double weight) {
    double[] weights = new double[inputs.length];
    Arrays.fill(weights, weight);
    return weights;
  }

  private double[] validationLpd(List<double[]> draws) {
    double[][] ys = Stats.transpose(new double[][] {validation.y()});
    return Arrays.stream(regression.densities(draws, validation.x(), ys))
        .mapToDouble(Replicate::meanLog)
        .toArray();
  }

  /** Full MCMC, which needs no modes. */
  Step sampleAll(CandidateSampler sampler) {
    SamplerSettings chains = Samplers.seeded(design.mcmc(), random);
    Draws draws =
        sampler.sample(() -> GpRegression.ofLogs(training), regression.stanData(), chains);
    double[][] logs =
        GpRegression.PARAMETERS.stream()
            .map(name -> Arrays.stream(draws.column(name)).map(Math::log).toArray())
            .toArray(double[][]::new);
    double[][] byDraw = Stats.transpose(logs);
    List<double[]> thinned =
        IntStream.range(0, byDraw.length / GpDesign.THINNING)
            .mapToObj(s -> byDraw[s * GpDesign.THINNING])
            .toList();
    double[][] densities = regression.densities(thinned, inputs, responses);
    result.put(MCMC_SCORES, Arrays.stream(densities).mapToDouble(Replicate::meanLog).toArray());
    return result.put(
        MCMC_HEALTH,
        SamplerHealth.record(Diagnostics.of(draws, GpRegression.PARAMETERS, chains), chains));
  }

  private static double[] mixtureScores(double[] weights, double[][] first, double[][] second) {
    double[] scores = new double[weights.length];
    for (int i = 0; i < scores.length; i++) {
      double[] mixture = new double[first[i].length];
      for (int r = 0; r < mixture.length; r++) {
        mixture[r] = weights[i] * first[i][r] + (1 - weights[i]) * second[i][r];
      }
      scores[i] = meanLog(mixture);
    }
    return scores;
  }

  private static double meanLog(double[] densities) {
    return Stats.mean(Arrays.stream(densities).map(Math::log).toArray());
  }
}
