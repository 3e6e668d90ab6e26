package io.hierstack.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.OR;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops on the Vector API. No method passes a vector to another, since one that C2 failed to
 * inline would put its vectors on the heap. Float lanes are summed by hand: the order of
 * reduceLanes may change once it is compiled, and a seed would then not repeat.
 */
final class VectorLoops implements FloatLoops {
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  private static final int LANES = FLOATS.length();

  /** Added to a float, this rounds it to a whole number, which then stands in the low bits. */
  private static final float ROUNDER = 0x1.8p23f;

  private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);
  private static final int ROOT_HALF_BITS = Float.floatToRawIntBits(0.70710677f);
  private static final int MANTISSA = 23;
  private static final int SIGN = 31;

  /** Ratios down to 2 to minus this keep a weight over its mixture well within range. */
  private static final int SMALLEST_RATIO_EXPONENT = 38;

  // A minimax polynomial for 2^r, to within 1e-7 from -1/2 to 1/2.
  private static final float POWER_1 = 0.693147f;
  private static final float POWER_2 = 0.24022242f;
  private static final float POWER_3 = 0.055507336f;
  private static final float POWER_4 = 0.009671513f;
  private static final float POWER_5 = 0.0013264727f;

  private final float[] spilled = new float[8 * LANES];

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public void fill(float[] y, float value, int from, int to) {
    FloatVector values = FloatVector.broadcast(FLOATS, value);
    for (int i = from; i < to; i += LANES) {
      values.intoArray(y, i);
    }
  }

  @Override
  public void addFour(float[] y, float[] start, float[][] x, float[] b, int first, int length) {
    float[] x0 = x[first];
    float[] x1 = x[first + 1];
    float[] x2 = x[first + 2];
    float[] x3 = x[first + 3];
    FloatVector b0 = FloatVector.broadcast(FLOATS, b[first]);
    FloatVector b1 = FloatVector.broadcast(FLOATS, b[first + 1]);
    FloatVector b2 = FloatVector.broadcast(FLOATS, b[first + 2]);
    FloatVector b3 = FloatVector.broadcast(FLOATS, b[first + 3]);
    for (int i = 0; i < length; i += LANES) {
      FloatVector sum = FloatVector.fromArray(FLOATS, start, i);
      sum = FloatVector.fromArray(FLOATS, x0, i).fma(b0, sum);
      sum = FloatVector.fromArray(FLOATS, x1, i).fma(b1, sum);
      sum = FloatVector.fromArray(FLOATS, x2, i).fma(b2, sum);
      FloatVector.fromArray(FLOATS, x3, i).fma(b3, sum).intoArray(y, i);
    }
  }

  @Override
  public void dotFour(
      float[] g, float[] h, float[][] x, int first, int length, double[] gSums, double[] hSums) {
    float[] x0 = x[first];
    float[] x1 = x[first + 1];
    float[] x2 = x[first + 2];
    float[] x3 = x[first + 3];
    FloatVector g0 = FloatVector.zero(FLOATS);
    FloatVector g1 = g0;
    FloatVector g2 = g0;
    FloatVector g3 = g0;
    FloatVector h0 = g0;
    FloatVector h1 = g0;
    FloatVector h2 = g0;
    FloatVector h3 = g0;
    for (int i = 0; i < length; i += LANES) {
      FloatVector gs = FloatVector.fromArray(FLOATS, g, i);
      FloatVector hs = FloatVector.fromArray(FLOATS, h, i);
      FloatVector column = FloatVector.fromArray(FLOATS, x0, i);
      g0 = column.fma(gs, g0);
      h0 = column.fma(hs, h0);
      column = FloatVector.fromArray(FLOATS, x1, i);
      g1 = column.fma(gs, g1);
      h1 = column.fma(hs, h1);
      column = FloatVector.fromArray(FLOATS, x2, i);
      g2 = column.fma(gs, g2);
      h2 = column.fma(hs, h2);
      column = FloatVector.fromArray(FLOATS, x3, i);
      g3 = column.fma(gs, g3);
      h3 = column.fma(hs, h3);
    }
    g0.intoArray(spilled, 0);
    g1.intoArray(spilled, LANES);
    g2.intoArray(spilled, 2 * LANES);
    g3.intoArray(spilled, 3 * LANES);
    h0.intoArray(spilled, 4 * LANES);
    h1.intoArray(spilled, 5 * LANES);
    h2.intoArray(spilled, 6 * LANES);
    h3.intoArray(spilled, 7 * LANES);
    for (int m = 0; m < 4; m++) {
      gSums[first + m] += sumOfSpilled(m);
      hSums[first + m] += sumOfSpilled(4 + m);
    }
  }

  /** 2^x = 2^n 2^r for the nearest whole n. */
  @Override
  public boolean exponentiate(
      float[] x, float[] factor, float[] total, float[] p, float[] mixture, int length) {
    FloatVector rounder = FloatVector.broadcast(FLOATS, ROUNDER + 127);
    FloatVector c0 = FloatVector.broadcast(FLOATS, 1f);
    FloatVector c1 = FloatVector.broadcast(FLOATS, POWER_1);
    FloatVector c2 = FloatVector.broadcast(FLOATS, POWER_2);
    FloatVector c3 = FloatVector.broadcast(FLOATS, POWER_3);
    FloatVector c4 = FloatVector.broadcast(FLOATS, POWER_4);
    FloatVector c5 = FloatVector.broadcast(FLOATS, POWER_5);
    IntVector lowest = IntVector.broadcast(INTS, ROUNDER_BITS + 127 - 64);
    IntVector heights = IntVector.zero(INTS);
    for (int i = 0; i < length; i += LANES) {
      FloatVector exponent = FloatVector.fromArray(FLOATS, x, i);
      FloatVector rounded = exponent.add(rounder);
      FloatVector r = exponent.sub(rounded.sub(rounder));
      IntVector biased = rounded.reinterpretAsInts();
      heights = heights.or(biased.sub(lowest));
      // In pairs, as each step of Horner's rule would wait for the last.
      FloatVector square = r.mul(r);
      FloatVector power =
          c5.fma(r, c4)
              .fma(square, c3.fma(r, c2))
              .fma(square, c1.fma(r, c0))
              .mul(
                  biased
                      .lanewise(LSHL, MANTISSA)
                      .reinterpretAsFloats()
                      .mul(FloatVector.fromArray(FLOATS, factor, i)));
      FloatVector summed = power.add(FloatVector.fromArray(FLOATS, total, i));
      FloatVector mixed =
          power.fma(FloatVector.fromArray(FLOATS, p, i), FloatVector.fromArray(FLOATS, mixture, i));
      power.intoArray(x, i);
      summed.intoArray(total, i);
      mixed.intoArray(mixture, i);
    }
    return heights.reduceLanes(OR) >>> 7 == 0;
  }

  /** The same series, since a vector cannot be passed to a method that both would share. */
  @Override
  public boolean exponentiateTwo(float[] y, float[] start, float[][] x, float[] b, float[] total) {
    float[] x0 = x[0];
    float[] x1 = x[1];
    FloatVector b0 = FloatVector.broadcast(FLOATS, b[0]);
    FloatVector b1 = FloatVector.broadcast(FLOATS, b[1]);
    FloatVector rounder = FloatVector.broadcast(FLOATS, ROUNDER + 127);
    FloatVector c0 = FloatVector.broadcast(FLOATS, 1f);
    FloatVector c1 = FloatVector.broadcast(FLOATS, POWER_1);
    FloatVector c2 = FloatVector.broadcast(FLOATS, POWER_2);
    FloatVector c3 = FloatVector.broadcast(FLOATS, POWER_3);
    FloatVector c4 = FloatVector.broadcast(FLOATS, POWER_4);
    FloatVector c5 = FloatVector.broadcast(FLOATS, POWER_5);
    IntVector lowest = IntVector.broadcast(INTS, ROUNDER_BITS + 127 - 64);
    IntVector heights = IntVector.zero(INTS);
    for (int i = 0; i < y.length; i += LANES) {
      FloatVector exponent = FloatVector.fromArray(FLOATS, start, i);
      exponent = FloatVector.fromArray(FLOATS, x0, i).fma(b0, exponent);
      exponent = FloatVector.fromArray(FLOATS, x1, i).fma(b1, exponent);
      FloatVector rounded = exponent.add(rounder);
      FloatVector r = exponent.sub(rounded.sub(rounder));
      IntVector biased = rounded.reinterpretAsInts();
      heights = heights.or(biased.sub(lowest));
      FloatVector square = r.mul(r);
      FloatVector power =
          c5.fma(r, c4)
              .fma(square, c3.fma(r, c2))
              .fma(square, c1.fma(r, c0))
              .mul(biased.lanewise(LSHL, MANTISSA).reinterpretAsFloats());
      power.intoArray(y, i);
      power.add(FloatVector.fromArray(FLOATS, total, i)).intoArray(total, i);
    }
    return heights.reduceLanes(OR) >>> 7 == 0;
  }

  /** A ratio is 2^n (1 + r) with r near zero. A minimax polynomial gives log(1 + r) within 4e-8. */
  @Override
  public double score(float[] mixture, float[] total, float[] weights, int length) {
    FloatVector c2 = FloatVector.broadcast(FLOATS, -0.5000067f);
    FloatVector c3 = FloatVector.broadcast(FLOATS, 0.33336183f);
    FloatVector c4 = FloatVector.broadcast(FLOATS, -0.24959344f);
    FloatVector c5 = FloatVector.broadcast(FLOATS, 0.19873047f);
    FloatVector c6 = FloatVector.broadcast(FLOATS, -0.17333466f);
    FloatVector c7 = FloatVector.broadcast(FLOATS, 0.16419987f);
    FloatVector c8 = FloatVector.broadcast(FLOATS, -0.101022296f);
    FloatVector c1 = FloatVector.broadcast(FLOATS, 0.9999998f);
    FloatVector log2 = FloatVector.broadcast(FLOATS, 0.6931472f);
    FloatVector coarse = FloatVector.zero(FLOATS);
    FloatVector fine = coarse;
    IntVector heights = IntVector.zero(INTS);
    for (int i = 0; i < length; i += LANES) {
      FloatVector mixed = FloatVector.fromArray(FLOATS, mixture, i);
      FloatVector weight = FloatVector.fromArray(FLOATS, weights, i);
      FloatVector ratio = mixed.div(FloatVector.fromArray(FLOATS, total, i));
      FloatVector perMixture = weight.div(mixed);
      perMixture.intoArray(mixture, i);
      perMixture.mul(ratio).intoArray(total, i);
      IntVector bits = ratio.reinterpretAsInts();
      IntVector n = bits.sub(ROOT_HALF_BITS).lanewise(ASHR, MANTISSA);
      heights = heights.or(n.add(SMALLEST_RATIO_EXPONENT));
      FloatVector r = bits.sub(n.lanewise(LSHL, MANTISSA)).reinterpretAsFloats().sub(1f);
      FloatVector square = r.mul(r);
      FloatVector log =
          c8.fma(r, c7)
              .fma(square, c6.fma(r, c5))
              .fma(square, c4.fma(r, c3))
              .fma(square, c2.fma(r, c1))
              .mul(r);
      FloatVector term =
          n.add(ROUNDER_BITS).reinterpretAsFloats().sub(ROUNDER).fma(log2, log).mul(weight);
      // Multiples of 2^-10 add up exactly, and what they leave is too small to round badly.
      FloatVector multiple = term.add(0x1.8p13f).sub(0x1.8p13f);
      coarse = coarse.add(multiple);
      fine = fine.add(term.sub(multiple));
    }
    coarse.intoArray(spilled, 0);
    fine.intoArray(spilled, LANES);
    return heights.reduceLanes(OR) >>> 6 == 0 ? sumOfSpilled(0) + sumOfSpilled(1) : Double.NaN;
  }

  @Override
  public double slopes(
      float[] e, float[] p, float[] perMixture, float[] perTotal, int from, int to) {
    FloatVector sum = FloatVector.zero(FLOATS);
    for (int i = from; i < to; i += LANES) {
      FloatVector slope =
          FloatVector.fromArray(FLOATS, p, i)
              .mul(FloatVector.fromArray(FLOATS, perMixture, i))
              .sub(FloatVector.fromArray(FLOATS, perTotal, i))
              .mul(FloatVector.fromArray(FLOATS, e, i));
      slope.intoArray(e, i);
      sum = sum.add(slope);
    }
    sum.intoArray(spilled, 0);
    return sumOfSpilled(0);
  }

  @Override
  public void normalise(float[] x, float[] total, double[] moments) {
    FloatVector first = FloatVector.broadcast(FLOATS, x[0] / total[0]);
    FloatVector sum = FloatVector.zero(FLOATS);
    FloatVector squares = sum;
    for (int i = 0; i < x.length; i += LANES) {
      FloatVector share =
          FloatVector.fromArray(FLOATS, x, i).div(FloatVector.fromArray(FLOATS, total, i));
      share.intoArray(x, i);
      FloatVector distance = share.sub(first);
      sum = sum.add(distance);
      squares = squares.add(distance.mul(distance));
    }
    sum.intoArray(spilled, 0);
    squares.intoArray(spilled, LANES);
    moments[0] = sumOfSpilled(0);
    moments[1] = sumOfSpilled(1);
  }

  @Override
  public int countBelow(float[] x, int threshold) {
    IntVector limit = IntVector.broadcast(INTS, threshold);
    IntVector counts = IntVector.zero(INTS);
    for (int i = 0; i < x.length; i += LANES) {
      IntVector bits = FloatVector.fromArray(FLOATS, x, i).reinterpretAsInts();
      counts = counts.add(bits.sub(limit).lanewise(LSHR, SIGN));
    }
    return counts.reduceLanes(ADD);
  }

  @Override
  public int nearestThree(float[] x, int threshold, int[] distances) {
    // Offset by the least int, a signed order puts the values below the threshold last.
    IntVector origin = IntVector.broadcast(INTS, threshold + Integer.MIN_VALUE);
    IntVector counts = IntVector.zero(INTS);
    IntVector first = IntVector.broadcast(INTS, Integer.MAX_VALUE);
    IntVector second = first;
    IntVector third = first;
    for (int i = 0; i < x.length; i += LANES) {
      IntVector distance = FloatVector.fromArray(FLOATS, x, i).reinterpretAsInts().sub(origin);
      counts = counts.add(distance.lanewise(LSHR, SIGN));
      third = third.min(second.max(distance));
      second = second.min(first.max(distance));
      first = first.min(distance);
    }
    first.and(Integer.MAX_VALUE).intoArray(distances, 0);
    second.and(Integer.MAX_VALUE).intoArray(distances, LANES);
    third.and(Integer.MAX_VALUE).intoArray(distances, 2 * LANES);
    return x.length - counts.reduceLanes(ADD);
  }

  @Override
  public void markBelow(float[] x, float threshold, int[] marks) {
    FloatVector limit = FloatVector.broadcast(FLOATS, threshold);
    for (int from = 0; from < x.length; from += Integer.SIZE * LANES) {
      IntVector word = IntVector.zero(INTS);
      for (int i = Math.min(x.length, from + Integer.SIZE * LANES) - LANES; i >= from; i -= LANES) {
        IntVector gap = FloatVector.fromArray(FLOATS, x, i).sub(limit).reinterpretAsInts();
        word = word.add(word).add(gap.lanewise(LSHR, SIGN));
      }
      word.intoArray(marks, from / Integer.SIZE);
    }
  }

  @Override
  public float centre(float[] x, int count) {
    FloatVector sum = FloatVector.zero(FLOATS);
    for (int i = 0; i < count; i += LANES) {
      sum = sum.add(FloatVector.fromArray(FLOATS, x, i));
    }
    sum.intoArray(spilled, 0);
    float mean = (float) (sumOfSpilled(0) / count);
    FloatVector means = FloatVector.broadcast(FLOATS, mean);
    for (int i = 0; i < count; i += LANES) {
      FloatVector.fromArray(FLOATS, x, i).sub(means).intoArray(x, i);
    }
    Arrays.fill(x, count, x.length, 0);
    return mean;
  }

  @Override
  public void addEightLags(float[] x, int count, int lag, double[] sums) {
    FloatVector s0 = FloatVector.zero(FLOATS);
    FloatVector s1 = s0;
    FloatVector s2 = s0;
    FloatVector s3 = s0;
    FloatVector s4 = s0;
    FloatVector s5 = s0;
    FloatVector s6 = s0;
    FloatVector s7 = s0;
    for (int i = lag; i < count; i += LANES) {
      FloatVector earlier = FloatVector.fromArray(FLOATS, x, i - lag);
      s0 = FloatVector.fromArray(FLOATS, x, i).fma(earlier, s0);
      s1 = FloatVector.fromArray(FLOATS, x, i + 1).fma(earlier, s1);
      s2 = FloatVector.fromArray(FLOATS, x, i + 2).fma(earlier, s2);
      s3 = FloatVector.fromArray(FLOATS, x, i + 3).fma(earlier, s3);
      s4 = FloatVector.fromArray(FLOATS, x, i + 4).fma(earlier, s4);
      s5 = FloatVector.fromArray(FLOATS, x, i + 5).fma(earlier, s5);
      s6 = FloatVector.fromArray(FLOATS, x, i + 6).fma(earlier, s6);
      s7 = FloatVector.fromArray(FLOATS, x, i + 7).fma(earlier, s7);
    }
    s0.intoArray(spilled, 0);
    s1.intoArray(spilled, LANES);
    s2.intoArray(spilled, 2 * LANES);
    s3.intoArray(spilled, 3 * LANES);
    s4.intoArray(spilled, 4 * LANES);
    s5.intoArray(spilled, 5 * LANES);
    s6.intoArray(spilled, 6 * LANES);
    s7.intoArray(spilled, 7 * LANES);
    for (int m = 0; m < 8; m++) {
      sums[lag + m] += sumOfSpilled(m);
    }
  }

  @Override
  public void sumShares(float[] x, float level, double[] sums) {
    FloatVector levels = FloatVector.broadcast(FLOATS, level);
    FloatVector values = FloatVector.zero(FLOATS);
    FloatVector shares = values;
    FloatVector squares = values;
    for (int i = 0; i < x.length; i += LANES) {
      FloatVector value = FloatVector.fromArray(FLOATS, x, i);
      FloatVector share = value.div(value.add(levels));
      values = values.add(value);
      shares = shares.add(share);
      squares = squares.add(share.mul(share));
    }
    values.intoArray(spilled, 0);
    shares.intoArray(spilled, LANES);
    squares.intoArray(spilled, 2 * LANES);
    for (int m = 0; m < 3; m++) {
      sums[m] = sumOfSpilled(m);
    }
  }

  private double sumOfSpilled(int vector) {
    double sum = 0;
    for (int at = vector * LANES; at < (vector + 1) * LANES; at += 4) {
      sum += (spilled[at] + spilled[at + 1]) + (spilled[at + 2] + spilled[at + 3]);
    }
    return sum;
  }
}
