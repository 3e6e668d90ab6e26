package io.hierstack.posterior;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.WeightModel;
import java.util.Arrays;

/** Gives weights at any inputs: the part of a fit that needs no training data. */
public final class Predictor {
  private final WeightModel model;
  private final Draws draws;
  private final long seed;
  private final WeightSource source;

  public Predictor(WeightModel model, Draws draws, long seed) {
    this.model = model;
    this.draws = draws;
    this.seed = seed;
    this.source = thinned(draws.size());
  }

  public static Predictor equalWeights(WeightModel model) {
    double[] equal = new double[model.models().size()];
    Arrays.fill(equal, 1.0 / equal.length);
    return new Predictor(model.withoutTerms(), TabulatedWeights.constant(equal), 0);
  }

  public WeightModel model() {
    return model;
  }

  public Draws draws() {
    return draws;
  }

  public WeightSource source() {
    return source;
  }

  public WeightSummary weights(Inputs inputs, Progress progress, double... probabilities) {
    for (double probability : probabilities) {
      if (!(probability >= 0 && probability <= 1)) {
        throw new InputException("A quantile lies from 0 to 1, but one is " + probability + ".");
      }
    }
    WeightSummary summary = WeightSummary.empty(model, inputs, probabilities.clone());
    WeightPass.run(source, inputs, progress, () -> summary.visitor(source.draws()));
    return summary;
  }

  public double[][][] weightDraws(Inputs inputs, int mostDraws) {
    if (mostDraws < 1) {
      throw new InputException("Ask for at least one draw, not " + mostDraws + ".");
    }
    double[][][] result = new double[inputs.count()][][];
    WeightPass.Visitor keep =
        (rows, weights) -> {
          for (int row : rows) {
            result[row] = Arrays.stream(weights).map(double[]::clone).toArray(double[][]::new);
          }
        };
    WeightPass.run(thinned(mostDraws), inputs, Progress.NONE, () -> keep);
    return result;
  }

  private WeightSource thinned(int mostDraws) {
    Thinned kept = new Thinned(draws, mostDraws);
    return TabulatedWeights.areIn(draws)
        ? new TabulatedWeights(model, kept)
        : new SoftmaxWeights(model, kept, seed);
  }
}
