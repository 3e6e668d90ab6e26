package io.hierstack.formats.array;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A rectangular part of an array. */
public final class Box {
  /** 8 MB: wide enough for long runs along any axis, and small beside any heap. */
  private static final int TILE_VALUES = 1 << 20;

  private final int[] origin;
  private final int[] extent;

  private Box(int[] origin, int[] extent) {
    this.origin = origin;
    this.extent = extent;
  }

  /** Boxes of whole chunks that cover an array that is not empty, in the order of its storage. */
  public static Iterable<Box> tiles(NumberArray array) {
    int[] shape = array.shape();
    int[] tile = array.chunk();
    Arrays.setAll(tile, axis -> Math.min(tile[axis], shape[axis]));
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      long times = Math.max(1, TILE_VALUES / product(tile));
      tile[axis] = (int) Math.min(shape[axis], times * tile[axis]);
      if (tile[axis] < shape[axis]) {
        break;
      }
    }
    return new Box(new int[shape.length], shape).split(tile);
  }

  /** It stays at the largest long, rather than overflow. */
  public static long product(int[] lengths) {
    return (long) Arrays.stream(lengths).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  /** How far apart neighbours along each axis are, when the last axis runs fastest. */
  public static int[] strides(int[] lengths) {
    int[] strides = new int[lengths.length];
    for (int axis = lengths.length - 1, stride = 1; axis >= 0; stride *= lengths[axis--]) {
      strides[axis] = stride;
    }
    return strides;
  }

  /** Its parts of this shape, in order; those at the far edges may be smaller. */
  public Iterable<Box> split(int[] shape) {
    int[] counts = new int[shape.length];
    Arrays.setAll(counts, axis -> (extent[axis] - 1) / shape[axis] + 1);
    return () ->
        LongStream.range(0, product(counts)).mapToObj(i -> part(i, counts, shape)).iterator();
  }

  public int[] origin() {
    return origin.clone();
  }

  public int[] extent() {
    return extent.clone();
  }

  public int size() {
    return Math.toIntExact(product(extent));
  }

  /**
   * For every point of the box along these axes, the last fastest: the sum of its distances from
   * the box's corner, each times its axis's stride.
   */
  public int[] offsets(int[] axes, int[] strideOfAxis) {
    int[] offsets = {0};
    for (int axis : axes) {
      int[] outer = offsets;
      int length = extent[axis];
      offsets = new int[outer.length * length];
      Arrays.setAll(offsets, i -> outer[i / length] + i % length * strideOfAxis[axis]);
    }
    return offsets;
  }

  /** The same, counted from the array's corner. */
  public int[] places(int[] axes, int[] strideOfAxis) {
    int corner = IntStream.of(axes).map(axis -> origin[axis] * strideOfAxis[axis]).sum();
    return Arrays.stream(offsets(axes, strideOfAxis)).map(offset -> corner + offset).toArray();
  }

  long startIn(int[] shape) {
    long start = 0;
    for (int axis = 0; axis < shape.length; axis++) {
      start = start * shape[axis] + origin[axis];
    }
    return start;
  }

  private Box part(long number, int[] counts, int[] shape) {
    int[] corner = new int[shape.length];
    int[] lengths = new int[shape.length];
    long rest = number;
    for (int axis = shape.length - 1; axis >= 0; rest /= counts[axis--]) {
      int offset = (int) (rest % counts[axis]) * shape[axis];
      corner[axis] = origin[axis] + offset;
      lengths[axis] = Math.min(shape[axis], extent[axis] - offset);
    }
    return new Box(corner, lengths);
  }
}
