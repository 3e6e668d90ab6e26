package io.hierstack.predictive;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * A standard Student t that remembers its quantiles. Each takes a search to find, and a model's
 * rows usually share their degrees of freedom and are asked for the same few levels.
 */
final class StudentT extends Continuous {
  private static final int MOST_REMEMBERED = 256;
  private static final int LONGEST_SERIES = 64;

  /** The series is subtracted from 1, which leaves too few digits for a tail below this. */
  private static final double LEAST_TAIL_BY_SERIES = 0.002;

  private static final Map<Double, StudentT> BY_DF = new ConcurrentHashMap<>();

  private final double df;
  private final Map<Double, Double> quantiles = new ConcurrentHashMap<>();

  private StudentT(double df) {
    super(TDistribution.of(df));
    this.df = df;
  }

  static StudentT of(double df) {
    return remembered(BY_DF, df, StudentT::new);
  }

  @Override
  public double cdf(double y) {
    return survival(-y);
  }

  /** Whole degrees of freedom have a finite series (Abramowitz and Stegun, 26.7.3 and 26.7.4). */
  @Override
  double survival(double y) {
    int whole = (int) df;
    if (whole != df || whole > LONGEST_SERIES || !(Math.abs(y) < 1e9)) {
      return super.survival(y);
    }
    double cosineSquared = df / (df + y * y);
    double term = y * Math.sqrt(cosineSquared / df);
    double sum = 0;
    for (int j = 2 + whole % 2; j <= whole; j += 2) {
      sum += term;
      term *= cosineSquared * (j - 1) / j;
    }
    double tail =
        whole % 2 == 0
            ? 0.5 - sum / 2
            : 0.5 - (Math.atan(y / Math.sqrt(df)) + sum * Math.sqrt(cosineSquared)) / Math.PI;
    return tail < LEAST_TAIL_BY_SERIES ? super.survival(y) : Math.min(1, tail);
  }

  @Override
  double inverseCdf(double level) {
    return remembered(quantiles, level, super::inverseCdf);
  }

  @Override
  Excess beyond(double bound, int side) {
    return df > 2 ? symmetricExcess(side * bound, 1 / df) : super.beyond(bound, side);
  }

  private static <T> T remembered(Map<Double, T> known, double key, Function<Double, T> find) {
    T value = known.get(key);
    if (value == null && known.size() >= MOST_REMEMBERED) {
      known.clear();
    }
    return value == null ? known.computeIfAbsent(key, find) : value;
  }
}
