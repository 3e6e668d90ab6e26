package io.hierstack.baseline;

/** The optimiser's inner loops; small methods, so that a cold JVM compiles them early. */
final class Vectors {
  private Vectors() {}

  /** Over the first {@code length} entries, in two sums that the processor can overlap. */
  static double dot(double[] a, double[] b, int length) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < length; i += 2) {
      even += a[i] * b[i];
      odd += a[i + 1] * b[i + 1];
    }
    return even + odd + (i < length ? a[i] * b[i] : 0);
  }

  /** Adds {@code factor * x} to the start of {@code sum}. */
  static void add(double factor, double[] x, double[] sum, int length) {
    for (int i = 0; i < length; i++) {
      sum[i] += factor * x[i];
    }
  }

  static double[] times(double[] a, double[] b) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = a[i] * b[i];
    }
    return product;
  }

  static double[] over(double[] a, double[] b) {
    double[] quotient = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      quotient[i] = a[i] / b[i];
    }
    return quotient;
  }

  /** The sum of the vectors, each times its weight. */
  static double[] combine(double[][] vectors, double[] weights) {
    double[] sum = new double[vectors[0].length];
    for (int k = 0; k < vectors.length; k++) {
      if (weights[k] != 0) {
        add(weights[k], vectors[k], sum, sum.length);
      }
    }
    return sum;
  }
}
