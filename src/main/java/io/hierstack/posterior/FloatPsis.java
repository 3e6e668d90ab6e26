package io.hierstack.posterior;

import io.hierstack.internal.diagnostics.Autocorrelation;
import io.hierstack.internal.diagnostics.SplitChains;
import io.hierstack.internal.diagnostics.TailSmoother;
import io.hierstack.kernel.FloatLoops;
import io.hierstack.loo.Loo;
import io.hierstack.loo.Psis;
import java.util.Arrays;
import java.util.Optional;

/**
 * {@link Psis#scoreLikelihoods} on vector loops, for the usual row of a large table, whose
 * likelihood varies little. Floats hold only its departures from its mean. Outside the tail a ratio
 * times its likelihood is one, so three sums stand for those draws. That spares a fit of 50,000
 * rows about a sixth of its processor time. One for each thread.
 */
final class FloatPsis {
  private static final int LAGS_PER_PASS = 8;

  /** Below these, floats lose a likelihood's digits, or its departure's square. */
  private static final double LEAST_SHARE_OF_THE_MEAN = 1.0 / 16;

  private static final double LEAST_SD = 1e-9;

  /** Room for a tail that is shorter than a normal one. */
  private static final double SPARE_CANDIDATES = 1.3;

  private static final int MOST_THRESHOLDS = 8;

  private final FloatLoops loops;
  private final int drawsPerChain;
  private final int size;
  private final TailSmoother smoother;
  private final float[] departures;
  private final float[][] halves;
  private final double[] means;
  private final double[] lagProducts;
  private final int[] marks;
  private final double[] sums = new double[3];

  /** Of the draws that may be in the tail, relative to the mean likelihood. */
  private final double[] likelihoods;

  private final double[] ratios;
  private int knownLags;

  FloatPsis(FloatLoops loops, int chains, int drawsPerChain) {
    this.loops = loops;
    this.drawsPerChain = drawsPerChain;
    this.size = chains * drawsPerChain;
    this.smoother = new TailSmoother(size);
    this.departures = new float[loops.padded(size)];
    this.halves = new float[2 * chains][drawsPerChain / 2 + loops.lanes() + LAGS_PER_PASS];
    this.means = new double[halves.length];
    this.lagProducts = new double[drawsPerChain / 2 + LAGS_PER_PASS];
    this.marks = new int[loops.padded(departures.length / Integer.SIZE + 1)];
    this.likelihoods = new double[size];
    this.ratios = new double[size];
  }

  /** Scores the likelihoods {@code (base + x) exp(logScale)}, unless they need doubles. */
  Optional<Loo.Point> score(double base, float[] x, double logScale) {
    System.arraycopy(x, 0, departures, 0, size);
    double mean = base + loops.centre(departures, size);
    Optional<Autocorrelation> mixing = mixing();
    if (mixing.isEmpty() || mixing.get().variance() < LEAST_SD * LEAST_SD) {
      return Optional.empty();
    }
    double rEff = mixing.get().effectiveSize() / size;
    int tail = smoother.tailLength(rEff);
    int count = collectLowest(tail + 1, mean, Math.sqrt(mixing.get().variance()));
    if (count <= tail) {
      return Optional.empty();
    }
    double k = smoother.smoothAmong(ratios, likelihoods, count, tail);
    return Optional.of(point(count, mean, logScale, k, rEff));
  }

  private Optional<Autocorrelation> mixing() {
    int length = drawsPerChain / 2;
    if (length < Autocorrelation.FEWEST_DRAWS) {
      return Optional.empty();
    }
    for (int half = 0; half < halves.length; half++) {
      System.arraycopy(departures, SplitChains.start(half, drawsPerChain), halves[half], 0, length);
      means[half] = loops.centre(halves[half], length);
    }
    knownLags = 0;
    return Autocorrelation.of(length, means, this::lagProduct);
  }

  private double lagProduct(int lag) {
    if (lag >= knownLags) {
      Arrays.fill(lagProducts, knownLags, knownLags + LAGS_PER_PASS, 0);
      for (float[] half : halves) {
        loops.addEightLags(half, drawsPerChain / 2, knownLags, lagProducts);
      }
      knownLags += LAGS_PER_PASS;
    }
    return lagProducts[lag];
  }

  /** Returns how many it took: fewer than wanted if the likelihoods are far from normal. */
  private int collectLowest(int wanted, double mean, double sd) {
    // Roughly a normal quantile. It stays negative, so that the zero padding is never marked.
    double threshold = -sd * Math.max(0.1, Math.log(size / (SPARE_CANDIDATES * wanted) - 1) / 1.8);
    int count = 0;
    for (int tried = 0; tried < MOST_THRESHOLDS && count < wanted; tried++) {
      loops.markBelow(departures, (float) threshold, marks);
      count = collectMarked(1 / mean);
      threshold *= 0.8;
    }
    for (int i = 0; i < count; i++) {
      if (!(likelihoods[i] > LEAST_SHARE_OF_THE_MEAN)) {
        return 0;
      }
      ratios[i] = 1 / likelihoods[i];
    }
    return count;
  }

  private int collectMarked(double scale) {
    int lanes = loops.lanes();
    int count = 0;
    for (int from = 0; from < marks.length; from += lanes) {
      for (int lane = 0; lane < lanes; lane++) {
        for (int word = marks[from + lane]; word != 0; word &= word - 1) {
          int draw = from * Integer.SIZE + Integer.numberOfTrailingZeros(word) * lanes + lane;
          likelihoods[count++] = 1 + scale * departures[draw];
        }
      }
    }
    return count;
  }

  /** Sums as if nothing were smoothed, when a ratio is one less its share, and then corrects. */
  private Loo.Point point(int count, double mean, double logScale, double k, double rEff) {
    loops.sumShares(departures, (float) mean, sums);
    double ratioSum = size - sums[1];
    double termSum = size;
    for (int i = 0; i < count; i++) {
      ratioSum += ratios[i] - 1 / likelihoods[i];
      termSum += ratios[i] * likelihoods[i] - 1;
    }
    double perTerm = 1 / termSum;
    double perRatio = 1 / ratioSum;
    double gap = perTerm - perRatio;
    double variance = size * gap * gap + perRatio * (2 * gap * sums[1] + perRatio * sums[2]);
    for (int i = 0; i < count; i++) {
      double raw = perTerm - perRatio / likelihoods[i];
      double smoothed = ratios[i] * (likelihoods[i] * perTerm - perRatio);
      variance += smoothed * smoothed - raw * raw;
    }
    double heldOut = Math.log(termSum * perRatio);
    double inSample = Math.log(1 + sums[0] / mean / size);
    double mcse = Math.sqrt(Math.log1p(Math.max(0, variance) / rEff));
    return new Loo.Point(logScale + Math.log(mean) + heldOut, inSample - heldOut, k, rEff, mcse);
  }
}
