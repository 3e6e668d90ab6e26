package io.hierstack.table;

import io.hierstack.internal.strings.Numbers;

/**
 * Spreadsheets run a cell such as =1+1, even in quotes. We write it behind an apostrophe, and take
 * that apostrophe off when reading.
 */
final class FormulaGuard {
  private FormulaGuard() {}

  static String protect(String text) {
    return looksLikeFormula(text) ? "'" + text : text;
  }

  static String restore(String cell) {
    return cell.startsWith("'") && looksLikeFormula(cell) ? cell.substring(1) : cell;
  }

  /** Skips leading apostrophes, so that text which already has one survives a round trip. */
  private static boolean looksLikeFormula(String text) {
    int start = 0;
    while (start < text.length() && (text.charAt(start) == '\'' || text.charAt(start) <= ' ')) {
      start++;
    }
    return start < text.length() - 1
        && "=+-@".indexOf(text.charAt(start)) >= 0
        && Double.isNaN(Numbers.parse(text.substring(start)));
  }
}
