package io.hierstack.formats;

import io.hierstack.internal.strings.Text;

/** The most that a file may hold or declare. Each is far above what stacking is used on. */
public enum Limit {
  ROWS(50_000_000, "rows"),
  COLUMNS(100_000, "columns"),
  CELL_CHARACTERS(1_000_000, "characters in a cell"),
  ROW_CHARACTERS(10_000_000, "characters in a row"),
  COLUMN_CHARACTERS(1_000_000_000, "characters in a column"),
  /** Of anything that is held whole: a page, a chunk, a header. */
  BLOCK_BYTES(1 << 29, "bytes in one block"),
  NESTING(500, "levels of nesting"),
  /** Of the parts of a file's structure: R's objects, the fields of Parquet's footer. */
  OBJECTS(5_000_000, "objects");

  /** Data may always unpack to this many bytes, and beyond it by {@link #MOST_EXPANSION}. */
  private static final long FREELY_UNPACKED = 1 << 26;

  private static final long MOST_EXPANSION = 1_100;

  private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();

  private final int most;
  private final String unit;

  Limit(int most, String unit) {
    this.most = most;
    this.unit = unit;
  }

  public int most() {
    return most;
  }

  /** The count, if it is within this limit. Call it before allocating. */
  public int check(long count) throws FormatException {
    FormatException.require(count >= 0, "a size is negative");
    if (count > most) {
      throw new FormatException(
          Text.format(
              "it has %,d %s or more, and the limit is %,d. Save only what you need.",
              count, unit, most));
    }
    return (int) count;
  }

  /** Refuses data that grows more than any gzip stream can. */
  public static void checkUnpacked(long packed, long unpacked) throws FormatException {
    if (unpacked > FREELY_UNPACKED && unpacked / MOST_EXPANSION > packed) {
      throw new FormatException(
          Text.format(
              "it unpacks to over %,d times its size, which is the limit. If it is sound, save it"
                  + " without compression.",
              MOST_EXPANSION));
    }
  }

  /** Refuses to allocate what could never fit in the heap. */
  public static void checkMemory(long bytes) throws FormatException {
    if (bytes > HEAP_BYTES) {
      throw new FormatException(
          Text.format(
              "it needs more than the %,d MB of memory that Java has. Save only what you need, or raise -Xmx (for the command line, in HIERSTACK_OPTS).",
              HEAP_BYTES >> 20));
    }
  }
}
