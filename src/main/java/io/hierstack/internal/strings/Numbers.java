package io.hierstack.internal.strings;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Locale;

/** Numbers in the cells of text files, the same in every locale. */
public final class Numbers {
  /** A double holds every whole number of this many digits. */
  public static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private static final int BILLION = 1_000_000_000;

  /** Jackson converts numbers more quickly than the JDK, but a weigher must serve without it. */
  private static final boolean HAS_JACKSON = hasJackson();

  private Numbers() {}

  /** {@link #parse(String, char)} with a decimal point. */
  public static double parse(String cell) {
    return parse(cell, '.');
  }

  /**
   * The cell's value, or NaN if it is not a number. Takes spaces around it, a Unicode minus, and
   * infinity as R, Python, Stan and Java write it.
   */
  public static double parse(String cell, char decimalMark) {
    double plain = parsePlain(cell, decimalMark);
    if (!Double.isNaN(plain)) {
      return plain;
    }
    String text = trim(cell).replace('\u2212', '-').replace('\u2013', '-');
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "inf", "+inf", "infinity", "+infinity", "\u221e" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity", "-\u221e" -> Double.NEGATIVE_INFINITY;
      default -> parsePlain(text, decimalMark);
    };
  }

  /** The value of a sign, digits, a decimal mark and an exponent; NaN for anything else. */
  public static double parsePlain(String text, char decimalMark) {
    return parsePlain(text, 0, text.length(), decimalMark);
  }

  /** The same for a part of a line, with no copy of it. */
  public static double parsePlain(String text, int from, int to, char decimalMark) {
    long mantissa = 0;
    int digits = 0;
    int digitsBeforeMark = -1;
    int at = afterSign(text, from, to);
    for (; at < to; at++) {
      char c = text.charAt(at);
      if (isDigit(c)) {
        mantissa = 10 * mantissa + (c - '0');
        digits++;
      } else if (c == decimalMark && digitsBeforeMark < 0) {
        digitsBeforeMark = digits;
      } else {
        break;
      }
    }
    boolean hasTail = at < to;
    if (digits == 0 || (hasTail && !isExponent(text, at, to))) {
      return Double.NaN;
    }
    if (hasTail || digits > EXACT_DIGITS) {
      String number = text.substring(from, to).replace(decimalMark, '.');
      return HAS_JACKSON ? NumberInput.parseDouble(number, true) : Double.parseDouble(number);
    }
    // Both operands are exact, so their quotient is correctly rounded.
    double value = mantissa / POWERS_OF_TEN[digitsBeforeMark < 0 ? 0 : digits - digitsBeforeMark];
    return text.charAt(from) == '-' ? -value : value;
  }

  /** The shortest text that reads back as this value: 3, 0.25, 1.0E-9, -Inf, or NA for NaN. */
  public static String format(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NA" : value > 0 ? "Inf" : "-Inf";
    }
    if (Double.compare(value, -0.0) == 0) {
      return "-0";
    }
    if (value == Math.rint(value) && Math.abs(value) < POWERS_OF_TEN[EXACT_DIGITS]) {
      return Long.toString((long) value);
    }
    return HAS_JACKSON ? NumberOutput.toString(value, true) : Double.toString(value);
  }

  /** Appends what {@link #format} gives, much more quickly if it has at most nine decimals. */
  public static void append(StringBuilder text, double value) {
    double size = Math.abs(value);
    double billionths = Math.rint(size * BILLION);
    long digits = (long) billionths;
    if (!(size >= 1e-3 && size < 1e6 && billionths / BILLION == size) || digits % BILLION == 0) {
      text.append(format(value));
      return;
    }
    if (value < 0) {
      text.append('-');
    }
    // A leading 1 keeps the decimals' zeros, and then makes way for the point.
    int point = text.append((int) (digits / BILLION)).length();
    text.append(BILLION + (int) (digits % BILLION)).setCharAt(point, '.');
    int end = text.length();
    while (text.charAt(end - 1) == '0') {
      end--;
    }
    text.setLength(end);
  }

  /** Removes spaces of every kind from both ends, non-breaking and zero-width ones included. */
  public static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isSpace(cell.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  public static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean hasJackson() {
    try {
      return NumberOutput.toString(0.5, true).equals("0.5");
    } catch (LinkageError absentOrTooOld) {
      return false;
    }
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\u200b' || c == '\ufeff'));
  }

  private static int afterSign(String text, int at, int to) {
    return at < to && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
  }

  private static boolean isExponent(String text, int at, int to) {
    int firstDigit = afterSign(text, at + 1, to);
    int end = firstDigit;
    while (end < to && isDigit(text.charAt(end))) {
      end++;
    }
    boolean marked = text.charAt(at) == 'e' || text.charAt(at) == 'E';
    return marked && end > firstDigit && end == to;
  }
}
