package io.hierstack.formats.parquet;

/**
 * A column's type, where its values alone would not show it. Copies of the column are written with
 * it again, so that they can be joined to the original.
 *
 * @param timeUnit 1, 2 or 3 for timestamps in milli-, micro- or nanoseconds; else 0
 * @param utc whether the timestamps are in UTC, and not without a zone
 */
public record ParquetType(int physical, int timeUnit, boolean utc) {
  public static final ParquetType INTEGER = new ParquetType(Physical.INT32.code(), 0, false);
  public static final ParquetType DOUBLE = new ParquetType(Physical.DOUBLE.code(), 0, false);
  public static final ParquetType TEXT = new ParquetType(Physical.BYTE_ARRAY.code(), 0, false);
}
