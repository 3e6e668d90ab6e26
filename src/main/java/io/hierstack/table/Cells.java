package io.hierstack.table;

import io.hierstack.common.InputException;
import io.hierstack.internal.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * A column's storage, eight bytes a cell: a number, NaN for a missing value, or the index of an
 * entry in a shared pool of text.
 */
final class Cells {
  private final double[] slots;
  private final BitSet holdsText;
  private final String pool;
  private final int[] entryEnds;

  private Cells(double[] slots, BitSet holdsText, String pool, int[] entryEnds) {
    this.slots = slots;
    this.holdsText = holdsText;
    this.pool = pool;
    this.entryEnds = entryEnds;
  }

  /** Takes the array over. */
  static Cells of(double[] numbers) {
    return new Cells(numbers, new BitSet(), "", new int[0]);
  }

  int size() {
    return slots.length;
  }

  boolean isText(int row) {
    return holdsText.get(row);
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
    return pool.substring(entry == 0 ? 0 : entryEnds[entry - 1], entryEnds[entry]);
  }

  /** Collects a column's cells. */
  static final class Builder {
    /** Past this many distinct texts the column holds ids, and an index of them only costs. */
    private static final int MOST_INDEXED = 1 << 15;

    private static final int LARGEST_POOL = 1_000_000_000;

    private final char decimalMark;
    private final BitSet holdsText = new BitSet();
    private final StringBuilder pool = new StringBuilder();
    private final Map<String, Integer> index = new HashMap<>();
    private double[] slots = new double[16];
    private int[] entryEnds = new int[4];
    private int size;
    private int entries;

    /** Numbers with this decimal mark are stored as numbers, and others as text. */
    Builder(char decimalMark) {
      this.decimalMark = decimalMark;
    }

    void addMissing() {
      append(Double.NaN);
    }

    /** Adds a cell that has been trimmed. */
    void add(String cell) {
      double number = Numbers.parsePlain(cell, decimalMark);
      if (Double.isFinite(number) && !mayBeId(cell)) {
        append(number);
      } else if (Levels.meansMissing(cell)) {
        addMissing();
      } else {
        holdsText.set(size);
        append(entryOf(cell));
      }
    }

    Cells build() {
      return new Cells(
          Arrays.copyOf(slots, size),
          holdsText,
          pool.toString(),
          Arrays.copyOf(entryEnds, entries));
    }

    /** Whether the spelling may matter: 007, 12E3, +4420, or more digits than a double holds. */
    private boolean mayBeId(String number) {
      if (number.indexOf(decimalMark) >= 0) {
        return number.length() > Numbers.EXACT_DIGITS && number.endsWith(decimalMark + "0");
      }
      return number.length() > Numbers.EXACT_DIGITS
          || (number.length() > 1 && (number.charAt(0) == '0' || number.charAt(0) == '+'))
          || Levels.isCodeWithE(number);
    }

    private int entryOf(String text) {
      Integer known = index.get(text);
      if (known != null) {
        return known;
      }
      if (pool.length() + text.length() > LARGEST_POOL) {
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

    private void append(double slot) {
      if (size == slots.length) {
        slots = Arrays.copyOf(slots, size + size / 2);
      }
      slots[size++] = slot;
    }
  }
}
