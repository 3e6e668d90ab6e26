package io.hierstack.trees;

import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Parallel;
import java.util.List;

/** Boosts all folds in step, and stops them at the round where their held-out score is best. */
final class Boosting {
  private static final int MOST_ROUNDS = 500;
  private static final int ROUNDS_BETWEEN_CHECKS = 5;

  private Boosting() {}

  /** The number of rounds to keep. */
  static int bestRound(List<Booster> boosters, Growth growth) {
    int best = 0;
    double bestScore = advance(boosters, 0);
    int rounds = 0;
    while (rounds < MOST_ROUNDS && rounds - best < growth.patience()) {
      rounds += ROUNDS_BETWEEN_CHECKS;
      double score = advance(boosters, ROUNDS_BETWEEN_CHECKS) - growth.costOfRound() * rounds;
      if (score > bestScore) {
        bestScore = score;
        best = rounds;
      }
    }
    return Math.min(rounds, best + growth.surplus());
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
