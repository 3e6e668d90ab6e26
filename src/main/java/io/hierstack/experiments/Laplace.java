package io.hierstack.experiments;

import io.hierstack.common.HierstackException;
import io.hierstack.internal.math.Eigen;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.nuts.LogDensity;
import java.util.Arrays;
import java.util.List;

/** The normal approximation at a mode of a density with few dimensions. */
public final class Laplace {
  private static final int MOST_STEPS = 200;
  private static final double DIFFERENCE = 1e-5;
  private static final double LEAST_CURVATURE = 1e-3;

  /** A Newton step that promises less than this in log density ends the search. */
  private static final double LEAST_GAIN = 1e-9;

  private final double[] centre;

  /** The principal axes, each one standard deviation long. */
  private final double[][] axes;

  private Laplace(double[] centre, double[][] axes) {
    this.centre = centre;
    this.axes = axes;
  }

  /** Climbs from {@code start} to a mode, by Newton steps that are halved until they gain. */
  public static Laplace climb(LogDensity density, double[] start) {
    double[] position = start.clone();
    double[] gradient = new double[start.length];
    for (int step = 0; step < MOST_STEPS; step++) {
      Parallel.checkInterrupt();
      Laplace here = new Laplace(position, axes(density, position));
      double height = density.evaluate(position, gradient);
      double[] newton = here.alongAxes(gradient);
      if (Arrays.stream(newton).map(z -> z * z / 2).sum() < LEAST_GAIN) {
        return here;
      }
      do {
        position = here.point(newton);
        Arrays.setAll(newton, j -> newton[j] / 2);
      } while (!(density.evaluate(position, gradient) >= height)
          && Arrays.stream(newton).anyMatch(z -> Math.abs(z) > 0));
    }
    throw new HierstackException("Found no posterior mode in " + MOST_STEPS + " Newton steps.");
  }

  public double[] centre() {
    return centre.clone();
  }

  /** The same shape around another point. */
  public Laplace movedTo(double[] point) {
    return new Laplace(point.clone(), axes);
  }

  /** The point that lies {@code z[j]} standard deviations along each axis j. */
  public double[] point(double[] z) {
    double[] point = centre.clone();
    for (int j = 0; j < axes.length; j++) {
      for (int p = 0; p < point.length; p++) {
        point[p] += z[j] * axes[j][p];
      }
    }
    return point;
  }

  /**
   * The density in the coordinates of {@link #point}, where it is nearly a standard normal and NUTS
   * needs few steps. Its draws are reported in the original coordinates.
   */
  public LogDensity whiten(LogDensity density) {
    return new LogDensity() {
      @Override
      public int dimension() {
        return centre.length;
      }

      @Override
      public double evaluate(double[] z, double[] gradient) {
        double logDensity = density.evaluate(point(z), gradient);
        System.arraycopy(alongAxes(gradient), 0, gradient, 0, gradient.length);
        return logDensity;
      }

      @Override
      public List<String> names() {
        return density.names();
      }

      @Override
      public double[] constrain(double[] z) {
        return density.constrain(point(z));
      }
    };
  }

  private double[] alongAxes(double[] gradient) {
    double[] slopes = new double[axes.length];
    for (int j = 0; j < axes.length; j++) {
      for (int p = 0; p < gradient.length; p++) {
        slopes[j] += axes[j][p] * gradient[p];
      }
    }
    return slopes;
  }

  /**
   * Curvatures count by their magnitude, so that a step climbs even where the density is convex.
   */
  private static double[][] axes(LogDensity density, double[] position) {
    Eigen eigen =
        Eigen.of(hessian(density, position))
            .orElseThrow(
                () ->
                    new HierstackException(
                        "The posterior has no usable curvature on the way to its mode."));
    double[][] axes = new double[position.length][];
    for (int j = 0; j < axes.length; j++) {
      double sd = 1 / Math.sqrt(Math.max(Math.abs(eigen.values()[j]), LEAST_CURVATURE));
      axes[j] = Arrays.stream(eigen.vectors()[j]).map(v -> sd * v).toArray();
    }
    return axes;
  }

  /** Central differences of the gradient, made symmetric. */
  private static double[][] hessian(LogDensity density, double[] position) {
    int size = position.length;
    double[][] hessian = new double[size][size];
    double[] above = new double[size];
    double[] below = new double[size];
    for (int j = 0; j < size; j++) {
      double[] moved = position.clone();
      moved[j] = position[j] + DIFFERENCE;
      density.evaluate(moved, above);
      moved[j] = position[j] - DIFFERENCE;
      density.evaluate(moved, below);
      for (int p = 0; p < size; p++) {
        double half = (above[p] - below[p]) / (4 * DIFFERENCE);
        hessian[j][p] += half;
        hessian[p][j] += half;
      }
    }
    return hessian;
  }
}
