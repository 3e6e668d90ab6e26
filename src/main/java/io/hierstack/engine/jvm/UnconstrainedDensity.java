package io.hierstack.engine.jvm;

import io.hierstack.hmc.Target;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The posterior as the sampler sees it: positive parameters on the real line, with Jacobians. */
final class UnconstrainedDensity implements Target {
  private final StackingPosterior posterior;
  private final Transform[] transforms;
  private final int[] positives;
  private final double[] theta;
  private final Transform.Point[] points;

  UnconstrainedDensity(StackingPosterior posterior) {
    this.posterior = posterior;
    this.transforms =
        Arrays.stream(posterior.priors()).map(Hyperprior::transform).toArray(Transform[]::new);
    this.positives =
        IntStream.range(0, transforms.length)
            .filter(i -> transforms[i] != Transform.IDENTITY)
            .toArray();
    this.theta = new double[transforms.length];
    this.points = new Transform.Point[transforms.length];
  }

  @Override
  public int dimension() {
    return theta.length;
  }

  @Override
  public double evaluate(double[] position, double[] gradient) {
    return evaluate(position, gradient, true);
  }

  @Override
  public double logDensity(double[] position) {
    return evaluate(position, new double[theta.length], false);
  }

  private double evaluate(double[] position, double[] gradient, boolean differentiates) {
    double logDensity = posterior.evaluate(transformed(position), gradient, differentiates);
    for (int i : positives) {
      logDensity += points[i].logSlope();
      gradient[i] = gradient[i] * Math.exp(points[i].logSlope()) + points[i].logSlopeDerivative();
    }
    return logDensity;
  }

  @Override
  public List<String> names() {
    return posterior.names();
  }

  @Override
  public double[] constrain(double[] position) {
    return posterior.withCoefficients(transformed(position));
  }

  Coefficients coefficients(double[] position) {
    return posterior.coefficients(transformed(position));
  }

  private double[] transformed(double[] position) {
    System.arraycopy(position, 0, theta, 0, theta.length);
    for (int i : positives) {
      points[i] = transforms[i].at(position[i]);
      theta[i] = points[i].value();
    }
    return theta;
  }
}
