package io.hierstack.experiments.gp;

import io.hierstack.draws.SamplerSettings;
import io.hierstack.experiments.Samplers;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The sizes of the study, and its test inputs: first quantiles of the standard normal (the bulk),
 * then as many at even steps from -3 to 3 (the shift).
 *
 * @param replicates independent repeats of all sampling, stacking and test responses
 * @param draws draws from each mode, and in each of the two chains of MCMC and of stacking
 * @param responses fresh responses at each test input
 */
record GpDesign(int replicates, int draws, int inputsPerBin, int responses) {
  static final GpDesign FULL = new GpDesign(10, 500, 20, 50);
  static final GpDesign QUICK = new GpDesign(2, 100, 4, 20);

  /** MCMC crosses between the modes slowly, so its chains run this much longer and are thinned. */
  static final int THINNING = 3;

  static final int BINS = 10;
  static final double REACH = 3;

  double[] inputs() {
    NormalDistribution normal = NormalDistribution.of(0, 1);
    return DoubleStream.concat(
            midpoints(half()).map(normal::inverseCumulativeProbability),
            DoubleStream.of(shiftInputs()))
        .toArray();
  }

  double[] shiftInputs() {
    return spread(half());
  }

  static double[] binCentres() {
    return spread(BINS);
  }

  int[] bulk() {
    return IntStream.range(0, half()).toArray();
  }

  int[] shift() {
    return IntStream.range(half(), 2 * half()).toArray();
  }

  int[] bin(int bin) {
    return IntStream.range(0, inputsPerBin).map(i -> half() + bin * inputsPerBin + i).toArray();
  }

  /** The two outer bins on either side, where |x| is above 1.8. */
  int[] tails() {
    return IntStream.of(0, 1, BINS - 2, BINS - 1).flatMap(bin -> IntStream.of(bin(bin))).toArray();
  }

  SamplerSettings stacking() {
    return Samplers.two(draws, draws);
  }

  SamplerSettings mcmc() {
    return Samplers.twoWithLongSteps(draws / 2, THINNING * draws);
  }

  private int half() {
    return BINS * inputsPerBin;
  }

  private static double[] spread(int count) {
    return midpoints(count).map(share -> REACH * (2 * share - 1)).toArray();
  }

  private static DoubleStream midpoints(int count) {
    return IntStream.range(0, count).mapToDouble(i -> (i + 0.5) / count);
  }
}
