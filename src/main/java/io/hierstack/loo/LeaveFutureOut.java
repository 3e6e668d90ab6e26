package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One-step-ahead densities of a series from few refits (Bürkner, Gabry and Vehtari 2020). It walks
 * forward, brings each new observation into the last fit by importance sampling, and refits when
 * Pareto k says that this no longer works.
 *
 * @param scores for each observation after the first {@code history}, its density given the past
 * @param refits how many observations each fit was given, the first fit included
 */
public record LeaveFutureOut(Loo scores, List<Integer> refits) {
  /** Fits the model to the start of the series. */
  @FunctionalInterface
  public interface Refit {
    /**
     * Under the posterior given the first {@code observed} observations, the draws of log p(y[t] |
     * y[0..t-1], parameters) for every t of the whole series. The result is closed after use.
     */
    VariableDraws logLik(int observed);
  }

  /** Keeps a copy of the list of refits. */
  public LeaveFutureOut {
    refits = List.copyOf(refits);
  }

  /** Scores all but the first {@code history} observations, refitting when k is unreliable. */
  public static LeaveFutureOut of(int history, Refit refit) {
    return of(history, refit, Double.POSITIVE_INFINITY);
  }

  /** Also refits when k is above {@code highestK}; negative infinity refits at every step. */
  public static LeaveFutureOut of(int history, Refit refit, double highestK) {
    if (history < 0 || Double.isNaN(highestK)) {
      throw new InputException("The history must not be negative, nor the highest k NaN.");
    }
    List<Loo.Point> points = new ArrayList<>();
    List<Integer> refits = new ArrayList<>();
    int length = -1;
    int draws = 0;
    do {
      int observed = history + points.size();
      try (VariableDraws logLik = refit.logLik(observed)) {
        length = length < 0 ? logLik.elements() : length;
        requireWholeSeries(logLik, observed, length);
        // The largest fit has the highest threshold, so no score that passed is flagged later.
        draws = Math.max(draws, logLik.size());
        refits.add(observed);
        walk(logLik, observed, Math.min(highestK, Loo.kThreshold(logLik.size())), points);
      }
    } while (history + points.size() < length);
    return new LeaveFutureOut(Loo.of(points, draws), refits);
  }

  /** Adds scores from one fit until its weights fail or the series ends. */
  private static void walk(
      VariableDraws logLik, int observed, double highestK, List<Loo.Point> points) {
    Psis psis = new Psis(logLik.chains(), logLik.drawsPerChain());
    double[] sinceFit = new double[logLik.size()];
    for (int t = observed; t < logLik.elements(); t++) {
      Parallel.checkInterrupt();
      double[] next = logLik.block(t, t + 1)[0];
      PsisPass.requireUsable(logLik, t, next, true);
      boolean possible = Arrays.stream(next).allMatch(Double::isFinite);
      if (t == observed) {
        points.add(psis.score(next, 0));
      } else {
        Psis.Weighting weighting = psis.weigh(sinceFit, -1);
        if (weighting.paretoK() > highestK || !possible) {
          return;
        }
        Loo.Point point = psis.score(next, weighting);
        points.add(new Loo.Point(point.elpd(), 0, point.paretoK(), point.rEff(), point.mcse()));
      }
      // Draws that rule an observation out cannot be reweighted; a refit deals with them.
      if (!possible) {
        return;
      }
      Arrays.setAll(sinceFit, s -> sinceFit[s] + next[s]);
    }
  }

  private static void requireWholeSeries(VariableDraws logLik, int observed, int length) {
    if (logLik.elements() != length || length <= observed) {
      throw InputException.of(
          "The fit to %s gave the log-likelihood of %,d. Every fit must give that of the whole"
              + " series, future included, and the series must be longer than the history.",
          Text.count(observed, "observation"), logLik.elements());
    }
    PsisPass.requireSeveralDraws(logLik);
  }
}
