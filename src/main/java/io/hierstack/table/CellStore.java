package io.hierstack.table;

import io.hierstack.common.InputException;
import io.hierstack.formats.CellSink;
import io.hierstack.formats.Limit;
import io.hierstack.formats.parquet.ParquetType;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.text.NumberText;
import io.hierstack.text.Row;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A column's storage, eight bytes a cell: a number, NaN for a missing value, or the index of an
 * entry in a shared pool of text.
 */
final class CellStore {
  private final double[] slots;
  private final BitSet holdsText;
  private final BitSet bareNa;
  private final String pool;
  private final int[] entryEnds;

  /** Null unless the cells came from Parquet. */
  final @Nullable ParquetType type;

  private CellStore(
      double[] slots,
      BitSet holdsText,
      BitSet bareNa,
      String pool,
      int[] entryEnds,
      @Nullable ParquetType type) {
    this.type = type;
    this.bareNa = bareNa;
    this.slots = slots;
    this.holdsText = holdsText;
    this.pool = pool;
    this.entryEnds = entryEnds;
  }

  /** Takes the array over. */
  static CellStore of(double[] numbers) {
    return new CellStore(numbers, new BitSet(), new BitSet(), "", new int[0], null);
  }

  int size() {
    return slots.length;
  }

  boolean isText(int row) {
    return holdsText.get(row);
  }

  /** Whether the cell is missing whatever the rest of the column holds. */
  boolean isBlank(int row) {
    return Double.isNaN(slots[row]);
  }

  /** Whether the cell is blank because it said NA, without quotes. */
  boolean isBareNa(int row) {
    return bareNa.get(row);
  }

  /** Whether the cell is the text NA. */
  boolean isNa(int row) {
    if (!isText(row)) {
      return false;
    }
    int start = entryStart(entry(row));
    return entryEnds[entry(row)] == start + 2 && pool.startsWith("NA", start);
  }

  boolean isAllMissing() {
    for (int row = 0; row < size(); row++) {
      if (!isBlank(row)) {
        return false;
      }
    }
    return true;
  }

  /** Whether any cell that is stored as a number needed a decimal mark. */
  boolean hasFractions() {
    for (double slot : slots) {
      if (Math.abs(slot - Math.rint(slot)) > 0) {
        return true;
      }
    }
    return false;
  }

  double number(int row) {
    return slots[row];
  }

  int entry(int row) {
    return (int) slots[row];
  }

  int entryCount() {
    return entryEnds.length;
  }

  String entryText(int entry) {
    return pool.substring(entryStart(entry), entryEnds[entry]);
  }

  private int entryStart(int entry) {
    return entry == 0 ? 0 : entryEnds[entry - 1];
  }

  /** Collects a column's cells. */
  static final class Builder implements CellSink {
    /** Past this many distinct texts the column holds ids, and an index of them only costs. */
    private static final int MOST_INDEXED = 1 << 15;

    private final char decimalMark;
    private final BitSet holdsText = new BitSet();
    private final BitSet bareNa = new BitSet();
    private final StringBuilder pool = new StringBuilder();
    private final Map<String, Integer> index = new HashMap<>();
    private double[] slots;
    private int[] entryEnds = new int[4];
    private int size;
    private int entries;
    private @Nullable ParquetType type;

    /** Numbers with this decimal mark are stored as numbers, and others as text. */
    Builder(char decimalMark) {
      this(decimalMark, 16);
    }

    Builder(char decimalMark, int expectedSize) {
      this.decimalMark = decimalMark;
      this.slots = new double[expectedSize];
    }

    @Override
    public void number(double value) {
      if (size == slots.length) {
        slots = Arrays.copyOf(slots, size + size / 2 + 1);
      }
      slots[size++] = value;
    }

    @Override
    public void text(String text) {
      add(Numbers.trim(text));
    }

    @Override
    public void unreadable(String problemAndRemedy) {
      missing();
      refuse(size - 1, problemAndRemedy);
    }

    @Override
    public void type(ParquetType declared) {
      type = declared;
    }

    void refuse(int row, String problemAndRemedy) {
      holdsText.set(row);
      slots[row] = entryOf(Meaning.UNREADABLE + problemAndRemedy);
    }

    /** Adds a cell that has been trimmed. */
    void add(String cell) {
      double number = Numbers.parsePlain(cell, decimalMark);
      if (Double.isFinite(number) && !NumberText.mayBeId(cell, decimalMark)) {
        number(number);
      } else if (Levels.meansMissing(cell)) {
        bareNa.set(size, cell.equals(Row.BARE_NA));
        number(Double.NaN);
      } else {
        holdsText.set(size);
        number(entryOf(cell));
      }
    }

    boolean holds(String text) {
      return index.containsKey(text);
    }

    /** The cells so far that are stored as numbers. */
    double[] numbers() {
      return IntStream.range(0, size)
          .filter(row -> !holdsText.get(row) && !Double.isNaN(slots[row]))
          .mapToDouble(row -> slots[row])
          .toArray();
    }

    CellStore build() {
      return new CellStore(
          size == slots.length ? slots : Arrays.copyOf(slots, size),
          holdsText,
          bareNa,
          pool.toString(),
          Arrays.copyOf(entryEnds, entries),
          type);
    }

    private int entryOf(String text) {
      Integer known = index.get(text);
      if (known != null) {
        return known;
      }
      if (pool.length() + text.length() > Limit.COLUMN_CHARACTERS.most()) {
        throw new InputException("A column holds over a billion characters. Drop or shorten it.");
      }
      if (entries == entryEnds.length) {
        entryEnds = Arrays.copyOf(entryEnds, 2 * entries);
      }
      if (entries < MOST_INDEXED) {
        index.put(text, entries);
      }
      entryEnds[entries] = pool.append(text).length();
      return entries++;
    }
  }
}
