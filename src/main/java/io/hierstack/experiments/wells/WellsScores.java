package io.hierstack.experiments.wells;

import io.hierstack.Method;
import io.hierstack.StackingFit;
import io.hierstack.Weights;
import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.ResultTable;
import io.hierstack.experiments.Step;
import io.hierstack.experiments.Steps;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;

/**
 * The test scores of all splits at one training size.
 *
 * @param trial names the candidates that were weighted, and how they were tested
 */
record WellsScores(int size, String trial, Steps splits) {
  static final String FIVE = "five models";

  /** Adds every measure of a fit on the test rows to the step of its split. */
  static void record(Step step, String trial, StackingFit fit, Table test) {
    Weights weights = fit.meanWeights(test);
    record(step, trial, fit.method(), weights, test);
    if (fit.method() == Method.HIERARCHICAL) {
      record(step, trial, Method.POINTWISE_SELECTION, weights.pointwiseSelection(), test);
    }
  }

  private static void record(Step step, String trial, Method method, Weights weights, Table test) {
    double[] lpd = weights.stackedLpd(LogDensities.of(test));
    double[] outcomes = test.column("switch").numbers();
    for (Criterion measure : Criterion.ALL) {
      step.put(key(trial, measure, method), measure.score().applyAsDouble(lpd, outcomes));
    }
  }

  /** The splits share their rows, which the standard error allows for. */
  static Estimate overSplits(double[] figures) {
    return Estimate.ofSplits(figures, WellsDesign.TEST_ROWS, Survey.HOUSEHOLDS);
  }

  double[] bySplit(Criterion measure, Method method) {
    return splits.each(split -> split.number(key(trial, measure, method)));
  }

  double mean(Criterion measure, Method method) {
    return Stats.mean(bySplit(measure, method));
  }

  /** How much better one method does than another on each split. */
  double[] leads(Criterion measure, Method method, Method other) {
    double[] own = bySplit(measure, method);
    double[] others = bySplit(measure, other);
    return measure.higherIsBetter()
        ? Stats.differences(own, others)
        : Stats.differences(others, own);
  }

  Estimate lead(Criterion measure, Method method, Method other) {
    return overSplits(leads(measure, method, other));
  }

  /** The lead of hierarchical stacking. */
  Estimate leadOver(Criterion measure, Method rival) {
    return lead(measure, Method.HIERARCHICAL, rival);
  }

  static String key(String trial, Criterion measure, Method method) {
    return trial + ": " + method + ", " + measure.name();
  }

  static ResultTable scoresTable(List<WellsScores> bySize) {
    ResultTable table =
        new ResultTable("scores", "training_rows,measure,method,mean,sd_over_splits");
    for (WellsScores scores : bySize) {
      for (Criterion measure : Criterion.ALL) {
        for (Method method : WellsDesign.METHODS) {
          double[] values = scores.bySplit(measure, method);
          table.add(
              scores.size(),
              measure.name(),
              method.toString(),
              Stats.mean(values),
              Stats.sd(values));
        }
      }
    }
    return table;
  }

  static ResultTable leadsTable(List<WellsScores> sets) {
    ResultTable table =
        new ResultTable(
            "leads",
            "training_rows,measure,rival,hierarchical_lead,se,se_if_independent,splits_won,models");
    for (WellsScores scores : sets) {
      for (Criterion measure : Criterion.ALL) {
        for (Method rival : WellsDesign.METHODS.subList(1, WellsDesign.METHODS.size())) {
          double[] leads = scores.leads(measure, Method.HIERARCHICAL, rival);
          Estimate lead = overSplits(leads);
          table.add(
              scores.size(),
              measure.name(),
              rival.toString(),
              lead.mean(),
              lead.se(),
              Estimate.of(leads).se(),
              Arrays.stream(leads).filter(value -> value > 0).count(),
              scores.trial());
        }
      }
    }
    return table;
  }
}
