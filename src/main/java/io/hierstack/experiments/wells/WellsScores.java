package io.hierstack.experiments.wells;

import io.hierstack.Method;
import io.hierstack.StackingFit;
import io.hierstack.Weights;
import io.hierstack.experiments.Differences;
import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.Step;
import io.hierstack.experiments.Steps;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;

/** The test scores of all splits at one training size. */
record WellsScores(int size, Trial trial, Steps splits) {
  /** Adds every measure of a fit on the test rows to the step of its split. */
  static void record(Step step, Trial trial, StackingFit fit, Table test) {
    Weights weights = fit.meanWeights(test);
    record(step, trial, fit.method(), weights, test);
    if (fit.method() == Method.HIERARCHICAL) {
      record(step, trial, Method.POINTWISE_SELECTION, weights.pointwiseSelection(), test);
    }
  }

  private static void record(Step step, Trial trial, Method method, Weights weights, Table test) {
    double[] lpd = weights.stackedLpd(LogDensities.of(test));
    double[] outcomes = test.column("switch").numbers();
    for (Measure measure : Measure.ALL) {
      step.put(key(trial, measure, method), measure.score().applyAsDouble(lpd, outcomes));
    }
  }

  /** The splits share their rows, which the standard error allows for. */
  static Estimate overSplits(double[] figures) {
    return Estimate.ofSplits(figures, WellsDesign.TEST_ROWS, Survey.HOUSEHOLDS);
  }

  double[] bySplit(Measure measure, Method method) {
    return splits.each(split -> split.number(key(trial, measure, method)));
  }

  double mean(Measure measure, Method method) {
    return Stats.mean(bySplit(measure, method));
  }

  /** How much better one method does than another on each split. */
  double[] leads(Measure measure, Method method, Method other) {
    double[] own = bySplit(measure, method);
    double[] others = bySplit(measure, other);
    return measure.higherIsBetter() ? Differences.of(own, others) : Differences.of(others, own);
  }

  Estimate lead(Measure measure, Method method, Method other) {
    return overSplits(leads(measure, method, other));
  }

  /** The lead of hierarchical stacking. */
  Estimate leadOver(Measure measure, Method rival) {
    return lead(measure, Method.HIERARCHICAL, rival);
  }

  static String key(Trial trial, Measure measure, Method method) {
    return trial.label() + ": " + method + ", " + measure.name();
  }
}
