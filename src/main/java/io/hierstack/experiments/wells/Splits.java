package io.hierstack.experiments.wells;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.experiments.CandidateSampler;
import io.hierstack.experiments.SamplerHealth;
import io.hierstack.experiments.StudySettings;
import io.hierstack.internal.Seeds;
import io.hierstack.loo.Loo;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;

/** Runs random splits of the survey. A split has the same test rows at every training size. */
record Splits(Survey survey, WellsDesign design, StudySettings settings, CandidateSampler sampler) {
  static final String OUTCOMES = "outcomes";
  static final String UNRELIABLE_LOO = "unreliable_loo";
  static final String NO_POOLING_STOPPED = "no_pooling_stopped";
  static final String STACKING_HEALTH = "health_stacking";

  static String lpdKey(Method method) {
    return "lpd_" + method;
  }

  static String healthKey(Candidate candidate) {
    return "health_" + candidate;
  }

  /** Fits the candidates, weights them by every method, and scores the test rows. */
  Map<String, double[]> run(int split, int size) {
    int[] order =
        new PermutationSampler(Seeds.stream(settings.seed(), split), survey.size(), survey.size())
            .sample();
    int[] trainingRows = Arrays.copyOf(order, size);
    int[] testRows = Arrays.copyOfRange(order, order.length - WellsDesign.TEST_ROWS, order.length);
    UniformRandomProvider seeds = Seeds.stream(settings.seed(), split, size);

    Map<String, double[]> result = new LinkedHashMap<>();
    Table training = survey.table().rows(trainingRows);
    Table test = survey.table().rows(testRows);
    int unreliable = 0;
    for (Candidate candidate : Candidate.values()) {
      SamplerSettings chains = design.candidates().withSeed(seeds.nextInt(Integer.MAX_VALUE));
      CandidateFit fit = new CandidateFit(candidate, survey, trainingRows, sampler, chains);
      Loo loo = fit.loo();
      training = training.with(candidate.column(), loo.pointwise());
      test = test.with(candidate.column(), fit.holdout(testRows));
      unreliable += loo.unreliableRows().length;
      result.put(healthKey(candidate), SamplerHealth.record(fit.diagnostics(), chains));
    }
    result.put(UNRELIABLE_LOO, new double[] {unreliable});
    result.put(OUTCOMES, test.column("switch").numbers());

    SamplerSettings chains = design.stacking().withSeed(seeds.nextInt(Integer.MAX_VALUE));
    Stacking stacking =
        Stacking.of(training).by(WellsDesign.FORMULA).engine(settings.engine()).sampler(chains);
    for (Method method : WellsDesign.METHODS) {
      StackingFit fit = stacking.method(method).fit();
      result.put(lpdKey(method), fit.meanWeights(test).stackedLpd(LogDensities.of(test)));
      if (method == Method.NO_POOLING) {
        long stops = fit.warnings().stream().filter(text -> text.contains("infinity")).count();
        result.put(NO_POOLING_STOPPED, new double[] {stops});
      } else if (method == Method.HIERARCHICAL) {
        result.put(STACKING_HEALTH, SamplerHealth.record(fit.diagnostics().orElseThrow(), chains));
      }
    }
    return result;
  }
}
