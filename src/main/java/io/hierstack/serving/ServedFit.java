package io.hierstack.serving;

import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.encoding.Inputs;
import io.hierstack.fitting.Fit;
import io.hierstack.fitting.Origin;
import io.hierstack.fitting.Recipe;
import io.hierstack.posterior.Predictor;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A fit cut down to serve: a few of its draws, and none of its rows.
 *
 * @param meanError how far that moves a mean weight, on average over some training rows
 * @param largestError and at most
 */
public record ServedFit(Fit fit, double meanError, double largestError) {
  static final int MOST_DRAWS = 512;

  private static final int FEWEST_DRAWS = 64;
  private static final double WANTED_ERROR = 0.003;
  private static final int PROBED_WEIGHTS = 1000;
  private static final int CHECKED_ROWS = 1000;

  /** Doubles the draws until the error is small. It is measured on other rows than chose them. */
  public static ServedFit of(Fit whole) {
    Predictor all = whole.predictor();
    Draws draws = all.draws();
    if (draws.size() <= FEWEST_DRAWS) {
      return new ServedFit(with(whole, IntStream.range(0, draws.size()).toArray()), 0, 0);
    }
    Inputs rows = whole.training().problem().inputs();
    Inputs probed = rows.spaced(Math.max(1, PROBED_WEIGHTS / all.model().models().size()), 0);
    Inputs checked = rows.spaced(CHECKED_ROWS, 0.7);
    Herding herding = new Herding(all.mixing().weightDraws(probed, draws.size()));
    double[][] exact = all.weights(checked, Progress.NONE).means();
    for (int count = FEWEST_DRAWS; ; count *= 2) {
      Fit small = with(whole, herding.pick(Math.min(count, draws.size())));
      DoubleSummaryStatistics errors =
          errors(small.predictor().weights(checked, Progress.NONE).means(), exact);
      if (errors.getAverage() < WANTED_ERROR || count >= Math.min(MOST_DRAWS, draws.size())) {
        return new ServedFit(small, errors.getAverage(), errors.getMax());
      }
    }
  }

  static Fit withoutRows(Recipe recipe, Predictor predictor, List<String> densityColumns) {
    return new Fit(
        recipe,
        predictor,
        new Origin(densityColumns, Optional.empty(), List.of(), Optional.of(List.of()), Map::of),
        () -> {
          throw new IllegalStateException("A weigher has no training rows");
        },
        Optional.empty());
  }

  private static Fit with(Fit whole, int[] picked) {
    Draws all = whole.predictor().draws();
    List<String> names = all.names().stream().filter(name -> !name.endsWith("__")).toList();
    double[][] kept =
        Inputs.select(names.stream().map(all::column).toArray(double[][]::new), picked);
    Predictor serving = whole.predictor().serving(Draws.of(names, new double[][][] {kept}));
    return withoutRows(whole.recipe(), serving, whole.origin().densityColumns());
  }

  private static DoubleSummaryStatistics errors(double[][] served, double[][] exact) {
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (int k = 0; k < exact.length; k++) {
      for (int row = 0; row < exact[k].length; row++) {
        errors.accept(Math.abs(served[k][row] - exact[k][row]));
      }
    }
    return errors;
  }
}
