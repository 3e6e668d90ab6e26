package io.hierstack.formats.array;

import io.hierstack.formats.FormatException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How a file encodes each number. */
public record NumberType(Kind kind, int bytes, ByteOrder order) {
  /** Truth values are unsigned. */
  public enum Kind {
    FLOAT,
    SIGNED,
    UNSIGNED
  }

  public static NumberType of(Kind kind, int bytes, ByteOrder order) throws FormatException {
    if (Integer.bitCount(bytes) != 1 || bytes > Long.BYTES || (kind == Kind.FLOAT && bytes == 1)) {
      throw new FormatException(
          "it has numbers of " + bytes + " bytes. Save them as float64 or float32.");
    }
    return new NumberType(kind, bytes, order);
  }

  /** Decodes {@code count} numbers, of which the first is the source's number {@code first}. */
  public void decode(ByteBuffer source, int first, double[] target, int at, int count) {
    source.order(order);
    if (kind == Kind.FLOAT && bytes == Double.BYTES) {
      source.asDoubleBuffer().get(first, target, at, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      target[at + i] = number(source, (first + i) * bytes);
    }
  }

  private double number(ByteBuffer source, int place) {
    long bits =
        switch (bytes) {
          case Byte.BYTES -> source.get(place);
          case Short.BYTES -> source.getShort(place);
          case Integer.BYTES -> source.getInt(place);
          default -> source.getLong(place);
        };
    return switch (kind) {
      case FLOAT -> bytes == Float.BYTES ? Float.intBitsToFloat((int) bits) : half((int) bits);
      case SIGNED -> (double) bits;
      case UNSIGNED -> (double) bits + (bits < 0 ? Math.scalb(1.0, bytes * Byte.SIZE) : 0);
    };
  }

  /** IEEE 754's binary16: a sign, five bits of exponent and ten of fraction. */
  public static double half(int bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double size =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 31 -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return bits < 0 ? -size : size;
  }
}
