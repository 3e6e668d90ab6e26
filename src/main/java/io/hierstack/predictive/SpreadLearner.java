package io.hierstack.predictive;

import static io.hierstack.predictive.Spread.DISAGREEMENT;
import static io.hierstack.predictive.Spread.KNOTS;
import static io.hierstack.predictive.Spread.POWER;
import static io.hierstack.predictive.Spread.SKEW;
import static io.hierstack.predictive.Spread.TAIL;

import io.hierstack.common.InputException;
import io.hierstack.folds.Folds;
import io.hierstack.internal.math.Cholesky;
import io.hierstack.internal.math.IndexSort;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Learns a point forecast's {@link Spread} from held-out rows, as the mode of a posterior with weak
 * priors. Scores have a floor, so a wild row has no pull on it.
 */
final class SpreadLearner {
  static final int FEWEST_RESIDUALS = 3;

  /** More rows than this say little more about a dozen numbers. */
  private static final int MOST_ROWS = 2000;

  private static final int FOLDS = 5;
  private static final int MOST_KNOTS = 6;
  private static final int MOST_STEPS = 50;
  private static final double LEAST_GAIN = 0.02;
  private static final double NUDGE = 1e-5;

  /** Knots that were any closer would not survive being saved in four digits. */
  private static final double LEAST_SPACING = 0.01;

  /** The priors' means and sds for the tail, the skew, the power and disagreement. */
  private static final double[] PRIOR_MEANS = {-1, 0, 0, -1};

  private static final double[] PRIOR_SDS = {1.5, 1, 2, 1.5};
  private static final double SD_BETWEEN_KNOTS = 0.3;
  private static final double SD_OF_KNOT = 10;

  /** Zeros that miss by this many times the usual error are taken as cells left unfilled. */
  private static final double UNFILLED = 3;

  private final double[] observed;
  private final double[] means;
  private final double[] distances;
  private final Spread prior;
  private final Spread overAll;
  private final Spread[] withoutRow;

  /** For the model at one place among all point forecasts, which are [model][row] or NaN. */
  SpreadLearner(String model, Scoring scoring, double[] observed, double[][] allMeans, int own) {
    this.observed = observed;
    means = allMeans[own];
    distances = new double[means.length];
    double[] ofRow = new double[allMeans.length];
    for (int row = 0; row < means.length; row++) {
      for (int k = 0; k < ofRow.length; k++) {
        ofRow[k] = allMeans[k][row];
      }
      distances[row] = Spread.distance(ofRow, own);
    }
    int[] rows = usableRows(model, scoring.familyOf(model), scoring.support());
    prior = prior(scoring.familyOf(model), scoring.support(), rows);
    overAll = learn(prior, rows);
    withoutRow = new Spread[means.length];
    Arrays.fill(withoutRow, overAll);
    Map<List<Double>, Integer> units = new HashMap<>();
    int[] unitOfRow =
        Arrays.stream(rows)
            .map(i -> units.computeIfAbsent(List.of(means[i], observed[i]), key -> units.size()))
            .toArray();
    Folds folds = Folds.deal(unitOfRow, FOLDS, Seeds.stream(0));
    for (int fold = 0; fold < folds.count(); fold++) {
      Spread spread = learn(overAll, IntStream.of(folds.outside(fold)).map(i -> rows[i]).toArray());
      IntStream.of(folds.inside(fold)).forEach(i -> withoutRow[rows[i]] = spread);
    }
  }

  Spread overAll() {
    return overAll;
  }

  /** A row's forecast, with a spread learned from other rows, so that its score is held out. */
  Predictive heldOut(int row) {
    return withoutRow[row].around(means[row], distances[row]);
  }

  /** Whether the forecasts of exactly zero are cells that a loop over folds never reached. */
  static boolean areZerosUnfilled(double[] observed, double[] means) {
    int[] zeros = IntStream.range(0, means.length).filter(i -> means[i] == 0).toArray();
    int[] others = IntStream.range(0, means.length).filter(i -> Math.abs(means[i]) > 0).toArray();
    IntToDoubleFunction error = i -> Math.abs(observed[i] - means[i]);
    return zeros.length >= FEWEST_RESIDUALS
        && others.length >= FEWEST_RESIDUALS
        && quantile(zeros, error, 0.1) > UNFILLED * quantile(others, error, 0.5);
  }

