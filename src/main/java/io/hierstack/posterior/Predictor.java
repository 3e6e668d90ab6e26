package io.hierstack.posterior;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import java.util.Arrays;

/** Gives weights at any inputs: the part of a fit that needs no training data. */
public final class Predictor {
  private final WeightModel model;
  private final Draws draws;
  private final long seed;
  private final boolean selects;
  private final boolean serves;
  private final WeightSource source;

  public Predictor(WeightModel model, Draws draws, long seed) {
    this(model, draws, seed, false, false);
  }

  private Predictor(WeightModel model, Draws draws, long seed, boolean selects, boolean serves) {
    this.selects = selects;
    this.serves = serves;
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

  /** Gives all of each row's weight to the model that has the most. */
  public Predictor selecting() {
    return new Predictor(model, draws, seed, true, serves);
  }

  /** The weights that {@link #selecting} chooses by. */
  public Predictor mixing() {
    return selects ? new Predictor(model, draws, seed, false, serves) : this;
  }

  /** The same on these few draws, prepared for single rows. */
  public Predictor serving(WeightModel smaller, Draws kept) {
    return new Predictor(smaller, kept, seed, selects, true);
  }

  public WeightModel model() {
    return model;
  }

  public Draws draws() {
    return draws;
  }

  public long seed() {
    return seed;
  }

  public boolean selects() {
    return selects;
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

  /** One row's mean weights, with none of the set-up that a table repays. */
  public double[] meanWeights(Inputs row) {
    double[][][] weights = new double[1][model.models().size()][source.draws()];
    source.fill(row, weights, new double[2][source.draws()]);
    if (row.hasGaps()) {
      WeightPass.renormalise(weights[0], row.absent(), 0);
    }
    double[] means = new double[weights[0].length];
    Arrays.setAll(means, k -> Vectors.sum(weights[0][k], 0, source.draws()) / source.draws());
    return means;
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
    WeightSource mixing =
        TabulatedWeights.areIn(draws)
            ? new TabulatedWeights(model, kept)
            : new SoftmaxWeights(model, kept, seed, serves);
    return selects ? new SelectedWeights(mixing) : mixing;
  }

  /**
   * Pointwise selection: at each input, every draw is all for the model with the largest mean
   * weight.
   */
  private record SelectedWeights(WeightSource mixing) implements WeightSource {
    @Override
    public WeightModel model() {
      return mixing.model();
    }

    @Override
    public int draws() {
      return mixing.draws();
    }

    @Override
    public int batchSize() {
      return mixing.batchSize();
    }

    @Override
    public void fill(Inputs inputs, double[][][] weights, double[][] scratch) {
      mixing.fill(inputs, weights, scratch);
      for (int i = 0; i < inputs.count(); i++) {
        if (inputs.hasGaps()) {
          WeightPass.renormalise(weights[i], inputs.absent(), i);
        }
        int leader = Stats.argMax(Arrays.stream(weights[i]).mapToDouble(Stats::sum).toArray());
        for (int k = 0; k < weights[i].length; k++) {
          Arrays.fill(weights[i][k], k == leader ? 1 : 0);
        }
      }
    }
  }
}
