package io.hierstack.experiments.gp;

import io.hierstack.internal.math.Cholesky;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.nuts.LogDensity;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The posterior of {@code gp_regression.stan}, over the logs of rho, a and sigma. It holds scratch
 * space, so one serves one thread.
 */
final class GpRegression implements LogDensity {
  static final List<String> PARAMETERS = List.of("rho", "a", "sigma");
  static final double PRIOR_SCALE = 3;

  /** The normal distribution of a new response. */
  record Prediction(double mean, double sd) {
    double density(double y) {
      double z = (y - mean) / sd;
      return Math.exp(-z * z / 2) / (sd * Math.sqrt(2 * Math.PI));
    }
  }

  private final GpData data;
  private final boolean jacobian;
  private final double[][] kernel;
  private final double[][] factor;
  private final double[][] inverse;
  private final double[] whitenedY;
  private final double[] scratch;
  private double rho;
  private double signalVariance;
  private double noiseVariance;

  private GpRegression(GpData data, boolean jacobian) {
    this.data = data;
    this.jacobian = jacobian;
    int size = data.size();
    kernel = new double[size][size];
    factor = new double[size][size];
    inverse = new double[size][size];
    whitenedY = new double[size];
    scratch = new double[size];
  }

  /** The density of the logs, which is the one to sample. */
  static GpRegression ofLogs(GpData data) {
    return new GpRegression(data, true);
  }

  /** The density of rho, a and sigma themselves, whose modes Stan's optimiser finds. */
  static GpRegression withoutJacobian(GpData data) {
    return new GpRegression(data, false);
  }

  @Override
  public int dimension() {
    return PARAMETERS.size();
  }

  @Override
  public List<String> names() {
    return PARAMETERS;
  }

  @Override
  public double[] constrain(double[] logs) {
    return Arrays.stream(logs).map(Math::exp).toArray();
  }

  /** Conditions on these parameters, for {@link #predict}, and returns their log density. */
  double condition(double[] logs) {
    Parallel.checkInterrupt();
    double[] parameters = constrain(logs);
    rho = parameters[0];
    signalVariance = parameters[1] * parameters[1];
    noiseVariance = parameters[2] * parameters[2];
    for (int i = 0; i < data.size(); i++) {
      covariances(data.x()[i], kernel[i], i + 1);
      System.arraycopy(kernel[i], 0, factor[i], 0, i + 1);
      factor[i][i] += noiseVariance;
    }
    if (Cholesky.factorInPlace(factor, 0) >= 0) {
      return Double.NEGATIVE_INFINITY;
    }
    Vectors.copy(data.y(), whitenedY);
    whiten(whitenedY);
    double logDensity = -Vectors.dot(whitenedY, whitenedY) / 2;
    for (int i = 0; i < data.size(); i++) {
      logDensity -= Math.log(factor[i][i]);
    }
    for (int p = 0; p < logs.length; p++) {
      logDensity += (jacobian ? logs[p] : 0) - Math.log1p(Math.pow(parameters[p] / PRIOR_SCALE, 2));
    }
    return logDensity;
  }

  double[] logDensities(List<double[]> points) {
    return points.stream().mapToDouble(this::condition).toArray();
  }

  /** The predictive density of {@code responses[i]} at {@code inputs[i]}, averaged over draws. */
  double[][] densities(List<double[]> draws, double[] inputs, double[][] responses) {
    double[][] densities =
        Arrays.stream(responses).map(ys -> new double[ys.length]).toArray(double[][]::new);
    for (double[] draw : draws) {
      condition(draw);
      for (int i = 0; i < inputs.length; i++) {
        Prediction prediction = predict(inputs[i]);
        for (int r = 0; r < responses[i].length; r++) {
          densities[i][r] += prediction.density(responses[i][r]) / draws.size();
        }
      }
    }
    return densities;
  }

  Map<String, Object> stanData() {
    return Map.of("N", data.size(), "x", data.x(), "y", data.y(), "prior_scale", PRIOR_SCALE);
  }

  Prediction predict(double x) {
    covariances(x, scratch, data.size());
    whiten(scratch);
    double unexplained = Math.max(0, signalVariance - Vectors.dot(scratch, scratch));
    return new Prediction(Vectors.dot(scratch, whitenedY), Math.sqrt(unexplained + noiseVariance));
  }

  /** Each slope is half the trace of (alpha alpha' - K^-1) dK, where alpha = K^-1 y. */
  @Override
  public double evaluate(double[] logs, double[] gradient) {
    double logDensity = condition(logs);
    if (!Double.isFinite(logDensity)) {
      return logDensity;
    }
    double[] alpha = invert();
    Arrays.fill(gradient, 0);
    for (int i = 0; i < data.size(); i++) {
      for (int j = 0; j < i; j++) {
        double term = (alpha[i] * alpha[j] - inverse[i][j]) * kernel[i][j];
        double distance = (data.x()[i] - data.x()[j]) / rho;
        gradient[0] += term * distance * distance;
        gradient[1] += 2 * term;
      }
      double diagonal = alpha[i] * alpha[i] - inverse[i][i];
      gradient[1] += diagonal * signalVariance;
      gradient[2] += diagonal * noiseVariance;
    }
    for (int p = 0; p < logs.length; p++) {
      double square = Math.exp(2 * logs[p]);
      gradient[p] += (jacobian ? 1 : 0) - 2 * square / (PRIOR_SCALE * PRIOR_SCALE + square);
    }
    return logDensity;
  }

  /** Fills the lower triangle of K^-1 and returns K^-1 y. It inverts the factor where it lies. */
  private double[] invert() {
    double[] alpha = new double[data.size()];
    for (int i = 0; i < data.size(); i++) {
      double[] row = factor[i];
      double reciprocal = 1 / row[i];
      Arrays.fill(scratch, 0);
      for (int j = 0; j < i; j++) {
        Vectors.addScaled(scratch, -row[j] * reciprocal, factor[j], j + 1);
      }
      scratch[i] = reciprocal;
      System.arraycopy(scratch, 0, row, 0, i + 1);
      Arrays.fill(inverse[i], 0);
      for (int j = 0; j <= i; j++) {
        Vectors.addScaled(inverse[j], row[j], row, j + 1);
      }
      Vectors.addScaled(alpha, whitenedY[i], row, i + 1);
    }
    return alpha;
  }

  private void covariances(double x, double[] out, int count) {
    for (int j = 0; j < count; j++) {
      double distance = (x - data.x()[j]) / rho;
      out[j] = signalVariance * Math.exp(-distance * distance / 2);
    }
  }

  /** Replaces v by L^-1 v. */
  private void whiten(double[] v) {
    for (int i = 0; i < v.length; i++) {
      v[i] = (v[i] - Vectors.dot(factor[i], v, i)) / factor[i][i];
    }
  }
}
