package io.hierstack.formats.array;

import java.io.IOException;
import java.util.Arrays;

/** An array in a file. Its axes are listed as they are stored, the fastest last. */
public interface NumberArray {
  /** Values that lie one after another. */
  @FunctionalInterface
  interface Flat {
    /** Fills the target with the values from this place on. */
    void read(long from, double[] target) throws IOException;
  }

  int[] shape();

  /** The shape of the smallest box that can be read without waste. */
  int[] chunk();

  /** The values of one of {@link Box#tiles}, the last axis fastest. Ask for them in order. */
  double[] read(Box box) throws IOException;

  /** An array that is stored in one piece. It is read once, from start to end. */
  static NumberArray flat(int[] shape, Flat values) {
    return new NumberArray() {
      @Override
      public int[] shape() {
        return shape.clone();
      }

      @Override
      public int[] chunk() {
        return Arrays.stream(shape).map(length -> 1).toArray();
      }

      @Override
      public double[] read(Box box) throws IOException {
        double[] target = new double[box.size()];
        values.read(box.startIn(shape), target);
        return target;
      }
    };
  }
}
