package io.hierstack.experiments;

import io.hierstack.common.HierstackException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** What one piece of a study's work found: named arrays, which {@link Checkpoints} can keep. */
public final class Step {
  private final Map<String, double[]> arrays = new LinkedHashMap<>();

  public Step put(String name, double... values) {
    arrays.put(name, values);
    return this;
  }

  public double[] array(String name) {
    double[] array = arrays.get(name);
    if (array == null) {
      throw HierstackException.of(
          "A checkpoint lacks '%s'. Delete the folder '%s' and run again.",
          name, Checkpoints.FOLDER);
    }
    return array;
  }

  /** An array of one value. */
  public double number(String name) {
    return array(name)[0];
  }

  Map<String, double[]> arrays() {
    return Collections.unmodifiableMap(arrays);
  }
}
