package io.hierstack.calibration;

import io.hierstack.folds.Folds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.trees.Objective;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A penalised regression on any objective. Held-out rows choose the penalty, and may choose to have
 * no regression at all.
 */
final class Ridge {
  /** From the strongest, so that each fit starts near its answer. */
  private static final double[] PENALTIES = {3000, 300, 30, 3, 0.3};

  /** What a regression must add to the held-out score. */
  private static final double LEAST_GAIN = 1;

  /** Held-out scores are noisy, so fits within about this much of the best are averaged with it. */
  private static final double TEMPERATURE = 4;

  private static final int MOST_STEPS = 25;
  private static final double SMALLEST_GAIN = 0.01;

  /**
   * What was learned.
   *
   * @param coefficients for new rows
   * @param heldOut for each training row, the coefficients from the folds that lack it
   */
  record Result(double[] coefficients, double[][] heldOut) {}

  /** The fit under one penalty, the same without each fold, and the held-out score. */
  private record Candidate(double[] coefficients, List<double[]> byFold, double score) {}

  /** The slope of the total score of some rows, and its curvature as a flat square matrix. */
  private record Derivatives(double[] slope, double[] curvature) {}

  /** As [row][output * size + term]. */
  private final double[][] terms;

  private final int outputs;
  private final int size;
  private final Objective objective;
  private final List<int[]> folds;

  /** A coefficient's penalty is this multiple of the common one. */
  private final double[] relativePenalties;

  Ridge(double[][] terms, double[] relativePenalties, Objective objective, Folds folds) {
    this.terms = terms;
    this.size = relativePenalties.length;
    this.outputs = terms[0].length / size;
    this.relativePenalties = relativePenalties;
    this.objective = objective;
    this.folds = Parallel.map(folds.count(), folds::inside);
  }

  /** Writes a row's outputs. */
  static void predict(double[] terms, double[] coefficients, double[] outputs) {
    for (int o = 0; o < outputs.length; o++) {
      double sum = 0;
      for (int j = 0; j < coefficients.length; j++) {
        sum += terms[o * coefficients.length + j] * coefficients[j];
      }
      outputs[o] = sum;
    }
  }

  Result learn() {
    double[] coefficients = new double[size];
    List<Candidate> candidates = new ArrayList<>();
    List<double[]> none = inEveryFold(coefficients);
    candidates.add(new Candidate(coefficients, none, score(none) + LEAST_GAIN));
    List<Derivatives> byFold = differentiate(coefficients);
    for (double penalty : PENALTIES) {
      for (int step = 0; step < MOST_STEPS; step++) {
        double[] next = improved(coefficients, byFold, penalty);
        if (Arrays.equals(next, coefficients)) {
          break;
        }
        coefficients = next;
        byFold = differentiate(coefficients);
      }
      List<double[]> heldOut = withoutEachFold(coefficients, byFold, penalty);
      double score = score(heldOut);
      if (!(score > candidates.get(candidates.size() - 1).score - TEMPERATURE)) {
        break;
      }
      candidates.add(new Candidate(coefficients, heldOut, score));
    }
    double[] scores = candidates.stream().mapToDouble(c -> c.score / TEMPERATURE).toArray();
    double[] shares = Stats.argMax(scores) == 0 ? new double[] {1} : Stats.softmax(scores);
    double[][] heldOut = new double[terms.length][];
    for (int fold = 0; fold < folds.size(); fold++) {
      int without = fold;
      double[] learned = average(shares, i -> candidates.get(i).byFold.get(without));
      for (int row : folds.get(fold)) {
        heldOut[row] = learned;
      }
    }
    return new Result(average(shares, i -> candidates.get(i).coefficients), heldOut);
  }

  private double[] average(double[] shares, IntFunction<double[]> coefficients) {
    double[] average = new double[size];
    for (int i = 0; i < shares.length; i++) {
      Vectors.addScaled(average, shares[i], coefficients.apply(i));
    }
    return average;
  }

  /** One Newton step from the fit of all rows is as good as a refit, since a fold is a tenth. */
  private List<double[]> withoutEachFold(double[] from, List<Derivatives> byFold, double penalty) {
    return Parallel.map(
        folds.size(),
        fold -> {
          double[] moved = newtonStep(from, byFold, fold, penalty);
          Vectors.addScaled(moved, 1, from);
          return moved;
        });
  }

