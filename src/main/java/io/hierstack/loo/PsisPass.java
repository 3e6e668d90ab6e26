package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.strings.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;

/** Runs {@link Psis} over every observation or group of some draws. */
final class PsisPass {
  private static final String STAGE = "Scoring observations";

  private static final int REPORT_EVERY = 256;
  private static final int MOST_VALUES_HELD = 2_000_000;

  private PsisPass() {}

  static List<Loo.Point> eachObservation(VariableDraws logLik, double power, Progress progress) {
    if (power > 0) {
      requireSeveralDraws(logLik);
    }
    Loo.Point[] points = new Loo.Point[logLik.elements()];
    AtomicInteger done = new AtomicInteger();
    logLik.forEach(
        () -> {
          Psis psis = new Psis(logLik.chains(), logLik.drawsPerChain());
          return (draws, row) -> {
            try {
              points[row] = psis.score(draws, power);
            } catch (InputException e) {
              requireUsable(logLik, row, draws, power == 0);
              throw e;
            }
            int finished = done.incrementAndGet();
            if (finished % REPORT_EVERY == 0) {
              progress.report(STAGE, finished, points.length);
            }
          };
        });
    return List.of(points);
  }

  static Loo eachGroup(VariableDraws logLik, List<String> labels, Progress progress) {
    if (labels.size() != logLik.elements()) {
      throw InputException.of(
          "There are %s for %s.",
          Text.count(labels.size(), "group label"), Text.count(logLik.elements(), "observation"));
    }
    requireSeveralDraws(logLik);
    int[][] members = ScoredRows.members(labels);
    if (members.length < 2) {
      throw new InputException(
          "All observations are in one group, and leaving it out leaves no data. Group them by"
              + " another column.");
    }
    // Once a group's rows are neighbours, one read of a large file serves many of them.
    VariableDraws sorted =
        logLik.reordered(Arrays.stream(members).flatMapToInt(Arrays::stream).toArray());
    int width = 1 + MOST_VALUES_HELD / sorted.size();
    Map<Integer, double[][]> held = new HashMap<>();
    IntFunction<double[]> atPlace =
        place -> {
          int first = place - place % width;
          held.keySet().removeIf(other -> other != first);
          double[][] block =
              held.computeIfAbsent(
                  first, from -> sorted.block(from, Math.min(from + width, labels.size())));
          requireUsable(sorted, place, block[place - first], false);
          return block[place - first];
        };
    double[] powers = labels.stream().mapToDouble(label -> 1).toArray();
    return new Psis(logLik.chains(), logLik.drawsPerChain())
        .leaveGroupsOut(members, powers, atPlace, progress);
  }

  /** One draw has no spread, so it would pass for an exact score. */
  static void requireSeveralDraws(VariableDraws logLik) {
    if (logLik.size() < 2) {
      throw logLik.error(
          0,
          0,
          "there is only this one draw, and leaving data out needs many. Each row must be a draw, and each column an observation.");
    }
  }

  /** Refuses a draw that cannot be a log-likelihood, naming its place in the user's files. */
  static void requireUsable(VariableDraws logLik, int row, double[] draws, boolean heldOut) {
    for (int draw = 0; draw < draws.length; draw++) {
      double value = draws[draw];
      if (value == Double.NEGATIVE_INFINITY && !heldOut) {
        throw logLik.error(
            row,
            draw,
            "the log-likelihood is -Inf, which importance sampling cannot reweight. Compute it on"
                + " the log scale so that it cannot underflow; if these are test data, ask for"
                + " holdout densities (--holdout).");
      }
      if (!(value < Double.POSITIVE_INFINITY)) {
        throw logLik.error(
            row,
            draw,
            "the log-likelihood is "
                + (Double.isNaN(value) ? "missing or NaN" : "+Inf")
                + ". Check that the model sets every element, with valid arguments.");
      }
    }
  }
}
