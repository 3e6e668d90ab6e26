package io.hierstack.trees;

import io.hierstack.folds.Folds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Parallel;
import java.util.List;

/** Boosts all folds in step, and stops them at the round where their held-out score is best. */
final class Boosting {
  private static final int MOST_ROUNDS = 500;
  private static final int ROUNDS_BETWEEN_CHECKS = 5;
  private static final int PATIENCE = 50;

  /**
   * What a round must add to the elpd. A held-out prediction leans away from its own row's outcome,
   * and trees that go on for small gains come to learn that, which is of no use on new rows.
   */
  private static final double COST_OF_ROUND = 0.05;

  private Boosting() {}

  static List<TreeSum> run(Predictors x, MixtureLoss mixture, Folds folds) {
    MixtureLoss sharpened = mixture.sharpened();
    List<Booster> boosters =
        Parallel.map(folds.count(), fold -> new Booster(x, mixture, sharpened, folds, fold));
    int rounds = bestRound(boosters);
    return Parallel.map(
        boosters.size(), fold -> TreeSum.centred(boosters.get(fold).firstTrees(rounds), x));
  }

  private static int bestRound(List<Booster> boosters) {
    int best = 0;
    double bestScore = advance(boosters, 0);
    int rounds = 0;
    while (rounds < MOST_ROUNDS && rounds - best < PATIENCE) {
      rounds += ROUNDS_BETWEEN_CHECKS;
      double score = advance(boosters, ROUNDS_BETWEEN_CHECKS) - COST_OF_ROUND * rounds;
      if (score > bestScore) {
        bestScore = score;
        best = rounds;
      }
    }
    return best;
  }

  /** Returns the held-out score after these further rounds. */
  private static double advance(List<Booster> boosters, int rounds) {
    double[] scores = new double[boosters.size()];
    Parallel.forEach(
        scores.length,
        fold -> {
          for (int round = 0; round < rounds; round++) {
            Parallel.checkInterrupt();
            boosters.get(fold).addTree();
          }
          scores[fold] = boosters.get(fold).heldOutScore();
        });
    return Stats.sum(scores);
  }
}
