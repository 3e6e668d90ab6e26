package io.hierstack.serving;

import io.hierstack.blending.CompiledFit;
import io.hierstack.calibration.Calibration;
import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.WeightModel;
import io.hierstack.fitting.Fit;
import io.hierstack.internal.math.Stats;
import io.hierstack.posterior.Predictor;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import io.hierstack.table.Table;
import io.hierstack.trees.CrossFit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Cuts a fit down to the fewest draws and trees that stay close to it. The errors are measured on
 * some training rows, which are treated as new.
 */
public final class Thinning {
  static final int MOST_DRAWS = 512;

  private static final int FEWEST_DRAWS = 64;
  private static final int PROBED_WEIGHTS = 1000;
  private static final int PROBES_OF_A_COEFFICIENT = 15;
  private static final int CHECKED_ROWS = 1000;

  /** How far the draws that are kept may move a weight, on average. */
  private static final double WEIGHT_ERROR = 0.003;

  /** How far a forecast's mean or sd may move, in sds, in the share of rows that follows. */
  private static final double BLEND_ERROR = 0.05;

  private static final double SHARE_OF_ROWS = 0.95;

  /** A fit that keeps only some folds of its trees, with its number of trees and its error. */
  private record Trial(CompiledFit fit, int weightFolds, int folds, int trees, double error) {}

  private final CompiledFit whole;
  private final Table rows;
  private final WeightSummary exactWeights;
  private final Optional<Predictions> predictions;
  private final List<Predictive> exact;

  private Thinning(CompiledFit whole, Table training) {
    int count = Math.min(CHECKED_ROWS, training.rowCount());
    this.whole = whole;
    // The offset keeps these apart from the rows that choose the draws.
    this.rows =
        training.rows(
            IntStream.range(0, count)
                .map(i -> (int) ((i + 0.7) * training.rowCount() / count))
                .toArray());
    this.exactWeights = weights(whole);
    this.predictions =
        Predictions.recordedIn(rows, whole.models()).filter(Thinning::coversEveryRow);
    this.exact =
        predictions.stream()
            .map(given -> whole.forecasts(given, rows, exactWeights))
            .flatMap(forecasts -> IntStream.range(0, count).mapToObj(forecasts))
            .toList();
  }

  public static ServedFit of(Fit fit) {
    CompiledFit whole = fit.compiled();
    if (whole.predictor().draws().size() == 1 && whole.calibration().get().isEmpty()) {
      // There is nothing to cut, so the training rows may even be gone.
      return new ServedFit(
          whole.with(
              whole.predictor().serving(whole.predictor().model(), whole.predictor().draws()),
              Optional.empty()),
          new ServedFit.Errors(0, 0, 0));
    }
    Thinning thinning = new Thinning(whole, fit.training().table());
    CompiledFit small = thinning.withFewDraws(fit.training().problem().inputs());
    double blendError = Double.NaN;
    if (thinning.predictions.isPresent()) {
      Trial best = thinning.withFewFolds(small);
      small = best.fit;
      blendError = best.error;
    }
    DoubleSummaryStatistics errors = thinning.weightErrors(small);
    return new ServedFit(
        small, new ServedFit.Errors(errors.getAverage(), errors.getMax(), blendError));
  }

  /** Doubles the draws until the weights' error is small. */
  private CompiledFit withFewDraws(Inputs inputs) {
    Predictor all = whole.predictor();
    int size = all.draws().size();
    if (size <= FEWEST_DRAWS) {
      return withDraws(IntStream.range(0, size).toArray());
    }
    // The weights can differ in only as many ways as there are coefficients.
    long weights =
        Math.min(PROBED_WEIGHTS, PROBES_OF_A_COEFFICIENT * all.model().coefficientCount());
    Inputs probed = inputs.spaced((int) Math.max(1, weights / whole.models().size()), 0);
    Herding herding = new Herding(all.mixing().weightDraws(probed, size));
    for (int count = FEWEST_DRAWS; ; count *= 2) {
      CompiledFit small = withDraws(herding.pick(Math.min(count, size)));
      if (count >= Math.min(MOST_DRAWS, size) || weightErrors(small).getAverage() < WEIGHT_ERROR) {
        return small;
      }
    }
  }

