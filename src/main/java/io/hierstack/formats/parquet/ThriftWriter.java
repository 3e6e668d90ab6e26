package io.hierstack.formats.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;

/** Writes one struct in Thrift's compact protocol. Give it the fields in rising order. */
final class ThriftWriter {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private int lastField;

  static void writeVarint(long value, ByteArrayOutputStream target) {
    long rest = value;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      target.write((int) rest | 0x80);
    }
    target.write((int) rest);
  }

  ThriftWriter truth(int field, boolean value) {
    return header(field, value ? Thrift.TRUE : Thrift.FALSE);
  }

  ThriftWriter i32(int field, int value) {
    return header(field, Thrift.I32).signed(value);
  }

  ThriftWriter i64(int field, long value) {
    return header(field, Thrift.I64).signed(value);
  }

  ThriftWriter text(int field, String value) {
    return header(field, Thrift.BINARY).binary(value);
  }

  ThriftWriter struct(int field, ThriftWriter value) {
    header(field, Thrift.STRUCT).out.writeBytes(value.bytes());
    return this;
  }

  ThriftWriter i32s(int field, List<Integer> values) {
    list(field, Thrift.I32, values.size());
    values.forEach(this::signed);
    return this;
  }

  ThriftWriter texts(int field, List<String> values) {
    list(field, Thrift.BINARY, values.size());
    values.forEach(this::binary);
    return this;
  }

  ThriftWriter structs(int field, List<ThriftWriter> values) {
    list(field, Thrift.STRUCT, values.size());
    values.forEach(value -> out.writeBytes(value.bytes()));
    return this;
  }

  /** With the zero that ends a struct. */
  byte[] bytes() {
    return Arrays.copyOf(out.toByteArray(), out.size() + 1);
  }

  private ThriftWriter header(int field, int type) {
    out.write((field - lastField) << 4 | type);
    lastField = field;
    return this;
  }

  private void list(int field, int type, int size) {
    header(field, Thrift.LIST).out.write(Math.min(size, Thrift.LONG_LIST) << 4 | type);
    if (size >= Thrift.LONG_LIST) {
      writeVarint(size, out);
    }
  }

  private ThriftWriter signed(long value) {
    writeVarint(value << 1 ^ value >> 63, out);
    return this;
  }

  private ThriftWriter binary(String value) {
    byte[] bytes = value.getBytes(UTF_8);
    writeVarint(bytes.length, out);
    out.writeBytes(bytes);
    return this;
  }
}
