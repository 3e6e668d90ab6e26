package io.hierstack.experiments.toy;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.evaluate.Separation;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** What the toy study follows as d grows: each is measured by the library and known exactly. */
enum ToyFigure {
  STACKING_WEIGHT,
  WINNING_SHARE,
  PSEUDO_BMA_WEIGHT,
  SEPARATION,
  GAIN,
  GAIN_BOUND,
  ZERO_WEIGHT_BOUND;

  /** With many more rows than this, pseudo-BMA gives model 1 all weight at nearly every d. */
  static final int PSEUDO_BMA_ROWS = 10;

  static Map<ToyFigure, Double> measure(Toy toy, double[] y) {
    Table table = toy.logDensities(y);
    Separation separation = Separation.of(LogDensities.of(table).byModel());
    double margin = separation.margin(0);
    Map<ToyFigure, Double> values = new EnumMap<>(ToyFigure.class);
    values.put(STACKING_WEIGHT, weight(table, Method.COMPLETE_POOLING));
    values.put(WINNING_SHARE, separation.winningShares()[0]);
    values.put(
        PSEUDO_BMA_WEIGHT,
        weight(toy.logDensities(Arrays.copyOf(y, PSEUDO_BMA_ROWS)), Method.PSEUDO_BMA));
    values.put(SEPARATION, margin);
    values.put(GAIN, separation.stackingGain());
    values.put(GAIN_BOUND, separation.stackingGainBound(margin));
    values.put(ZERO_WEIGHT_BOUND, separation.zeroWeightShareBound(margin));
    return values;
  }

  /** The weight that a method gives model 1. */
  static double weight(Table table, Method method) {
    return Stacking.of(table)
        .method(method)
        .fit()
        .meanWeights(table.rows(new int[] {0}))
        .mean(Toy.FIRST)[0];
  }

  double exact(Toy toy) {
    double rho = Toy.WINNING_SHARE;
    return switch (this) {
      case STACKING_WEIGHT -> toy.stackingWeight();
      case WINNING_SHARE -> rho;
      case PSEUDO_BMA_WEIGHT -> toy.pseudoBmaWeight(PSEUDO_BMA_ROWS);
      case SEPARATION -> toy.separation();
      case GAIN -> toy.gain();
      case GAIN_BOUND -> (1 - rho) * (toy.separation() + Math.log(1 - rho)) + rho * Math.log(rho);
      case ZERO_WEIGHT_BOUND -> Math.exp(-toy.separation());
    };
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
