package io.hierstack.posterior;

import io.hierstack.encoding.ExactGpBasis;
import io.hierstack.internal.math.Cholesky;
import io.hierstack.internal.math.FastExp;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The exact Gaussian process at one input, without the Cholesky factor for each draw that {@link
 * ExactGpDraws} takes. The conditional mean is exact: a sum of kernels, whose weights are solved
 * for once. The conditional sd barely moves a mean weight, so it is given only the nearest points,
 * and is interpolated between a few length scales.
 */
final class ServedGpDraws implements TermDraws {
  private static final int NEIGHBOURS = 20;
  private static final int KNOTS = 8;

  private final ExactGpBasis basis;
  private final double[][] amplitudes;
  private final double[][] noise;

  /** As [logit][draw]: -1 / (2 rho²), and where that lies among the knots. */
  private final double[][] rates;

  private final double[][] places;
  private final double[] knotRates = new double[KNOTS];

  /** As [logit][point][draw]. */
  private final double[][][] kernelWeights;

  ServedGpDraws(ExactGpBasis basis, TermContext context) {
    this.basis = basis;
    this.amplitudes = context.perLogit("amplitude");
    this.noise = context.noise();
    this.kernelWeights = context.perCoefficient("z");
    double[][] lengthScales = context.perLogit("length_scale");
    DoubleSummaryStatistics logs =
        Arrays.stream(lengthScales)
            .flatMapToDouble(Arrays::stream)
            .map(Math::log)
            .summaryStatistics();
    double step = Math.max(1e-9, (logs.getMax() - logs.getMin()) / (KNOTS - 1));
    Arrays.setAll(knotRates, j -> -0.5 * Math.exp(-2 * (logs.getMin() + j * step)));
    this.rates = map(lengthScales, rho -> -0.5 / (rho * rho));
    this.places = map(lengthScales, rho -> (Math.log(rho) - logs.getMin()) / step);
    double[][] factor = new double[basis.size()][basis.size()];
    for (int k = 0; k < lengthScales.length; k++) {
      for (int s = 0; s < lengthScales[k].length; s++) {
        basis.factor(lengthScales[k][s], factor);
        solveTransposed(factor, kernelWeights[k], s);
      }
    }
  }

  @Override
  public void addTo(double[][][] logits, double[][] inputs) {
    double[][] points = Stats.transpose(inputs);
    for (int i = 0; i < points.length; i++) {
      double[] distances = basis.squaredDistancesTo(points[i]);
      double[] sds = sdsAtKnots(distances);
      for (int k = 0; k < rates.length; k++) {
        double[] means = means(k, distances);
        for (int s = 0; s < means.length; s++) {
          int knot = Math.min(KNOTS - 2, (int) places[k][s]);
          double sd = sds[knot] + (places[k][s] - knot) * (sds[knot + 1] - sds[knot]);
          logits[i][k][s] += amplitudes[k][s] * (means[s] + sd * noise[k][s]);
        }
      }
    }
  }

  private double[] means(int logit, double[] distances) {
    double[] means = new double[rates[logit].length];
    double[] kernel = new double[means.length];
    for (int j = 0; j < distances.length; j++) {
      exponents(rates[logit], distances[j], kernel);
      FastExp.expWithinLimit(kernel, kernel, kernel.length);
      Vectors.addProduct(means, kernel, kernelWeights[logit][j], means.length);
    }
    return means;
  }

  private static void exponents(double[] rates, double distance, double[] out) {
    for (int s = 0; s < out.length; s++) {
      out[s] = Math.max(rates[s] * distance, -FastExp.LIMIT);
    }
  }

  /** With the input after its neighbours, the last pivot of their kernel's factor is its sd. */
  private double[] sdsAtKnots(double[] distances) {
    int[] nearest =
        IntStream.range(0, distances.length)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> distances[j]))
            .limit(NEIGHBOURS)
            .mapToInt(j -> j)
            .toArray();
    int last = nearest.length;
    double[][] kernel = new double[last + 1][last + 1];
    double[] sds = new double[KNOTS];
    for (int knot = 0; knot < KNOTS; knot++) {
      for (int a = 0; a <= last; a++) {
        double[] from = a == last ? distances : basis.squaredDistances()[nearest[a]];
        for (int b = 0; b < a; b++) {
          kernel[a][b] = ExactGpBasis.correlation(knotRates[knot] * from[nearest[b]]);
        }
        kernel[a][a] = 1 + ExactGpBasis.JITTER;
      }
      sds[knot] = Cholesky.factorInPlace(kernel, 0) < 0 ? kernel[last][last] : 0;
    }
    return sds;
  }

  /** Replaces one draw of z by the solution of L' a = z. */
  private static void solveTransposed(double[][] lower, double[][] z, int draw) {
    for (int j = z.length - 1; j >= 0; j--) {
      z[j][draw] /= lower[j][j];
      for (int earlier = 0; earlier < j; earlier++) {
        z[earlier][draw] -= lower[j][earlier] * z[j][draw];
      }
    }
  }

  private static double[][] map(double[][] values, DoubleUnaryOperator function) {
    return Arrays.stream(values)
        .map(row -> Arrays.stream(row).map(function).toArray())
        .toArray(double[][]::new);
  }
}
