package io.hierstack.predictive;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A probability for each of a few whole numbers. */
final class Tabulated extends Predictive {
  private final double[] values;
  private final double[] probabilities;

  /** Of 0, 1, 2... */
  Tabulated(double[] probabilities) {
    this(IntStream.range(0, probabilities.length).asDoubleStream().toArray(), probabilities);
  }

  /** The values increase. */
  Tabulated(double[] values, double[] probabilities) {
    this.values = values;
    this.probabilities = probabilities;
  }

  @Override
  public boolean isDiscrete() {
    return true;
  }

  @Override
  public double logDensity(double y) {
    int at = Arrays.binarySearch(values, y + 0.0); // Adding zero turns -0.0 into 0.0.
    return at < 0 ? Double.NEGATIVE_INFINITY : Math.log(probabilities[at]);
  }

  @Override
  public double cdf(double y) {
    double sum = 0;
    for (int i = 0; i < values.length && values[i] <= y; i++) {
      sum += probabilities[i];
    }
    return y >= values[values.length - 1] ? 1 : Math.min(1, sum);
  }

  @Override
  public double typicalValue() {
    return mean();
  }

  @Override
  public double typicalSpread() {
    return sd();
  }

  @Override
  double inverseCdf(double level) {
    return Inversion.between(
        this, level, values[0], values[values.length / 2], values[values.length - 1]);
  }

  @Override
  double survival(double y) {
    return 1 - cdf(y);
  }

  @Override
  double[] landmarks() {
    return values;
  }
}
