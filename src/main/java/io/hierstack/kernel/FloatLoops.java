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

  /**
   * {@code x = factor 2^x}, then {@code total += x} and {@code mixture += p x}. Returns false, and
   * leaves nonsense, if some |x| exceeds about 63.
   */
  boolean exponentiate(
      float[] x, float[] factor, float[] total, float[] p, float[] mixture, int length);

  /**
   * {@code y = 2^(start + b[0] x[0] + b[1] x[1])}, then {@code total += y}, for whole arrays. Fails
   * as {@link #exponentiate} does. y may be start.
   */
  boolean exponentiateTwo(float[] y, float[] start, float[][] x, float[] b, float[] total);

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
   * As {@link #countBelow}, and finds each lane's three least values from the threshold up. Writes
   * their distances from it, in bits, as three vectors. A distance above 2^30 stands for no value.
   */
  int nearestThree(float[] x, int threshold, int[] distances);

  /**
   * Marks which of a whole array are below a threshold. Each vector of marks covers 32 of x, the
   * first in the lowest bit.
   */
  void markBelow(float[] x, float threshold, int[] marks);

  /** Subtracts their mean from any count of values, and returns it. Only zeros may follow them. */
  float centre(float[] x, int count);

  /**
   * Adds the sums of {@code x[i] x[i + m]} to sums[m], for eight m from {@code lag}. A vector of
   * zeros, and eight more, must follow the count of values.
   */
  void addEightLags(float[] x, int count, int lag, double[] sums);

  /** For a whole array, the sums of x, of {@code x / (level + x)}, and of the latter's squares. */
  void sumShares(float[] x, float level, double[] sums);
}
