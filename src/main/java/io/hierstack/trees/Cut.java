package io.hierstack.trees;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.commons.rng.UniformRandomProvider;

/** A test that sends a row left or right. */
sealed interface Cut {
  int LEAF = 0;
  int BY_RANKS = 1;
  int BY_LEVELS = 2;

  /** Writes 1 for each row of a range that goes left, else 0, and counts those that do. */
  int mark(Predictors x, int[] rows, int from, int to, byte[] left);

  void write(DataOutput out) throws IOException;

  static Cut read(int kind, DataInput in) throws IOException {
    return switch (kind) {
      case BY_RANKS -> new ByRanks(in.readInt(), in.readInt(), in.readByte(), in.readShort());
      case BY_LEVELS -> new ByLevels(in.readInt(), in.readLong());
      default -> throw new IOException("unknown split " + kind);
    };
  }

  /** A split on a random feature, through this row. */
  static Cut random(Predictors x, int row, UniformRandomProvider random) {
    int first = random.nextInt(x.features.length);
    int value = x.features[first][row];
    if (first >= x.ordered) {
      return new ByLevels(first, random.nextBoolean() ? 1L << value : random.nextLong());
    }
    if (random.nextBoolean()) {
      return new ByRanks(first, 0, 0, value);
    }
    int second = random.nextInt(x.ordered);
    int sign = random.nextBoolean() ? 1 : -1;
    return new ByRanks(first, second, sign, value + sign * x.features[second][row]);
  }

  /** Left if one rank, or the sum or difference of two, is at most the cut. */
  record ByRanks(int first, int second, int sign, int cut) implements Cut {
    @Override
    public int mark(Predictors x, int[] rows, int from, int to, byte[] left) {
      short[] a = x.features[first];
      short[] b = x.features[second];
      int count = 0;
      for (int j = from; j < to; j++) {
        int isLeft = (a[rows[j]] + sign * b[rows[j]] - cut - 1) >>> 31;
        left[j] = (byte) isLeft;
        count += isLeft;
      }
      return count;
    }

    @Override
    public void write(DataOutput out) throws IOException {
      out.writeByte(BY_RANKS);
      out.writeInt(first);
      out.writeInt(second);
      out.writeByte(sign);
      out.writeShort(cut);
    }
  }

  /** Left if the level's bit is set. */
  record ByLevels(int feature, long levels) implements Cut {
    @Override
    public int mark(Predictors x, int[] rows, int from, int to, byte[] left) {
      short[] codes = x.features[feature];
      int count = 0;
      for (int j = from; j < to; j++) {
        int isLeft = (int) (levels >>> codes[rows[j]]) & 1;
        left[j] = (byte) isLeft;
        count += isLeft;
      }
      return count;
    }

    @Override
    public void write(DataOutput out) throws IOException {
      out.writeByte(BY_LEVELS);
      out.writeInt(feature);
      out.writeLong(levels);
    }
  }
}
