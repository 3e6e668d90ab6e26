package io.hierstack.formats.parquet;

/** How values are stored, in the order of their codes. */
@SuppressWarnings("EnumOrdinal")
enum Physical {
  BOOLEAN,
  INT32,
  INT64,
  INT96,
  FLOAT,
  DOUBLE,
  BYTE_ARRAY,
  FIXED_LEN_BYTE_ARRAY;

  static Physical of(int code) {
    return values()[code];
  }

  int code() {
    return ordinal();
  }
}
