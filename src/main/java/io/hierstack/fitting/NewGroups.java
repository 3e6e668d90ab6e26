package io.hierstack.fitting;

import io.hierstack.common.Progress;
import io.hierstack.encoding.Problem;
import io.hierstack.folds.Folds;
import io.hierstack.folds.Split;
import io.hierstack.loo.Loo;
import io.hierstack.loo.Psis;
import io.hierstack.posterior.Predictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * A sampled fit's score on groups that it has not seen: by PSIS where that is reliable, and by
 * refitting where it is not.
 *
 * @param refitted how many groups needed a refit
 */
record NewGroups(Loo loo, int refitted) {
  static NewGroups score(
      Problem sampled,
      Predictor predictor,
      Groups groups,
      Recipe recipe,
      Optional<double[]> saved,
      Progress progress) {
    Loo psis = byImportance(sampled, predictor, groups, progress);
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
    double[] scores =
        saved.isPresent()
            ? saved.get()
            : CrossValidation.pointwise(sampled, recipe, refits(failed, groups, recipe), progress);
    Map<Integer, Double> byRow = new HashMap<>();
    Arrays.stream(failed).flatMapToInt(Arrays::stream).forEach(row -> byRow.put(row, scores[row]));
    return new NewGroups(psis.withExact(byRow), failed.length);
  }

  private static Loo byImportance(
      Problem sampled, Predictor predictor, Groups groups, Progress progress) {
    int[] order = Arrays.stream(groups.members()).flatMapToInt(Arrays::stream).toArray();
    StackDensities densities = new StackDensities(sampled, predictor, order);
    IntFunction<double[]> logLik =
        place -> {
          double best = sampled.densities().best(order[place]);
          return Arrays.stream(densities.at(place)).map(share -> Math.log(share) + best).toArray();
        };
    return new Psis(predictor.draws().chains(), predictor.draws().drawsPerChain())
        .leaveGroupsOut(groups.members(), sampled.rowWeights(), logLik, progress);
  }

  /** Each refit leaves out about a tenth of the rows at most, so a few failures share one. */
  private static List<Split> refits(int[][] failed, Groups groups, Recipe recipe) {
    int[] rows = Arrays.stream(failed).flatMapToInt(Arrays::stream).toArray();
    int[] units = Arrays.stream(rows).map(row -> groups.groupOfRow()[row]).toArray();
    int count = (int) Math.ceil((double) Folds.USUAL * rows.length / groups.groupOfRow().length);
    Folds folds = CrossValidation.folds(units, count, recipe);
    List<Split> splits = new ArrayList<>();
    for (Split fold : folds.splits()) {
      BitSet heldOut = new BitSet();
      Arrays.stream(fold.scoredRows(rows.length)).forEach(place -> heldOut.set(rows[place]));
      splits.add(new Split(fold.name(), row -> !heldOut.get(row), heldOut::get));
    }
    return splits;
  }
}
