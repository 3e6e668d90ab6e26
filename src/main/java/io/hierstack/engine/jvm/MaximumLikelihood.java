package io.hierstack.engine.jvm;

import io.hierstack.draws.Draws;
import io.hierstack.encoding.Problem;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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
    FreeScore score = new FreeScore(model, new Likelihood(problem));
    double tolerance = 1e-9 * problem.inputs().count();
    Lbfgs.Result best = Lbfgs.maximise(score, score.size(), tolerance, FARTHEST);

    List<String> names = new ArrayList<>(Parameter.vectorNames("mu", model.logits()));
    names.addAll(Coefficients.names(model.components(), model.logits()));
    double[][] columns =
        Arrays.stream(best.position()).mapToObj(x -> new double[] {x}).toArray(double[][]::new);
    return new MaximumLikelihood(
        Draws.of(names, new double[][][] {columns}),
        !best.converged() || Vectors.largestMagnitude(best.position()) > SATURATED);
  }
}
