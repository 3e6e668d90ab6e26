package io.hierstack.evaluate;

import static java.util.Objects.requireNonNull;

import io.hierstack.baseline.CompletePooling;
import io.hierstack.common.InputException;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How clearly the rows divide among the models, and what that says stacking can gain: section 3 of
 * Yao, Pirš, Vehtari and Gelman, read as a diagnostic. Gains are in log density per row.
 *
 * <p>The paper's bounds drop a remainder, and are false on some tables without it. The two here
 * that take a margin L keep it, and hold for every table. They are tight only where a large margin
 * has a small {@link #epsilon}, and a negative lower bound promises nothing. Immutable.
 */
public final class Separation {
  private final double[][] lpd;
  private final double[] rowShares;
  private final double rowTotal;
  private final double[] leads;
  private final double[] winningShares;
  private final double oracleScore;
  private final CompletePooling pooled;

  private Separation(double[][] lpd, double[] rowWeights) {
    rowTotal = Stats.sum(rowWeights);
    pooled = CompletePooling.solve(lpd, rowWeights, 1);
    int[] rows = IntStream.range(0, rowWeights.length).filter(i -> rowWeights[i] > 0).toArray();
    this.lpd = Arrays.stream(lpd).map(double[]::clone).toArray(double[][]::new);
    rowShares = Arrays.stream(rowWeights).map(weight -> weight / rowTotal).toArray();
    leads = new double[rowWeights.length];
    winningShares = new double[lpd.length];
    double best = 0;
    for (int i : rows) {
      double[] scores = Arrays.stream(lpd).mapToDouble(model -> model[i]).toArray();
      creditWinners(scores, rowShares[i], winningShares);
      best += rowWeights[i] * Stats.max(scores);
      leads[i] = lead(scores);
    }
    oracleScore = best;
  }

  /** From log densities by model and row. */
  public static Separation of(double[][] lpd) {
    double[] equal = new double[lpd.length == 0 ? 0 : lpd[0].length];
    Arrays.fill(equal, 1);
    return of(lpd, equal);
  }

  /** With row weights on any scale, such as the probabilities of the pieces of a density. */
  public static Separation of(double[][] lpd, double[] rowWeights) {
    return new Separation(lpd, rowWeights);
  }

  /** P_k, the share of rows where each model has the largest density; ties are split. */
  public double[] winningShares() {
    return winningShares.clone();
  }

  /** The complete-pooling weights, which lie close to P_k when the models are well separated. */
  public double[] stackingWeights() {
    return pooled.weights();
  }

  /** rho, the largest winning share. */
  public double largestShare() {
    return Stats.max(winningShares);
  }

  /** epsilon(L), the share of rows whose winner leads the runner-up by less than the margin. */
  public double epsilon(double margin) {
    if (!(margin >= 0)) {
      throw new InputException("A margin must not be negative, but is " + margin + ".");
    }
    double close = 0;
    for (int i = 0; i < leads.length; i++) {
      close += leads[i] < margin ? rowShares[i] : 0;
    }
    // Dividing by the rounded total makes the answer exactly 1 when every row is close.
    return close / Stats.sum(rowShares);
  }

  /** The largest margin L whose epsilon(L) is at most the given share. It may be infinite. */
  public double margin(double epsilon) {
    if (!(epsilon >= 0 && epsilon <= 1)) {
      throw new InputException("Epsilon must be from 0 to 1, but is " + epsilon + ".");
    }
    Integer[] order = IntStream.range(0, leads.length).boxed().toArray(Integer[]::new);
    Arrays.sort(order, Comparator.comparingDouble(i -> leads[i]));
    double share = 0;
    for (int i : order) {
      share += rowShares[i];
      if (share > epsilon + 1e-12) {
        return leads[i];
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /**
   * The largest winning share that a model with zero stacking weight can have. Its density over the
   * mixture's must average at most 1, yet is at least exp(L) where it wins clearly, and at least 1
   * where it wins at all.
   */
  public double zeroWeightShareBound(double margin) {
    double epsilon = epsilon(margin);
    return epsilon + (1 - epsilon) * Math.exp(-margin);
  }

  /**
   * A lower bound on the gain of constant weights over selection. Any one model loses the margin
   * wherever another wins clearly, while the weights P_k lose at most their entropy.
   */
  public double stackingGainBound(double margin) {
    double rho = largestShare();
    double rest = Stats.sum(winningShares) - rho;
    return times(Math.max(0, rest - epsilon(margin)), margin)
        + rho * Math.log(rho)
        + times(rest, Math.log(rest / (lpd.length - 1)));
  }

  /**
   * The paper's figure for the further gain from picking the model by input, -log rho_X. It is no
   * bound on a real table: it assumes that the input decides the winner, and the best model of each
   * cell is found on these same rows, so small cells flatter it.
   *
   * @param cells a label for each row; equal labels are the same input
   */
  public double varyingGainBound(String[] cells) {
    if (cells.length != leads.length) {
      throw new InputException(
          "There are " + leads.length + " rows, but " + cells.length + " cell labels.");
    }
    Map<String, double[]> totals = new HashMap<>();
    for (int i = 0; i < cells.length; i++) {
      double[] total = totals.computeIfAbsent(cells[i], cell -> new double[lpd.length]);
      for (int k = 0; k < lpd.length; k++) {
        total[k] += times(rowShares[i], lpd[k][i]);
      }
    }
    double[] shares = new double[lpd.length];
    for (int i = 0; i < cells.length; i++) {
      creditWinners(requireNonNull(totals.get(cells[i])), rowShares[i], shares);
    }
    return Math.log(Stats.sum(shares) / Stats.max(shares));
  }

  /** What constant weights gain over selection on these rows; infinite if every model has -Inf. */
  public double stackingGain() {
    double best = Double.NEGATIVE_INFINITY;
    for (double[] model : lpd) {
      double score = 0;
      for (int i = 0; i < model.length; i++) {
        score += times(rowShares[i], model[i]);
      }
      best = Math.max(best, score);
    }
    return Math.max(0, pooled.objective() / rowTotal - best);
  }

  /**
   * The gain over constant weights of an oracle that knows each row's winner. No varying weights
   * can gain more on these rows, and they gain far less when the outcome, not the input, decides.
   */
  public double varyingGainCeiling() {
    return Math.max(0, (oracleScore - pooled.objective()) / rowTotal);
  }

  private static void creditWinners(double[] scores, double credit, double[] shares) {
    double best = Stats.max(scores);
    long winners = Arrays.stream(scores).filter(score -> score == best).count();
    for (int k = 0; k < scores.length; k++) {
      shares[k] += scores[k] == best ? credit / (double) winners : 0;
    }
  }

  private static double lead(double[] scores) {
    int winner = Stats.argMax(scores);
    double runnerUp = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < scores.length; k++) {
      runnerUp = k == winner ? runnerUp : Math.max(runnerUp, scores[k]);
    }
    return scores[winner] - runnerUp;
  }

  /** A product in which a zero share cancels an infinite value. */
  private static double times(double share, double value) {
    return share == 0 ? 0 : share * value;
  }
}
