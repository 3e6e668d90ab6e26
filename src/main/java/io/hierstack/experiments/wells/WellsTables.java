package io.hierstack.experiments.wells;

import io.hierstack.Method;
import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.ResultTable;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.List;

/** The tables of the wells study. */
final class WellsTables {
  private WellsTables() {}

  static ResultTable scores(List<WellsScores> bySize) {
    ResultTable table =
        new ResultTable("scores", "training_rows,measure,method,mean,sd_over_splits");
    for (WellsScores scores : bySize) {
      for (Measure measure : Measure.ALL) {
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

  static ResultTable leads(List<WellsScores> sets) {
    ResultTable table =
        new ResultTable(
            "leads",
            "training_rows,measure,rival,hierarchical_lead,se,se_if_independent,splits_won,models");
    for (WellsScores scores : sets) {
      for (Measure measure : Measure.ALL) {
        for (Method rival : WellsDesign.METHODS.subList(1, WellsDesign.METHODS.size())) {
          double[] leads = scores.leads(measure, Method.HIERARCHICAL, rival);
          Estimate lead = WellsScores.overSplits(leads);
          table.add(
              scores.size(),
              measure.name(),
              rival.toString(),
              lead.mean(),
              lead.se(),
              Estimate.of(leads).se(),
              Arrays.stream(leads).filter(value -> value > 0).count(),
              scores.trial().label());
        }
      }
    }
    return table;
  }
}
