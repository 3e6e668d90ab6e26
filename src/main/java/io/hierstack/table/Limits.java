package io.hierstack.table;

/** The largest file that is read. Each limit is far above what stacking is used on. */
final class Limits {
  static final int ROWS = 50_000_000;
  static final int COLUMNS = 100_000;
  static final int CELL_CHARACTERS = 1_000_000;
  static final int ROW_CHARACTERS = 10_000_000;
  static final int COLUMN_CHARACTERS = 1_000_000_000;

  private Limits() {}
}
