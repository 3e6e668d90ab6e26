package io.hierstack.fitting;

import io.hierstack.encoding.Inputs;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.posterior.LogPrior;
import io.hierstack.posterior.Predictor;
import io.hierstack.verdict.PriorSensitivity;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Raises the prior to a power by importance sampling. The step is small, so the ratios are all near
 * one however many parameters there are, and the change is scaled to a doubling of the power.
 */
final class PowerScaling {
  private static final double STEP = 0.01;
  private static final int PROBED_WEIGHTS = 250;

  /** Kallioinen et al.'s threshold is about this many sds for a normal. */
  private static final double LARGE_SHIFT_IN_SDS = 0.3;

  private static final double LARGE_SHARE = 0.5;

  /** A weight that moves less than this cannot matter, however sure the posterior is of it. */
  private static final double SMALL_CHANGE = 0.01;

  private final double[] weaker;
  private final double[] stronger;

  /** Twice the Monte Carlo error of a slope in sds, if a quarter of the draws are effective. */
  private final double noise;

  private PowerScaling(double[] logPrior) {
    this.weaker = importance(logPrior, Math.exp(-STEP));
    this.stronger = importance(logPrior, Math.exp(STEP));
    this.noise = 2 * Stats.sd(logPrior) / Math.sqrt(logPrior.length / 4.0);
  }

  static PriorSensitivity of(Predictor predictor, Inputs training) {
    List<String> models = predictor.model().models();
    Inputs rows = training.spaced(Math.max(10, PROBED_WEIGHTS / models.size()), 0.5);
    double[][][] weights = predictor.mixing().weightDraws(rows, predictor.draws().size());
    PowerScaling scaling = new PowerScaling(LogPrior.of(predictor.model(), predictor.draws()));
    return Collections.max(
        IntStream.range(0, models.size())
            .mapToObj(
                k ->
                    scaling.judge(
                        models.get(k), Arrays.stream(weights).map(row -> row[k]).toList()))
            .toList(),
        Comparator.comparing(PriorSensitivity::restsOnPrior)
            .thenComparing(PriorSensitivity::shift));
  }

  private PriorSensitivity judge(String model, List<double[]> rows) {
    double shift = 0;
    double sd = Double.MIN_NORMAL;
    double narrowing = 0;
    for (double[] draws : rows) {
      double weakMean = Vectors.dot(weaker, draws);
      double strongMean = Vectors.dot(stronger, draws);
      double weakSd = sd(weaker, draws, weakMean);
      double strongSd = sd(stronger, draws, strongMean);
      shift += Math.abs(strongMean - weakMean) / (2 * STEP) * Math.log(2) / rows.size();
      narrowing += (weakSd - strongSd) / (2 * STEP) / rows.size();
      sd += (weakSd + strongSd) / 2 / rows.size();
    }
    // For a normal, d log(sd) / d log(power) is minus half of the prior's share of the precision.
    double share = Math.max(0, Math.min(1, 2 * narrowing / sd));
    boolean moves = shift > SMALL_CHANGE && shift / sd > LARGE_SHIFT_IN_SDS + noise * Math.log(2);
    boolean narrows = narrowing > SMALL_CHANGE && share > LARGE_SHARE + noise;
    return new PriorSensitivity(model, shift, shift / sd, share, moves || narrows);
  }

  private static double[] importance(double[] logPrior, double power) {
    return Stats.softmax(Arrays.stream(logPrior).map(value -> (power - 1) * value).toArray());
  }

  private static double sd(double[] importance, double[] draws, double mean) {
    double variance = 0;
    for (int s = 0; s < draws.length; s++) {
      variance += importance[s] * (draws[s] - mean) * (draws[s] - mean);
    }
    return Math.sqrt(variance);
  }
}