  /** Starts from one fold of each forest, and adds whichever removes most error for its trees. */
  private Trial withFewFolds(CompiledFit fit) {
    Trial best = trial(fit, 1, 1);
    while (best.error > BLEND_ERROR) {
      Trial from = best;
      Optional<Trial> next =
          Stream.of(
                  trial(fit, from.weightFolds + 1, from.folds),
                  trial(fit, from.weightFolds, from.folds + 1))
              .filter(trial -> trial.trees > from.trees)
              .min(
                  Comparator.comparingDouble(
                      trial -> (trial.error - from.error) / (trial.trees - from.trees)));
      if (next.isEmpty()) {
        break;
      }
      best = next.get();
    }
    return best;
  }

  private Trial trial(CompiledFit fit, int weightFolds, int folds) {
    List<CrossFit> kept = new ArrayList<>();
    WeightModel model =
        fit.predictor().model().withForests(all -> firstFolds(all, weightFolds, kept));
    Optional<Calibration> calibration =
        fit.calibration().get().map(it -> it.withForests(all -> firstFolds(all, folds, kept)));
    CompiledFit small =
        fit.with(fit.predictor().serving(model, fit.predictor().draws()), calibration);
    IntFunction<Predictive> served =
        small.forecasts(predictions.orElseThrow(), rows, weights(small));
    double[] errors =
        IntStream.range(0, exact.size())
            .mapToDouble(row -> distance(served.apply(row), exact.get(row)))
            .toArray();
    int trees = kept.stream().mapToInt(CrossFit::treeCount).sum();
    return new Trial(small, weightFolds, folds, trees, Stats.quantile(errors, SHARE_OF_ROWS));
  }

  /** Log densities that were given beside the predictions may stand in rows that have none. */
  private static boolean coversEveryRow(Predictions given) {
    return IntStream.range(0, given.table().rowCount())
        .allMatch(
            row ->
                IntStream.range(0, given.models().size()).anyMatch(k -> given.isPresent(row, k)));
  }

  private static CrossFit firstFolds(CrossFit forest, int count, List<CrossFit> kept) {
    kept.add(forest.firstFolds(count));
    return kept.get(kept.size() - 1);
  }

  /** In sds of the outcome or, for classes, of whether it is each class. */
  private double distance(Predictive served, Predictive exact) {
    int classes = predictions.orElseThrow().classes().size();
    double distance = 0;
    for (int c = 0; c < classes; c++) {
      double chance = Math.exp(exact.logDensity(c));
      double moved = Math.abs(Math.exp(served.logDensity(c)) - chance);
      distance = Math.max(distance, moved / Math.sqrt(chance * (1 - chance) + 1e-12));
    }
    if (classes > 0) {
      return distance;
    }
    // Tails that are too heavy leave no sd, and a forecast of one value has none to divide by.
    boolean heavy = !Double.isFinite(exact.sd());
    double sd = heavy ? exact.typicalSpread() : exact.sd();
    double moved =
        heavy
            ? Math.abs(served.typicalValue() - exact.typicalValue())
            : Math.max(Math.abs(served.mean() - exact.mean()), Math.abs(served.sd() - sd));
    return moved > 0 ? Math.min(1, moved / sd) : 0;
  }

  private CompiledFit withDraws(int[] picked) {
    Predictor all = whole.predictor();
    List<String> names = all.draws().names().stream().filter(n -> !n.endsWith("__")).toList();
    double[][] kept =
        Inputs.select(names.stream().map(all.draws()::column).toArray(double[][]::new), picked);
    Draws draws = Draws.of(names, new double[][][] {kept});
    return whole.with(all.serving(all.model(), draws), whole.calibration().get());
  }

  private WeightSummary weights(CompiledFit fit) {
    return fit.predictor().weights(fit.inputs(rows), Progress.NONE);
  }

  private DoubleSummaryStatistics weightErrors(CompiledFit small) {
    double[][] served = weights(small).means();
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (int k = 0; k < served.length; k++) {
      for (int row = 0; row < served[k].length; row++) {
        errors.accept(Math.abs(served[k][row] - exactWeights.means()[k][row]));
      }
    }
    return errors;
  }
}
