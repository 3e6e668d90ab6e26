package io.hierstack.formats.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.formats.FileCursor;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A value in Thrift's compact protocol, in which Parquet describes itself. A field that is absent
 * reads as zero, or as empty.
 *
 * @param items a list's elements, or a struct's fields by their number
 */
record Thrift(boolean isPresent, long number, String text, List<Thrift> items) {
  static final int TRUE = 1;
  static final int FALSE = 2;
  static final int BYTE = 3;
  static final int I16 = 4;
  static final int I32 = 5;
  static final int I64 = 6;
  static final int DOUBLE = 7;
  static final int BINARY = 8;
  static final int LIST = 9;
  static final int SET = 10;
  static final int MAP = 11;
  static final int STRUCT = 12;

  /** A list's size is written in full from here on. */
  static final int LONG_LIST = 15;

  private static final Thrift ABSENT = new Thrift(false, 0, "", List.of());
  private static final int HIGHEST_FIELD_KEPT = 20;
  private static final int VALUE_BYTES = 100;

  static Thrift readStruct(FileCursor in) throws IOException {
    return new Parser(in).value(STRUCT, 0);
  }

  Thrift field(int id) {
    return id < items.size() ? items.get(id) : ABSENT;
  }

  boolean has(int id) {
    return field(id).isPresent;
  }

  long number(int id) {
    return field(id).number;
  }

  int integer(int id) {
    return Math.toIntExact(number(id));
  }

  /** The number of a union's one field; 0 if it has none that is known. */
  int choice() {
    return Math.max(0, items.size() - 1);
  }

  private static final class Parser {
    private final FileCursor in;
    private int count;

    Parser(FileCursor in) {
      this.in = in;
    }

    Thrift value(int type, int depth) throws IOException {
      Limit.NESTING.check(depth);
      Limit.checkMemory((long) VALUE_BYTES * Limit.OBJECTS.check(++count));
      return switch (type) {
        // In a list, a truth value takes a byte.
        case TRUE, FALSE, BYTE -> of(in.next(1).get());
        case I16, I32, I64 -> of(Packing.unzigzag(varint()));
        case DOUBLE -> of(in.next(8).getLong());
        case BINARY -> new Thrift(true, 0, new String(in.bytes(varint()), UTF_8), List.of());
        case LIST, SET -> {
          int header = nextByte();
          long size = header >> 4 == LONG_LIST ? varint() : header >> 4;
          yield elements(size, header & 15, header & 15, depth);
        }
        case MAP -> {
          long size = varint();
          int types = size == 0 ? 0 : nextByte();
          yield elements(2 * size, types >> 4, types & 15, depth);
        }
        case STRUCT -> struct(depth);
        default -> throw FormatException.damaged("its description has a field of no known type");
      };
    }

    private Thrift elements(long size, int evenType, int oddType, int depth) throws IOException {
      in.requireRemaining(size);
      List<Thrift> items = new ArrayList<>();
      while (items.size() < size) {
        items.add(value(items.size() % 2 == 0 ? evenType : oddType, depth + 1));
      }
      return new Thrift(true, 0, "", List.copyOf(items));
    }

    private Thrift struct(int depth) throws IOException {
      List<Thrift> fields = new ArrayList<>();
      long id = 0;
      for (int header = nextByte(); header != 0; header = nextByte()) {
        id = header >> 4 == 0 ? Packing.unzigzag(varint()) : id + (header >> 4);
        int type = header & 15;
        Thrift value =
            type == TRUE || type == FALSE ? of(type == TRUE ? 1 : 0) : value(type, depth + 1);
        if (id > 0 && id <= HIGHEST_FIELD_KEPT) {
          while (fields.size() <= id) {
            fields.add(ABSENT);
          }
          fields.set((int) id, value);
        }
      }
      return new Thrift(true, 0, "", List.copyOf(fields));
    }

    private static Thrift of(long number) {
      return new Thrift(true, number, "", List.of());
    }

    private long varint() throws IOException {
      long value = 0;
      for (int shift = 0, next = 0x80; next >= 0x80; shift += 7) {
        next = nextByte();
        value |= (next & 0x7fL) << shift;
      }
      return value;
    }

    private int nextByte() throws IOException {
      return in.next(1).get() & 0xff;
    }
  }
}
