package io.hierstack.engine.jvm;

import io.hierstack.draws.Draws;
import io.hierstack.encoding.Component;
import io.hierstack.encoding.Problem;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The softmax regression with no prior.
 *
 * @param estimate one draw of the intercepts and coefficients
 * @param diverged whether the search was stopped on its way to infinity
 */
public record MaximumLikelihood(Draws estimate, boolean diverged) {
  /** A coefficient this large moves a weight by a factor of e^30: to zero or one. */
  private static final double FARTHEST = 30;

  /** Past this, a flat likelihood means that weights have reached zero, not a maximum. */
  private static final double SATURATED = 12;

  public static MaximumLikelihood fit(Problem problem) {
    WeightModel model = problem.model();
    Likelihood likelihood = new Likelihood(problem);
    Coefficients values = Coefficients.zeros(model);
    Coefficients slopes = Coefficients.zeros(model);
    Flat flatValues = flatten(values, model);
    Flat flatSlopes = flatten(slopes, model);
    double tolerance = 1e-9 * problem.inputs().count();
    Lbfgs.Result best =
        Lbfgs.maximise(
            (position, gradient) -> {
              flatValues.setFrom(position);
              forShared(model, values, Vectors::copy);
              double score = likelihood.evaluate(values, slopes);
              forShared(model, slopes, (first, other) -> Vectors.addScaled(first, 1, other));
              flatSlopes.copyTo(gradient, 0);
              return score;
            },
            flatValues.size(),
            tolerance,
            FARTHEST);

    List<String> names = new ArrayList<>(Parameter.vectorNames("mu", model.logits()));
    names.addAll(Coefficients.names(model.components(), model.logits()));
    double[][] columns =
        Arrays.stream(best.position()).mapToObj(x -> new double[] {x}).toArray(double[][]::new);
    return new MaximumLikelihood(
        Draws.of(names, new double[][][] {columns}),
        !best.converged() || Vectors.largestMagnitude(best.position()) > SATURATED);
  }

  /** Pairs the first logit's coefficients with each other logit's, in the terms that share them. */
  private static void forShared(
      WeightModel model, Coefficients coefficients, BiConsumer<double[], double[]> action) {
    for (Component term : model.components()) {
      double[][] byLogit = coefficients.byTerm()[term.number() - 1];
      for (int k = 1; k < byLogit.length && term.isShared(); k++) {
        action.accept(byLogit[0], byLogit[k]);
      }
    }
  }

  private static Flat flatten(Coefficients coefficients, WeightModel model) {
    List<double[]> parts = new ArrayList<>(List.of(coefficients.intercepts()));
    parts.addAll(coefficients.arrays(model.components()));
    return new Flat(parts);
  }
}
