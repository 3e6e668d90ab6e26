package io.hierstack.experiments.wells;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.common.Warning;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.experiments.CandidateSampler;
import io.hierstack.experiments.SamplerHealth;
import io.hierstack.experiments.Samplers;
import io.hierstack.experiments.Step;
import io.hierstack.experiments.StudySettings;
import io.hierstack.internal.math.Seeds;
import io.hierstack.loo.Loo;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.sampling.PermutationSampler;

/** One random split of the survey. It has the same test rows at every training size. */
final class WellsSplit {
  static final String UNRELIABLE_LOO = "unreliable_loo";
  static final String NO_MAXIMUM = "no-finite-maximum";
  static final String STACKING_HEALTH = "health_stacking";

  private static final String LOO = "loo_";
  private static final String HOLDOUT = "holdout_";
  private static final String MISMATCHED = "mismatched";

  private final Survey survey;
  private final StudySettings settings;
  private final WellsDesign design;
  private final int index;
  private final int[] trainingRows;
  private final int[] testRows;

  WellsSplit(Survey survey, StudySettings settings, int index, int size) {
    this.survey = survey;
    this.settings = settings;
    this.design = WellsDesign.of(settings);
    this.index = index;
    int all = Survey.HOUSEHOLDS;
    int[] order = new PermutationSampler(Seeds.stream(settings.seed(), index), all, all).sample();
    trainingRows = Arrays.copyOf(order, size);
    testRows = Arrays.copyOfRange(order, all - WellsDesign.TEST_ROWS, all);
  }

  static String healthKey(Candidate candidate) {
    return "health_" + candidate;
  }

  /** Fits regressions, and keeps their log densities of the training and the test rows. */
  Step regress(List<Candidate> candidates, CandidateSampler sampler) {
    Step step = new Step();
    int unreliable = 0;
    for (Candidate candidate : candidates) {
      SamplerSettings chains = seeded(design.candidates(), candidate.column());
      CandidateFit fit = new CandidateFit(candidate, survey, trainingRows, sampler, chains);
      Loo loo = fit.loo();
      unreliable += loo.unreliableRows().length;
      step.put(LOO + candidate, loo.pointwise())
          .put(HOLDOUT + candidate, fit.holdout(testRows))
          .put(healthKey(candidate), SamplerHealth.record(fit.diagnostics(), chains));
      if (Candidate.SIXTH.contains(candidate)) {
        step.put(MISMATCHED, fit.holdout(testRows, candidate.mismatchedPredictors(survey)));
      }
    }
    return step.put(UNRELIABLE_LOO, unreliable);
  }

  /** Weights the paper's five regressions by every method, and scores the test rows. */
  Step stackFive(Step regressions) {
    return stack(training(regressions), Map.of(WellsScores.FIVE, test(regressions)));
  }

  /** The mismatch touches only the test rows, so one fit of the weights is scored both ways. */
  Step stackSix(Step five, Candidate sixth, Step itsFit) {
    String column = sixth.column();
    return stack(
        training(five).with(column, itsFit.array(LOO + sixth)),
        Map.of(
            sixth.label(), test(five).with(column, itsFit.array(HOLDOUT + sixth)),
            sixth.mismatchedLabel(), test(five).with(column, itsFit.array(MISMATCHED))));
  }

  /** The training rows, with the PSIS-LOO densities of the paper's five regressions. */
  Table training(Step regressions) {
    return table(trainingRows, LOO, regressions);
  }

  StackingFit fit(Table training, Method method) {
    return Stacking.of(training)
        .by(WellsDesign.FORMULA)
        .method(method)
        .engine(settings.engine())
        .sampler(seeded(design.stacking(), "weights"))
        .fit();
  }

  private Step stack(Table training, Map<String, Table> tests) {
    Step step = new Step();
    for (Method method : WellsDesign.FITTED) {
      StackingFit fit = fit(training, method);
      tests.forEach((trial, test) -> WellsScores.record(step, trial, fit, test));
      if (method == Method.NO_POOLING) {
        long stops =
            fit.typedWarnings().stream()
                .filter(w -> w.kind() == Warning.Kind.NO_FINITE_MAXIMUM)
                .count();
        step.put(NO_MAXIMUM, (double) stops);
      } else if (method == Method.HIERARCHICAL) {
        step.put(STACKING_HEALTH, SamplerHealth.record(fit));
      }
    }
    return step;
  }

  private SamplerSettings seeded(SamplerSettings chains, String purpose) {
    return Samplers.seeded(
        chains, Seeds.stream(settings.seed(), index, trainingRows.length, purpose.hashCode()));
  }

  private Table test(Step regressions) {
    return table(testRows, HOLDOUT, regressions);
  }

  private Table table(int[] rows, String kind, Step regressions) {
    Table table = survey.table().rows(rows);
    for (Candidate candidate : Candidate.FIVE) {
      table = table.with(candidate.column(), regressions.array(kind + candidate));
    }
    return table;
  }
}
