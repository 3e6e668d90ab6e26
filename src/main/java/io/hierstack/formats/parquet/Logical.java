package io.hierstack.formats.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.formats.CellSink;
import io.hierstack.formats.Limit;
import io.hierstack.formats.array.NumberType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.List;
import java.util.UUID;

/** What a column's stored values mean. */
final class Logical {
  private enum Kind {
    AS_STORED,
    UNSIGNED,
    DECIMAL,
    DATE,
    TIME,
    TIMESTAMP,
    UUID,
    FLOAT16,
    OPAQUE
  }

  private static final List<ChronoUnit> UNITS =
      List.of(ChronoUnit.MILLIS, ChronoUnit.MICROS, ChronoUnit.NANOS);
  private static final LocalDateTime EPOCH = LocalDate.EPOCH.atStartOfDay();
  private static final long JULIAN_EPOCH = 2_440_588;

  /** Twice the digits of the widest decimal that any writer has. */
  private static final int MOST_DECIMAL_DIGITS = 152;

  private final Physical physical;
  private final Kind kind;
  private final ChronoUnit unit;
  private final int scale;
  private final boolean utc;

  Logical(Field field) {
    Thrift element = field.element();
    Thrift type = element.field(10);
    Thrift details = type.field(type.choice());
    int older = element.has(6) ? element.integer(6) : -1;
    this.physical = field.physical();
    this.kind = kindOf(element);
    boolean isTimed = kind == Kind.TIME || kind == Kind.TIMESTAMP;
    int olderUnit = older == 7 || older == 9 ? 0 : 1;
    this.unit = UNITS.get(isTimed && details.has(2) ? details.field(2).choice() - 1 : olderUnit);
    this.utc = kind == Kind.TIMESTAMP && (!details.has(1) || details.number(1) != 0);
    this.scale = kind == Kind.DECIMAL && details.has(1) ? details.integer(1) : element.integer(7);
  }

  /** Tells the sink of a type that the values would not show. */
  void declare(CellSink sink) {
    if (kind == Kind.TIMESTAMP || physical == Physical.INT96) {
      int timeUnit = kind == Kind.TIMESTAMP ? UNITS.indexOf(unit) + 1 : UNITS.size();
      sink.type(new ParquetType(Physical.INT64.code(), timeUnit, utc));
    } else if (kind == Kind.AS_STORED) {
      sink.type(new ParquetType(physical.code(), 0, false));
    }
  }

  /** Whether the type is one that {@link #convert} can be given. */
  static boolean isKnown(Field field) {
    return kindOf(field.element()) != Kind.OPAQUE;
  }

  static boolean isPlainNumber(Field field) {
    return field.width() > 0
        && EnumSet.of(Kind.AS_STORED, Kind.UNSIGNED).contains(kindOf(field.element()));
  }

  /** Of a boolean, an integer, or the bits of a floating-point number. */
  void convert(long stored, CellSink sink) {
    switch (physical) {
      case BOOLEAN -> sink.truth(stored != 0);
      case FLOAT -> sink.number(Float.intBitsToFloat((int) stored));
      case DOUBLE -> sink.number(Double.longBitsToDouble(stored));
      case INT32 ->
          integer(
              kind == Kind.UNSIGNED ? Integer.toUnsignedLong((int) stored) : (int) stored, sink);
      default -> integer(stored, sink);
    }
  }

  void convert(byte[] stored, CellSink sink) {
    ByteBuffer bytes = ByteBuffer.wrap(stored);
    if (physical == Physical.INT96) {
      long nanos = bytes.order(ByteOrder.LITTLE_ENDIAN).getLong();
      sink.moment(EPOCH.plusDays(bytes.getInt() - JULIAN_EPOCH).plusNanos(nanos));
      return;
    }
    switch (kind) {
      case DECIMAL -> decimal(new BigInteger(stored), sink);
      case UUID -> sink.text(new UUID(bytes.getLong(), bytes.getLong()).toString());
      case FLOAT16 -> sink.number(NumberType.half(bytes.order(ByteOrder.LITTLE_ENDIAN).getShort()));
      default -> text(new String(stored, UTF_8), stored, sink);
    }
  }

  private static void text(String text, byte[] stored, CellSink sink) {
    if (text.length() > Limit.CELL_CHARACTERS.most()) {
      sink.unreadable("the cell is longer than the limit of a million characters. Shorten it.");
    } else if (text.indexOf('\ufffd') >= 0 && text.getBytes(UTF_8).length != stored.length) {
      sink.unreadable("the cell holds bytes that are not text. Save it as text.");
    } else {
      sink.text(text);
    }
  }

  private void integer(long value, CellSink sink) {
    switch (kind) {
      case DECIMAL -> decimal(BigInteger.valueOf(value), sink);
      case DATE -> sink.date(value);
      case TIME -> sink.text(LocalTime.MIDNIGHT.plus(value, unit).toString());
      case TIMESTAMP -> sink.moment(EPOCH.plus(value, unit));
      default -> {
        if (kind == Kind.UNSIGNED && value < 0) {
          sink.text(Long.toUnsignedString(value));
        } else {
          sink.integer(value);
        }
      }
    }
  }

  private void decimal(BigInteger unscaled, CellSink sink) {
    if (scale < 0
        || scale > MOST_DECIMAL_DIGITS
        || unscaled.bitLength() > 4 * MOST_DECIMAL_DIGITS) {
      throw new IllegalArgumentException("A decimal of too many digits");
    }
    if (scale == 0) {
      sink.text(unscaled.toString());
    } else {
      sink.number(Double.parseDouble(new BigDecimal(unscaled, scale).toString()));
    }
  }

  /** By the field of the union LogicalType. */
  private static Kind kindOf(Thrift element) {
    Thrift type = element.field(10);
    return switch (type.choice()) {
      case 0 ->
          element.has(6)
              ? olderKindOf(element.integer(6))
              : type.isPresent() ? Kind.OPAQUE : Kind.AS_STORED;
      case 1, 4, 11, 12 -> Kind.AS_STORED; // STRING, ENUM, UNKNOWN, JSON
      case 5 -> Kind.DECIMAL;
      case 6 -> Kind.DATE;
      case 7 -> Kind.TIME;
      case 8 -> Kind.TIMESTAMP;
      case 10 -> type.field(10).number(2) == 0 ? Kind.UNSIGNED : Kind.AS_STORED;
      case 14 -> Kind.UUID;
      case 15 -> Kind.FLOAT16;
      default -> Kind.OPAQUE;
    };
  }

  /** By the ConvertedType, which is all that older writers give. */
  private static Kind olderKindOf(int code) {
    return switch (code) {
      case 5 -> Kind.DECIMAL;
      case 6 -> Kind.DATE;
      case 7, 8 -> Kind.TIME;
      case 9, 10 -> Kind.TIMESTAMP;
      case 11, 12, 13, 14 -> Kind.UNSIGNED;
      case 0, 4, 15, 16, 17, 18, 19, 24 -> Kind.AS_STORED; // UTF8, ENUM, INT_8 to INT_64, JSON, NA
      default -> Kind.OPAQUE;
    };
  }
}
