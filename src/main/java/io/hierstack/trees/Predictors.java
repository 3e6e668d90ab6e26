package io.hierstack.trees;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What trees know of some rows. */
public final class Predictors {
  /** A category's codes lie below this, so that a set of them fits in a long. */
  public static final int LEVELS = Long.SIZE;

  static final int TOP_RANK = 1023;

  final int models;
  final int rows;

  /** As [feature][row]: first the ranks, then the categories. */
  final short[][] features;

  /** How many of the features are ranks. */
  final int ordered;

  /** As [input][row * models + model], centred on zero. */
  final float[][] own;

  private Predictors(int models, int rows, short[][] features, int ordered, float[][] own) {
    this.models = models;
    this.rows = rows;
    this.features = features;
    this.ordered = ordered;
    this.own = own;
  }

  /**
   * Trees need at least one rank or category.
   *
   * @param ranks from 0 to 1
   * @param own ranks that each model has its own of, as [model][row]; a leaf has a slope on each
   */
  public static Predictors of(
      int models, List<double[]> ranks, List<int[]> categories, List<double[][]> own) {
    List<short[]> features = new ArrayList<>();
    for (double[] rank : ranks) {
      short[] steps = new short[rank.length];
      for (int row = 0; row < steps.length; row++) {
        steps[row] = (short) Math.round(rank[row] * TOP_RANK);
      }
      features.add(steps);
    }
    for (int[] category : categories) {
      short[] codes = new short[category.length];
      for (int row = 0; row < codes.length; row++) {
        codes[row] = (short) category[row];
      }
      features.add(codes);
    }
    return new Predictors(
        models,
        features.isEmpty() ? 0 : features.get(0).length,
        features.toArray(short[][]::new),
        ranks.size(),
        own.stream().map(Predictors::byRow).toArray(float[][]::new));
  }

  /** These features and some further ranks, for trees that have this many outputs and no slopes. */
  public Predictors with(List<double[]> ranks, int outputs) {
    Predictors further = of(outputs, ranks, List.of(), List.of());
    short[][] all = Arrays.copyOf(further.features, further.ordered + features.length);
    System.arraycopy(features, 0, all, further.ordered, features.length);
    return new Predictors(outputs, further.rows, all, further.ordered + ordered, further.own);
  }

  public int featureCount() {
    return features.length;
  }

  /** The values in a leaf: one for each model, then a slope for each own input. */
  int outputs() {
    return models + own.length;
  }

  Predictors select(int[] picked) {
    short[][] fewer = new short[features.length][picked.length];
    float[][] fewerOwn = new float[own.length][picked.length * models];
    for (int i = 0; i < picked.length; i++) {
      for (int f = 0; f < features.length; f++) {
        fewer[f][i] = features[f][picked[i]];
      }
      for (int j = 0; j < own.length; j++) {
        System.arraycopy(own[j], picked[i] * models, fewerOwn[j], i * models, models);
      }
    }
    return new Predictors(models, picked.length, fewer, ordered, fewerOwn);
  }

  private static float[] byRow(double[][] byModel) {
    float[] flat = new float[byModel.length * byModel[0].length];
    for (int i = 0; i < flat.length; i++) {
      flat[i] = (float) (byModel[i % byModel.length][i / byModel.length] - 0.5);
    }
    return flat;
  }
}
