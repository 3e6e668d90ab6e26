package io.hierstack.engine.jvm;

import io.hierstack.encoding.WeightModel;
import io.hierstack.hmc.Posterior;
import io.hierstack.hmc.Target;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Parallel;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The posterior of a large table. Warm-up starts on a normal approximation of the score. Later a
 * corrected subsample guides the trajectories, so a draw takes one pass over all the rows and not
 * one for each step.
 */
final class SubsampledPosterior implements Posterior {
  private static final double DIFFERENCE_STEP = 1e-3;

  private final WeightModel model;
  private final Supplier<LogScore> whole;
  private final Subsample subsample;
  private final Function<LogScore, UnconstrainedDensity> withPrior;

  SubsampledPosterior(
      Supplier<LogScore> whole,
      Subsample subsample,
      Function<LogScore, UnconstrainedDensity> withPrior) {
    this.model = subsample.problem.model();
    this.whole = whole;
    this.subsample = subsample;
    this.withPrior = withPrior;
  }

  @Override
  public Target target() {
    return withPrior.apply(whole.get());
  }

  @Override
  public Optional<Posterior> rough() {
    double[] mode = mode();
    double[] slope = new FreeScore(model, whole.get()).gradient(mode);
    double[][] curvature = new double[mode.length][];
    Parallel.forEach(
        mode.length,
        Parallel.threads(),
        () -> {
          FreeScore score = new FreeScore(model, whole.get());
          return i -> {
            double[] moved = mode.clone();
            moved[i] += DIFFERENCE_STEP;
            curvature[i] = new double[mode.length];
            Vectors.addScaled(curvature[i], 1 / DIFFERENCE_STEP, score.gradient(moved));
            Vectors.addScaled(curvature[i], -1 / DIFFERENCE_STEP, slope);
          };
        });
    return Quadratic.peak(mode, curvature)
        .map(peak -> () -> withPrior.apply(peak.addedTo(new Likelihood(model, List.of()))));
  }

  @Override
  public Optional<Posterior> surrogate(List<double[]> draws) {
    int size = Coefficients.zeros(model).free().size();
    if (draws.size() < 1.5 * size + 20) {
      return Optional.empty();
    }
    int count = Math.min(draws.size(), 4 * size + 100);
    UnconstrainedDensity density = withPrior.apply(whole.get());
    double[][] points = new double[count][size];
    for (int i = 0; i < count; i++) {
      double[] draw = draws.get((int) ((long) i * draws.size() / count));
      density.coefficients(draw).free().copyTo(points[i], 0);
    }
    double[][] anchor = {Quadratic.means(points)};
    Supplier<LogScore> calibrated =
        LogScore.of(
            subsample.calibrated(anchor[0], lacking(LogScore.of(subsample.problem), anchor)[0]));
    return Quadratic.regress(points, lacking(calibrated, points))
        .map(correction -> () -> withPrior.apply(correction.addedTo(calibrated.get())));
  }

  /** Under standard normal priors, which keep a useless model's coefficients finite. */
  private double[] mode() {
    FreeScore score = new FreeScore(model, whole.get());
    double tolerance = 1e-3 * Math.sqrt(Stats.sum(subsample.problem.rowWeights()));
    return Lbfgs.maximise(
            (position, gradient) -> {
              double value = score.applyAsDouble(position, gradient);
              Vectors.addScaled(gradient, -1, position);
              return value - Vectors.dot(position, position) / 2;
            },
            score.size(),
            tolerance,
            Double.POSITIVE_INFINITY)
        .position();
  }

  /** At each point, the whole table's gradient less that of some rows. */
  private double[][] lacking(Supplier<LogScore> rows, double[][] points) {
    double[][] lacking = new double[points.length][];
    Parallel.forEach(
        points.length,
        Parallel.threads(),
        () -> {
          FreeScore all = new FreeScore(model, whole.get());
          FreeScore few = new FreeScore(model, rows.get());
          return i -> {
            lacking[i] = all.gradient(points[i]);
            Vectors.addScaled(lacking[i], -1, few.gradient(points[i]));
          };
        });
    return lacking;
  }
}
