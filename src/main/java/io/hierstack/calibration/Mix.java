package io.hierstack.calibration;

import io.hierstack.internal.math.Stats;
import io.hierstack.predictive.Predictive;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One row's predictions and their weights.
 *
 * @param parts null where a model made no prediction; at least one must have
 * @param weights are rescaled over the models that are present
 */
public record Mix(@Nullable Predictive[] parts, double[] weights) {
  public Mix {
    double[] shares = new double[parts.length];
    for (int k = 0; k < shares.length; k++) {
      // Models without weight share it equally when no other is present.
      shares[k] = parts[k] == null ? 0 : Math.max(weights[k], Double.MIN_NORMAL);
    }
    double total = Stats.sum(shares);
    for (int k = 0; k < shares.length; k++) {
      shares[k] /= total;
    }
    weights = shares;
  }

  /** The plain mixture. */
  public Predictive mixture() {
    return Predictive.mixture(
        IntStream.range(0, parts.length)
            .filter(k -> parts[k] != null)
            .mapToDouble(k -> weights[k] < 1e-300 ? 0 : weights[k])
            .toArray(),
        Arrays.stream(parts).filter(Objects::nonNull).toList());
  }

  /** A value for each model. One that is missing takes the weighted mean of the others. */
  double[] each(ToDoubleFunction<Predictive> value) {
    double[] values = new double[parts.length];
    for (int k = 0; k < values.length; k++) {
      values[k] = parts[k] == null ? 0 : value.applyAsDouble(parts[k]);
    }
    double mean = mean(values);
    for (int k = 0; k < values.length; k++) {
      values[k] = parts[k] == null ? mean : values[k];
    }
    return values;
  }

  double mean(double[] values) {
    double mean = 0;
    for (int k = 0; k < values.length; k++) {
      mean += weights[k] * values[k];
    }
    return mean;
  }

  double variance(double[] values) {
    double mean = mean(values);
    double variance = 0;
    for (int k = 0; k < values.length; k++) {
      variance += weights[k] * (values[k] - mean) * (values[k] - mean);
    }
    return variance;
  }
}