  /** A Newton step, halved until it helps; or the same coefficients if little is left to gain. */
  private double[] improved(double[] from, List<Derivatives> byFold, double penalty) {
    double[] step = newtonStep(from, byFold, -1, penalty);
    double promised = 0;
    for (int j = 0; j < size; j++) {
      promised -= step[j] * penalty * relativePenalties[j] * from[j];
    }
    promised += byFold.stream().mapToDouble(fold -> Vectors.dot(fold.slope, step)).sum();
    double before = promised > SMALLEST_GAIN ? penalisedScore(from, penalty) : 0;
    for (double length = 1; length * promised > SMALLEST_GAIN; length /= 2) {
      double[] next = from.clone();
      Vectors.addScaled(next, length, step);
      if (penalisedScore(next, penalty) > before) {
        return next;
      }
    }
    return from;
  }

  private double[] newtonStep(
      double[] from, List<Derivatives> byFold, int leftOut, double penalty) {
    DMatrixRMaj slope = new DMatrixRMaj(size, 1);
    DMatrixRMaj curvature = new DMatrixRMaj(size, size);
    for (int fold = 0; fold < byFold.size(); fold++) {
      if (fold != leftOut) {
        Vectors.addScaled(slope.data, 1, byFold.get(fold).slope);
        Vectors.addScaled(curvature.data, 1, byFold.get(fold).curvature);
      }
    }
    for (int j = 0; j < size; j++) {
      slope.add(j, 0, -penalty * relativePenalties[j] * from[j]);
      curvature.add(j, j, penalty * relativePenalties[j]);
    }
    DMatrixRMaj step = new DMatrixRMaj(size, 1);
    boolean solved = CommonOps_DDRM.solve(curvature, slope, step);
    return solved && Double.isFinite(Stats.sum(step.data)) ? step.data : new double[size];
  }

  private List<Derivatives> differentiate(double[] coefficients) {
    return Parallel.map(folds.size(), fold -> differentiate(coefficients, folds.get(fold)));
  }

  private Derivatives differentiate(double[] coefficients, int[] rows) {
    Derivatives total = new Derivatives(new double[size], new double[size * size]);
    double[] values = new double[outputs];
    double[] slopes = new double[outputs];
    double[] curvatures = new double[outputs];
    double[] mean = new double[size];
    double[] centred = new double[size];
    for (int row : rows) {
      predict(terms[row], coefficients, values);
      objective.differentiate(row, values, slopes, curvatures);
      // Several outputs are a softmax's, which only the differences between their terms move.
      double sum = outputs > 1 ? Stats.sum(curvatures) : 0;
      Arrays.fill(mean, 0);
      for (int o = 0; o < outputs && sum > 0; o++) {
        for (int j = 0; j < size; j++) {
          mean[j] += curvatures[o] / sum * terms[row][o * size + j];
        }
      }
      for (int o = 0; o < outputs; o++) {
        for (int j = 0; j < size; j++) {
          centred[j] = terms[row][o * size + j] - mean[j];
          total.slope[j] += slopes[o] * centred[j];
          double factor = curvatures[o] * centred[j];
          for (int i = 0; i <= j; i++) {
            total.curvature[j * size + i] += factor * centred[i];
          }
        }
      }
    }
    for (int j = 0; j < size; j++) {
      for (int i = 0; i < j; i++) {
        total.curvature[i * size + j] = total.curvature[j * size + i];
      }
    }
    return total;
  }

  private double penalisedScore(double[] coefficients, double penalty) {
    double score = score(inEveryFold(coefficients));
    for (int j = 0; j < size; j++) {
      score -= penalty * relativePenalties[j] * coefficients[j] * coefficients[j] / 2;
    }
    return score;
  }

  private List<double[]> inEveryFold(double[] coefficients) {
    return Collections.nCopies(folds.size(), coefficients);
  }

  private double score(List<double[]> byFold) {
    double[] scores = new double[folds.size()];
    Parallel.forEach(
        scores.length,
        fold -> {
          double[] values = new double[outputs];
          double sum = 0;
          for (int row : folds.get(fold)) {
            predict(terms[row], byFold.get(fold), values);
            sum += objective.score(row, values);
          }
          scores[fold] = sum;
        });
    return Stats.sum(scores);
  }
}
