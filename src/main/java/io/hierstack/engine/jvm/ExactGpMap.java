package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.ExactGpBasis;
import io.hierstack.internal.math.Cholesky;
import io.hierstack.internal.math.Vectors;
import java.util.Arrays;

/** The exact Gaussian process: amplitude times L z, for the Cholesky factor L of the kernel. */
final class ExactGpMap implements CoefficientMap {
  private final ExactGpBasis basis;
  private final Kernel kernel;
  private final Parameter z;
  private final double[][][] factors;
  private final double[][][] kernelSlopes;
  private final double[] scratch;

  ExactGpMap(Component term, ExactGpBasis basis, Parameters parameters) {
    this.basis = basis;
    this.kernel = Kernel.declare(term, parameters);
    this.z = parameters.perCoefficient(term, "z", Hyperprior.Normal.STANDARD);
    this.factors = new double[parameters.logits()][basis.size()][basis.size()];
    this.kernelSlopes = new double[parameters.logits()][basis.size()][basis.size()];
    this.scratch = new double[basis.size()];
  }

  @Override
  public void forward(int logit, double[] coefficients) {
    double[][] factor = factors[logit];
    basis.kernel(kernel.lengthScale().at(logit), factor);
    for (int i = 0; i < factor.length; i++) {
      // The kernel's derivative by log length scale, but for a factor of 1 / length scale².
      Vectors.multiply(factor[i], basis.squaredDistances()[i], kernelSlopes[logit][i], i + 1);
    }
    boolean singular = Cholesky.factorInPlace(factor, 0) >= 0;
    Cholesky.times(factor, z.values[logit], scratch);
    Arrays.fill(coefficients, singular ? Double.NaN : 0);
    Vectors.addScaled(coefficients, kernel.amplitude().at(logit), scratch);
  }

  @Override
  public double backward(int logit, double[] coefficients, double[] coefficientGradient) {
    kernel.amplitude().addLogGradient(logit, Vectors.dot(coefficients, coefficientGradient));

    double[][] factorSlope = kernelSlopes[logit];
    differentiateFactor(factors[logit], factorSlope);
    Cholesky.times(factorSlope, z.values[logit], scratch);
    double amplitude = kernel.amplitude().at(logit);
    double rho = kernel.lengthScale().at(logit);
    double slope = amplitude * Vectors.dot(scratch, coefficientGradient) / (rho * rho);
    kernel.lengthScale().addLogGradient(logit, slope);

    Arrays.fill(scratch, 0);
    Cholesky.addTransposeTimes(factors[logit], coefficientGradient, scratch);
    Vectors.addScaled(z.gradient[logit], amplitude, scratch);
    return 0;
  }

  /** Overwrites dK with dL, solving dK = dL L' + L dL' one element at a time. */
  private static void differentiateFactor(double[][] factor, double[][] slope) {
    for (int i = 0; i < factor.length; i++) {
      for (int j = 0; j < i; j++) {
        double known =
            Vectors.dot(slope[i], factor[j], j) + Vectors.dot(factor[i], slope[j], j + 1);
        slope[i][j] = (slope[i][j] - known) / factor[j][j];
      }
      slope[i][i] = (slope[i][i] / 2 - Vectors.dot(slope[i], factor[i], i)) / factor[i][i];
    }
  }
}
