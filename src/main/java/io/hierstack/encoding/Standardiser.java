package io.hierstack.encoding;

import io.hierstack.common.InputException;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Input;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Centres by the training mean and divides by the training sd. A constant maps to zero. */
record Standardiser(double centre, double scale) {
  /** Far enough that every weight is 0 or 1, and near enough that no logit overflows. */
  private static final double FARTHEST = 1e100;

  static Standardiser learn(Input input, double[] values) {
    if (Arrays.stream(values).allMatch(value -> value == values[0])) {
      return new Standardiser(values[0], 0);
    }
    double sd = Stats.sd(values);
    if (!Double.isFinite(sd)) {
      throw new InputException(input + " is too large to standardise. Rescale it, or use log().");
    }
    return new Standardiser(Stats.mean(values), sd);
  }

  static Standardiser fromJson(JsonValue json) {
    return new Standardiser(json.number("centre"), json.number("scale"));
  }

  boolean isConstant() {
    return scale == 0;
  }

  double[] apply(double[] values) {
    double[] result = new double[values.length];
    for (int i = 0; i < result.length && !isConstant(); i++) {
      result[i] = Math.max(-FARTHEST, Math.min(FARTHEST, (values[i] - centre) / scale));
    }
    return result;
  }

  /** Starts the saved form of a feature or an axis. */
  Map<String, Object> toJson(Input input) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("input", input.toString());
    json.put("centre", centre);
    json.put("scale", scale);
    return json;
  }

  static String constantWarning(Input input) {
    return input + " is constant in the training rows, so it has no effect on the weights.";
  }
}
