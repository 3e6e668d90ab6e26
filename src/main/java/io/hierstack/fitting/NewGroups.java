package io.hierstack.fitting;

import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Problem;
import io.hierstack.engine.jvm.JvmEngine;
import io.hierstack.loo.Loo;
import io.hierstack.posterior.Predictor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A sampled fit's score on groups that it has not seen: by PSIS where that is reliable, and by
 * refitting where it is not.
 *
 * @param refitted how many groups needed a refit
 */
record NewGroups(Loo loo, int refitted) {
  private static final int REFIT_WARMUP = 200;
  private static final int REFIT_DRAWS = 300;

  static NewGroups score(
      Problem sampled,
      Predictor predictor,
      Groups groups,
      SamplerSettings settings,
      Optional<double[]> saved,
      Progress progress) {
    Loo psis = GroupPsis.score(sampled, predictor, groups, progress);
    BitSet unreliable = new BitSet();
    Arrays.stream(psis.unreliableRows()).forEach(unreliable::set);
    int[][] failed =
        Arrays.stream(groups.members())
            .filter(rows -> Arrays.stream(rows).anyMatch(unreliable::get))
            .toArray(int[][]::new);
    // Where most groups fail, the rest pass by luck, and refitting them too costs little more.
    if (2 * failed.length > groups.count()) {
      failed = groups.members();
    }
    double[] scores = saved.isPresent() ? saved.get() : refit(sampled, failed, settings, progress);
    Map<Integer, Double> byRow = new HashMap<>();
    Arrays.stream(failed).flatMapToInt(Arrays::stream).forEach(row -> byRow.put(row, scores[row]));
    return new NewGroups(psis.withExact(byRow), failed.length);
  }

  /** Each refit leaves out about a tenth of the rows at most, so a few failures share one. */
  private static double[] refit(
      Problem sampled, int[][] failed, SamplerSettings settings, Progress progress) {
    double share =
        Arrays.stream(failed).mapToDouble(rows -> rows.length).sum() / sampled.inputs().count();
    List<int[]> folds =
        CrossValidation.folds(
            failed, (int) Math.ceil(CrossValidation.FOLDS * share), settings.seed());
    SamplerSettings brief = Recipe.atMost(settings, 1, REFIT_WARMUP, REFIT_DRAWS);
    AtomicInteger done = new AtomicInteger();
    return CrossValidation.pointwise(
        sampled,
        folds,
        rest -> {
          Draws draws = new JvmEngine().sample(rest, brief, Progress.NONE);
          progress.report("Refitting without groups", done.incrementAndGet(), folds.size());
          return new Predictor(rest.model(), draws, brief.seed());
        });
  }
}
