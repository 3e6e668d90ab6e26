package io.hierstack.experiments.toy;

import io.hierstack.Method;
import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.ResultTable;
import io.hierstack.experiments.Step;
import io.hierstack.experiments.Steps;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Every {@link ToyFigure} along a grid of d, for each simulated data set. */
record ToyCurves(Steps replicates) {
  static final List<Double> GRID =
      List.of(0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 1.0 / 3, 0.4, 0.45, 0.49);

  private static final String ALL_WEIGHT_FROM = "all_weight_from";
  private static final double PRECISION_OF_D = 1e-4;
  private static final double ALL_WEIGHT = 1 - 1e-6;

  /** The curves of one data set. */
  static Step measure(double[] y) {
    List<Map<ToyFigure, Double>> points =
        GRID.stream().map(d -> ToyFigure.measure(new Toy(d), y)).toList();
    Step curves = new Step();
    for (ToyFigure quantity : ToyFigure.values()) {
      curves.put(
          quantity.key(),
          points.stream()
              .mapToDouble(point -> Objects.requireNonNull(point.get(quantity)))
              .toArray());
    }
    return curves.put(ALL_WEIGHT_FROM, bisectForAllWeight(y));
  }

  Estimate at(ToyFigure quantity, double d) {
    return replicates.mean(curves -> value(curves, quantity, d));
  }

  Estimate difference(ToyFigure quantity, double d, ToyFigure other, double otherD) {
    return replicates.mean(curves -> value(curves, quantity, d) - value(curves, other, otherD));
  }

  /** The smallest d at which stacking gives model 1 all the weight. */
  Estimate allWeightFrom() {
    return replicates.mean(curves -> curves.number(ALL_WEIGHT_FROM));
  }

  /** The range of model 1's stacking weight on the grid, from this d on. */
  Estimate weightRangeFrom(double from) {
    return replicates.mean(
        curves -> {
          DoubleSummaryStatistics weights =
              GRID.stream()
                  .filter(d -> d >= from)
                  .mapToDouble(d -> value(curves, ToyFigure.STACKING_WEIGHT, d))
                  .summaryStatistics();
          return weights.getMax() - weights.getMin();
        });
  }

  /** How far P_2 stays below its bound, at the first d on the grid where model 2 has no weight. */
  Estimate zeroWeightSlack() {
    return replicates.mean(
        curves ->
            GRID.stream()
                .filter(d -> value(curves, ToyFigure.STACKING_WEIGHT, d) >= ALL_WEIGHT)
                .mapToDouble(
                    d ->
                        value(curves, ToyFigure.ZERO_WEIGHT_BOUND, d)
                            - (1 - value(curves, ToyFigure.WINNING_SHARE, d)))
                .min()
                .orElseThrow());
  }

  ResultTable table() {
    ResultTable table = new ResultTable("curves", "quantity,d,mean,se,closed_form");
    for (ToyFigure quantity : ToyFigure.values()) {
      for (double d : GRID) {
        Estimate estimate = at(quantity, d);
        table.add(quantity.key(), d, estimate.mean(), estimate.se(), quantity.exact(new Toy(d)));
      }
    }
    return table;
  }

  private static double value(Step curves, ToyFigure quantity, double d) {
    return curves.array(quantity.key())[GRID.indexOf(d)];
  }

  private static double bisectForAllWeight(double[] y) {
    double low = 0;
    double high = 0.5;
    while (high - low > PRECISION_OF_D) {
      double d = (low + high) / 2;
      if (ToyFigure.weight(new Toy(d).logDensities(y), Method.COMPLETE_POOLING) >= ALL_WEIGHT) {
        high = d;
      } else {
        low = d;
      }
    }
    return (low + high) / 2;
  }
}
