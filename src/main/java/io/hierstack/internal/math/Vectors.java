package io.hierstack.internal.math;

/**
 * Loops over whole arrays. Each indexes all of its arrays alike and stays short, which is what C2
 * needs to use SIMD; sums keep several accumulators, because C2 may not reorder additions.
 */
public final class Vectors {
  /** A product above this has lost nothing to underflow. */
  private static final double SAFE_PRODUCT = 1e-280;

  private Vectors() {}

  public static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, from.length);
  }

  /** {@code y += a x}. */
  public static void addScaled(double[] y, double a, double[] x) {
    addScaled(y, a, x, y.length);
  }

  public static void addScaled(double[] y, double a, double[] x, int length) {
    for (int i = 0; i < length; i++) {
      y[i] += a * x[i];
    }
  }

  /** {@code y += a x}, element by element. */
  public static void addProduct(double[] y, double[] a, double[] x, int length) {
    for (int i = 0; i < length; i++) {
      y[i] += a[i] * x[i];
    }
  }

  /** {@code out = a - b}. */
  public static void subtract(double[] a, double[] b, double[] out, int length) {
    for (int i = 0; i < length; i++) {
      out[i] = a[i] - b[i];
    }
  }

  /** {@code out = a b}, element by element. */
  public static void multiply(double[] a, double[] b, double[] out, int length) {
    for (int i = 0; i < length; i++) {
      out[i] = a[i] * b[i];
    }
  }

  /** {@code out = a / b}, element by element. */
  public static void divide(double[] a, double[] b, double[] out, int length) {
    for (int i = 0; i < length; i++) {
      out[i] = a[i] / b[i];
    }
  }

  /** {@code y = max(y, x)}, element by element. */
  public static void raiseTo(double[] y, double[] x, int length) {
    for (int i = 0; i < length; i++) {
      y[i] = Math.max(y[i], x[i]);
    }
  }

  public static double dot(double[] a, double[] b) {
    return dot(a, b, a.length);
  }

  public static double dot(double[] a, double[] b, int length) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i < length - 3; i += 4) {
      even += a[i] * b[i] + a[i + 1] * b[i + 1];
      odd += a[i + 2] * b[i + 2] + a[i + 3] * b[i + 3];
    }
    for (; i < length; i++) {
      even += a[i] * b[i];
    }
    return even + odd;
  }

  public static double sum(double[] x, int from, int to) {
    double sum = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      sum += (x[i] + x[i + 1]) + (x[i + 2] + x[i + 3]);
    }
    for (; i < to; i++) {
      sum += x[i];
    }
    return sum;
  }

  public static double largestMagnitude(double[] x) {
    double largest = 0;
    for (double value : x) {
      if (Math.abs(value) > largest) {
        largest = Math.abs(value);
      }
    }
    return largest;
  }

  /** For values up to one. It multiplies them, and takes a log only before they would underflow. */
  public static double sumOfLogs(double[] x, int length) {
    double sum = 0;
    double product = 1;
    int i = 0;
    for (; i < length - 3; i += 4) {
      double next = product * ((x[i] * x[i + 1]) * (x[i + 2] * x[i + 3]));
      if (next > SAFE_PRODUCT) {
        product = next;
      } else {
        sum += Math.log(product) + logs(x, i, i + 4);
        product = 1;
      }
    }
    return sum + Math.log(product) + logs(x, i, length);
  }

  private static double logs(double[] x, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += Math.log(x[i]);
    }
    return sum;
  }
}
