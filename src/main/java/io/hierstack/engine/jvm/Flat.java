package io.hierstack.engine.jvm;

import java.util.List;

/** Several arrays seen as one vector, end to end. */
final class Flat {
  private final double[][] parts;
  private final int size;

  Flat(List<double[]> parts) {
    this.parts = parts.toArray(double[][]::new);
    this.size = parts.stream().mapToInt(part -> part.length).sum();
  }

  int size() {
    return size;
  }

  void setFrom(double[] vector) {
    int offset = 0;
    for (double[] part : parts) {
      System.arraycopy(vector, offset, part, 0, part.length);
      offset += part.length;
    }
  }

  void copyTo(double[] vector, int start) {
    int offset = start;
    for (double[] part : parts) {
      System.arraycopy(part, 0, vector, offset, part.length);
      offset += part.length;
    }
  }
}