  /** Evenly spaced in the order of their forecasts. */
  private int[] usableRows(String model, Family family, Support support) {
    int[] given = IntStream.range(0, means.length).filter(i -> !Double.isNaN(means[i])).toArray();
    if (given.length < FEWEST_RESIDUALS) {
      throw new InputException(
          "Model '"
              + model
              + "' has too few forecasts to learn their spread. Give its sd_ column.");
    }
    if (!family.isForCounts() && IntStream.of(given).filter(i -> error(i) > 0).count() < 2) {
      throw new InputException(
          "Model '"
              + model
              + "' predicts the outcome exactly, as only in-sample predictions do. Predict each row"
              + " from a fit that did not see it.");
    }
    boolean areUnfilled = areZerosUnfilled(observed, means);
    boolean needsPositive = family == Family.LOG_NORMAL || family.isForCounts();
    // Exact hits would pull a density's scale to zero.
    int[] rows =
        IntStream.of(given)
            .filter(i -> needsPositive ? means[i] > 0 : !(areUnfilled && means[i] == 0))
            .filter(i -> error(i) > 0 || support.whole() || observed[i] == support.lower())
            .toArray();
    int[] order = IntStream.range(0, rows.length).toArray();
    IndexSort.sort(each(rows, i -> means[i]), order, rows.length, new int[rows.length]);
    int count = Math.min(MOST_ROWS, rows.length);
    return IntStream.range(0, count)
        .map(i -> rows[order[(int) ((i + 0.5) * rows.length / count)]])
        .toArray();
  }

  /** Places the knots, and starts them at the usual error. */
  private Spread prior(Family family, Support support, int[] rows) {
    int knots = Math.max(2, Math.min(MOST_KNOTS, (int) Math.cbrt(rows.length)));
    double[] numbers = new double[KNOTS + knots];
    double least = quantile(rows, i -> Math.abs(means[i]) + errorIfAny(i), 0.02);
    numbers[Spread.LEAST_SIZE] = least;
    double first = quantile(rows, i -> JohnsonSu.asinh(means[i] / least), 0.01);
    double last = quantile(rows, i -> JohnsonSu.asinh(means[i] / least), 0.99);
    numbers[Spread.FIRST_KNOT] = first;
    numbers[Spread.KNOT_SPACING] = Math.max(LEAST_SPACING, (last - first) / (knots - 1));
    numbers[Spread.WHEN_ALONE] = 1;
    System.arraycopy(PRIOR_MEANS, 0, numbers, TAIL, PRIOR_MEANS.length);
    Spread flat = new Spread(family, support, numbers.clone());
    double usual = quantile(rows, i -> errorIfAny(i) / flat.scale(means[i], Double.NaN), 0.5);
    numbers[DISAGREEMENT] -= Math.log(usual);
    Arrays.fill(numbers, KNOTS, numbers.length, Math.log(family == Family.NORMAL ? usual : 0.5));
    return new Spread(family, support, numbers);
  }

  /** Takes Newton steps, with the outer products of the rows' gradients as the curvature. */
  private Spread learn(Spread start, int[] rows) {
    Spread best = start;
    double value = logPosterior(best, rows);
    double gain = Double.POSITIVE_INFINITY;
    for (int count = 0; count < MOST_STEPS && gain > LEAST_GAIN; count++) {
      double[] step = newtonStep(best, rows);
      double longest = Math.min(1, 1 / Vectors.largestMagnitude(step));
      gain = 0;
      for (double length = longest; length > longest / 100 && gain == 0; length /= 2) {
        double[] numbers = best.numbers().clone();
        Vectors.addScaled(numbers, length, step);
        Spread tried = new Spread(best.family(), best.support(), numbers);
        double rise = logPosterior(tried, rows) - value;
        if (rise > 0) {
          best = tried;
          gain = rise;
          value += rise;
        }
      }
    }
    Spread found = best;
    double[] numbers = found.numbers().clone();
    numbers[Spread.WHEN_ALONE] = quantile(rows, i -> found.widening(means[i], distances[i]), 0.6);
    return new Spread(found.family(), found.support(), numbers);
  }

