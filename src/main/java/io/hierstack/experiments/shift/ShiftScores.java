package io.hierstack.experiments.shift;

import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.ResultTable;
import io.hierstack.experiments.SamplerHealth;
import io.hierstack.experiments.Step;
import io.hierstack.experiments.Steps;
import io.hierstack.internal.math.Stats;
import io.hierstack.table.Table;
import java.util.List;
import java.util.stream.Stream;

/** The weights that each simulated training set gives, scored exactly on every population. */
record ShiftScores(Steps replicates) {
  /** The first is the training population. */
  static final List<Population> TARGETS =
      Stream.of(0.0, 0.5, 1.0, 1.5, 2.0).map(Population::new).toList();

  static final Population FARTHEST = TARGETS.get(TARGETS.size() - 1);

  private static final String HEALTH = "health of ";

  /** Every weighting of one training set. */
  static Step learn(Stacking stacking) {
    Table grid = Table.builder().add(Population.X, Population.grid()).build();
    Step step = new Step();
    for (ShiftMethod weighting : ShiftMethod.values()) {
      for (Population target : fittedFor(weighting)) {
        StackingFit fit = weighting.fit(stacking, target);
        step.put(key(weighting, target), fit.meanWeights(grid).mean(Population.FIRST));
        if (fit.diagnostics().isPresent()) {
          step.put(HEALTH + key(weighting, target), SamplerHealth.record(fit));
        }
      }
    }
    return step;
  }

  Estimate loss(ShiftMethod weighting, Population target) {
    return replicates.mean(step -> loss(step, weighting, target));
  }

  Estimate lead(ShiftMethod weighting, ShiftMethod rival, Population target) {
    return replicates.mean(step -> loss(step, rival, target) - loss(step, weighting, target));
  }

  /** The weights of each replicate, as [input of the grid][replicate]. */
  double[][] weights(ShiftMethod weighting, Population target) {
    return Stats.transpose(replicates.arrays(key(weighting, target)).toArray(double[][]::new));
  }

  SamplerHealth health(ShiftMethod sampled) {
    return new SamplerHealth(
        sampled.reweights ? "Varying weights with density ratios" : "Varying weights",
        fittedFor(sampled).stream()
            .flatMap(target -> replicates.arrays(HEALTH + key(sampled, target)).stream())
            .toList());
  }

  ResultTable table() {
    ResultTable table = new ResultTable("losses", "weights,shift,loss,se,closed_form");
    for (ShiftMethod weighting : ShiftMethod.values()) {
      for (Population target : TARGETS) {
        Estimate loss = loss(weighting, target);
        double limit = weighting.limitingLoss(target);
        table.add(weighting.label, target.shift(), loss.mean(), loss.se(), limit);
      }
    }
    return table;
  }

  private static double loss(Step step, ShiftMethod weighting, Population target) {
    return target.loss(step.array(key(weighting, target)));
  }

  /** Without density ratios, one fit serves every population. */
  private static List<Population> fittedFor(ShiftMethod weighting) {
    return weighting.reweights ? TARGETS : List.of(Population.TRAINING);
  }

  private static String key(ShiftMethod weighting, Population target) {
    return weighting.reweights ? weighting + " for " + target.shift() : weighting.toString();
  }
}
