package io.hierstack.kernel;

/**
 * Loops over floats, several at a time. Every length and position is a multiple of {@link #lanes},
 * so callers pad their arrays. An instance holds scratch space: each thread needs its own.
 */
public interface FloatLoops {
  /** Takes a natural logit to the base 2 of {@link #exponentiate}. */
  double LOG2_E = 1.4426950408889634;

  /** How many floats one instruction takes. */
  int lanes();

  /** The smallest multiple of {@link #lanes} that holds this many. */
  default int padded(int count) {
    return (count + lanes() - 1) / lanes() * lanes();
  }

  void fill(float[] y, float value, int from, int to);

  /** {@code y = start + sum of b[m] x[m]}, over four m from {@code first}. y may be start. */
  void addFour(float[] y, float[] start, float[][] x, float[] b, int first, int length);

  /** Adds the dot products of g and of h with four x[m] from {@code first} to their sums[m]. */
  void dotFour(
      float[] g, float[] h, float[][] x, int first, int length, double[] gSums, double[] hSums);

  /** {@code y += a x}, element by element. */
  void addProduct(float[] y, float[] a, float[] x, int length);

  /**
   * {@code x = factor 2^x}, then {@code total += x}. Returns false, and leaves nonsense, if some
   * |x| exceeds about 63.
   */
  boolean exponentiate(float[] x, float[] factor, float[] total, int length);

  /**
   * Returns the sum of {@code weight log(mixture / total)}, or NaN if a ratio is too small to
   * trust. Then mixture and total each hold the weight divided by what they held.
   */
  double score(float[] mixture, float[] total, float[] weights, int length);

  /** {@code e *= p perMixture - perTotal} over a range, whose sum it returns. */
  double slopes(float[] e, float[] p, float[] perMixture, float[] perTotal, int from, int to);

  /**
   * {@code x /= total}, for whole arrays. Sets the moments to the sums of the results' distances
   * from the first result, and of their squares.
   */
  void normalise(float[] x, float[] total, double[] moments);

  /** How many of a whole array, none of it negative, have bits below a threshold's. */
  int countBelow(float[] x, int threshold);

  /**
   * Finds each lane's three values that are nearest to a threshold on one side of it: upwards from
   * the threshold itself, or downwards from the bits just below. Writes their distances in bits
   * from there as three vectors, the nearest first. A distance above 2^30 stands for no value.
   */
  void nearestThree(float[] x, int threshold, boolean upwards, int[] distances);
}
