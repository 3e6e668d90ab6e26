package io.hierstack.experiments.wells;

import io.hierstack.draws.Diagnostics;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Inputs;
import io.hierstack.experiments.CandidateSampler;
import io.hierstack.experiments.Laplace;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.loo.Loo;
import io.hierstack.loo.Psis;
import java.util.Arrays;
import java.util.Map;

/** One candidate's posterior on some training rows. */
final class CandidateFit {
  private final double[][] predictors;
  private final double[] outcome;
  private final int[] training;
  private final SamplerSettings settings;
  private final Draws draws;

  CandidateFit(
      Candidate candidate,
      Survey survey,
      int[] training,
      CandidateSampler sampler,
      SamplerSettings settings) {
    predictors = candidate.predictors(survey, training);
    outcome = survey.column("switch");
    this.training = training;
    this.settings = settings;
    Laplace laplace = Laplace.climb(on(training), new double[predictors.length]);
    draws = sampler.sample(() -> laplace.whiten(on(training)), stanData(), settings);
  }

  Diagnostics diagnostics() {
    return Diagnostics.of(draws, draws.columnsOf("beta"), settings);
  }

  /** PSIS-LOO of the training rows. */
  Loo loo() {
    LogisticRegression model = on(training);
    double[][] byDraw =
        Arrays.stream(coefficients())
            .map(beta -> model.likelihoods(beta).clone())
            .toArray(double[][]::new);
    Psis psis = new Psis(draws.chains(), draws.drawsPerChain());
    return Loo.of(
        Arrays.stream(Stats.transpose(byDraw)).map(row -> psis.scoreLikelihoods(row, 0)).toList(),
        draws.size());
  }

  /** The log predictive density of rows that the fit has not seen. */
  double[] holdout(int[] rows) {
    return holdout(rows, predictors);
  }

  /** The same, with other values for the predictors of all households. */
  double[] holdout(int[] rows, double[][] others) {
    LogisticRegression model =
        new LogisticRegression(Inputs.select(others, rows), Stats.pick(outcome, rows));
    double[] mean = new double[rows.length];
    for (double[] beta : coefficients()) {
      Vectors.addScaled(mean, 1.0 / draws.size(), model.likelihoods(beta));
    }
    return Arrays.stream(mean).map(Math::log).toArray();
  }

  private double[][] coefficients() {
    return Stats.transpose(draws.variable("beta"));
  }

  private LogisticRegression on(int[] rows) {
    return new LogisticRegression(Inputs.select(predictors, rows), Stats.pick(outcome, rows));
  }

  private Map<String, Object> stanData() {
    return Map.of(
        "N", training.length,
        "P", predictors.length,
        "X", Stats.transpose(Inputs.select(predictors, training)),
        "y", Arrays.stream(training).map(row -> (int) outcome[row]).toArray(),
        "prior_sd", LogisticRegression.PRIOR_SD);
  }
}
