package io.hierstack.internal.diagnostics;

import java.util.Arrays;

/** All lagged products of a series at once, in n log n steps. */
final class Fourier {
  private Fourier() {}

  /** Adds the sum of {@code x[i] x[i + lag]} to {@code sums[lag]}, from {@code firstLag} on. */
  static void addLagProducts(double[] x, int length, int firstLag, double[] sums) {
    int size = 4 * Integer.highestOneBit(length - 1);
    double[] real = Arrays.copyOf(x, size);
    Arrays.fill(real, length, size, 0);
    double[] imaginary = new double[size];
    transform(real, imaginary);
    for (int i = 0; i < size; i++) {
      real[i] = real[i] * real[i] + imaginary[i] * imaginary[i];
      imaginary[i] = 0;
    }
    // A power spectrum is real and even, so the forward transform also inverts it.
    transform(real, imaginary);
    for (int lag = firstLag; lag < length; lag++) {
      sums[lag] += real[lag] / size;
    }
  }

  /** Radix-2 Cooley-Tukey, in place. */
  private static void transform(double[] real, double[] imaginary) {
    int size = real.length;
    for (int i = 0; i < size; i++) {
      int reversed = Integer.reverse(i) >>> (Integer.numberOfLeadingZeros(size) + 1);
      if (i < reversed) {
        swap(real, i, reversed);
        swap(imaginary, i, reversed);
      }
    }
    for (int half = 1; half < size; half *= 2) {
      for (int j = 0; j < half; j++) {
        double cos = Math.cos(Math.PI * j / half);
        double sin = -Math.sin(Math.PI * j / half);
        for (int a = j; a < size; a += 2 * half) {
          int b = a + half;
          double turnedReal = real[b] * cos - imaginary[b] * sin;
          double turnedImaginary = real[b] * sin + imaginary[b] * cos;
          real[b] = real[a] - turnedReal;
          imaginary[b] = imaginary[a] - turnedImaginary;
          real[a] += turnedReal;
          imaginary[a] += turnedImaginary;
        }
      }
    }
  }

  private static void swap(double[] x, int i, int j) {
    double kept = x[i];
    x[i] = x[j];
    x[j] = kept;
  }
}