  private double logPosterior(Spread spread, int[] rows) {
    double[] numbers = spread.numbers();
    double sum = 0;
    for (int j = TAIL; j < numbers.length; j++) {
      sum -= Math.pow((numbers[j] - prior.numbers()[j]) / priorSd(j), 2) / 2;
      sum -= j > KNOTS ? stiffness() * Math.pow(numbers[j] - numbers[j - 1], 2) / 2 : 0;
    }
    for (int row : rows) {
      sum += score(spread, row, spread.scale(means[row], distances[row]), 0, 0);
    }
    return sum;
  }

  private double[] newtonStep(Spread spread, int[] rows) {
    double[] numbers = spread.numbers();
    double[] gradient = new double[numbers.length];
    double[][] curvature = new double[numbers.length][numbers.length];
    for (int j = 0; j < numbers.length; j++) {
      curvature[j][j] = Math.pow(priorSd(j), -2);
      gradient[j] = j < TAIL ? 0 : (prior.numbers()[j] - numbers[j]) * curvature[j][j];
      if (j > KNOTS) {
        double stiffness = stiffness();
        gradient[j] -= stiffness * (numbers[j] - numbers[j - 1]);
        gradient[j - 1] += stiffness * (numbers[j] - numbers[j - 1]);
        curvature[j][j] += stiffness;
        curvature[j - 1][j - 1] += stiffness;
        curvature[j][j - 1] -= stiffness;
      }
    }
    for (int row : rows) {
      double[] slopes = slopes(spread, row);
      Vectors.addScaled(gradient, 1, slopes);
      for (int j = TAIL; j < numbers.length; j++) {
        Vectors.addScaled(curvature[j], slopes[j], slopes, j + 1);
      }
    }
    Cholesky.factorInPlace(curvature, 0);
    return Cholesky.solve(curvature, gradient);
  }

  /** The gradient of one row's score. Differences serve every family and support alike. */
  private double[] slopes(Spread spread, int row) {
    double scale = spread.scale(means[row], distances[row]);
    double score = score(spread, row, scale, 0, 0);
    double byScale = (score(spread, row, scale * (1 + NUDGE), 0, 0) - score) / NUDGE;
    double byOwn =
        Double.isNaN(distances[row])
            ? byScale
            : byScale / Math.pow(spread.widening(means[row], distances[row]), 2);
    double[] slopes = new double[spread.numbers().length];
    if (spread.family() == Family.NORMAL) {
      slopes[TAIL] = (score(spread, row, scale, NUDGE, 0) - score) / NUDGE;
      slopes[SKEW] = (score(spread, row, scale, 0, NUDGE) - score) / NUDGE;
    }
    slopes[POWER] = byOwn * spread.power() * (1 - spread.power()) * spread.logSize(means[row]);
    slopes[DISAGREEMENT] = byScale - byOwn;
    double position = spread.position(means[row]);
    slopes[KNOTS + (int) position] = byScale * (1 - position % 1);
    slopes[KNOTS + (int) position + 1] = byScale * (position % 1);
    return slopes;
  }

  private double score(Spread spread, int row, double scale, double moreTail, double moreSkew) {
    double[] numbers = spread.numbers();
    Predictive forecast =
        spread.shaped(means[row], scale, numbers[TAIL] + moreTail, numbers[SKEW] + moreSkew);
    return Math.max(
        forecast.logDensity(observed[row]),
        Scores.floor(forecast, observed[row], spread.support()));
  }

  /**
   * The prior precision of the step from one knot to the next, which is less if they are far apart.
   */
  private double stiffness() {
    return Math.pow(SD_BETWEEN_KNOTS * Math.max(1, prior.numbers()[Spread.KNOT_SPACING]), -2);
  }

  private static double priorSd(int place) {
    return place >= TAIL && place < KNOTS ? PRIOR_SDS[place - TAIL] : SD_OF_KNOT;
  }

  private double error(int row) {
    return Math.abs(observed[row] - means[row]);
  }

  private double errorIfAny(int row) {
    return error(row) > 0 ? error(row) : Double.NaN;
  }

  /** Of the values that are not NaN; 1 if there are none. */
  private static double quantile(int[] rows, IntToDoubleFunction value, double level) {
    double[] known = Arrays.stream(each(rows, value)).filter(x -> !Double.isNaN(x)).toArray();
    return known.length == 0 ? 1 : Stats.quantile(known, level);
  }

  private static double[] each(int[] rows, IntToDoubleFunction value) {
    return IntStream.of(rows).mapToDouble(value).toArray();
  }
}
