package io.hierstack.text;

import io.hierstack.internal.strings.Numbers;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as spreadsheets display them: 1,234.5, 1.234,5, 1 234,5, 12%, $40 and (3.5). */
public final class NumberText {
  private static final int LONGEST = 400;

  private NumberText() {}

  /** Under either decimal mark. */
  public static boolean isNumber(String cell) {
    return !Double.isNaN(value(cell, '.')) || !Double.isNaN(value(cell, ','));
  }

  /** NaN if the cell is not a number with this decimal mark. */
  public static double value(String cell, char decimalMark) {
    double plain = Numbers.parse(cell, decimalMark);
    Matcher parts = Double.isNaN(plain) ? match(cell, decimalMark) : null;
    if (parts == null) {
      return plain;
    }
    boolean negative = parts.group("before").contains("-") || cell.startsWith("(");
    String exponent = parts.group("after").contains("%") ? "e-2" : "";
    return Numbers.parse((negative ? "-" : "") + digits(parts, decimalMark) + exponent);
  }

  /** The number with a decimal point and no grouping. It keeps its symbols and leading zeros. */
  public static String standard(String number, char decimalMark) {
    Matcher parts = match(number, decimalMark);
    String text =
        parts == null
            ? plainMinus(number).replace(decimalMark, '.')
            : parts.group("before") + digits(parts, decimalMark) + parts.group("after");
    double plain = Numbers.parsePlain(text, '.');
    return Double.isFinite(plain) && !mayBeId(text, '.') ? Numbers.format(plain) : text;
  }

  /** Whether the spelling may matter: 007, 12E3, +4420, or more digits than a double holds. */
  public static boolean mayBeId(String number, char decimalMark) {
    if (number.indexOf(decimalMark) >= 0) {
      return number.indexOf(decimalMark) > Numbers.EXACT_DIGITS;
    }
    return number.length() > Numbers.EXACT_DIGITS
        || (number.length() > 1 && (number.charAt(0) == '0' || number.charAt(0) == '+'))
        || isCodeWithE(number);
  }

  /** 12E3 may be a seat or a hash. Programs write numbers as 1.2E4 or 1e+05. */
  public static boolean isCodeWithE(String number) {
    int e = Math.max(number.indexOf('e'), number.indexOf('E'));
    return e > 0 && Numbers.isDigit(number.charAt(e + 1)) && number.indexOf('.') < 0;
  }

  private static String digits(Matcher parts, char decimalMark) {
    StringBuilder digits = new StringBuilder();
    String written = parts.group("digits");
    for (int i = 0; i < written.length(); i++) {
      char c = written.charAt(i);
      if (Numbers.isDigit(c) || c == decimalMark) {
        digits.append(c == decimalMark ? '.' : c);
      }
    }
    return digits.toString();
  }

  private static @Nullable Matcher match(String cell, char decimalMark) {
    if (cell.isEmpty()
        || cell.length() > LONGEST
        || Character.isLetter(cell.charAt(0))
        || cell.startsWith("(") != cell.endsWith(")")) {
      return null;
    }
    Matcher parts = (decimalMark == ',' ? Forms.COMMA : Forms.POINT).matcher(plainMinus(cell));
    return parts.matches() ? parts : null;
  }

  private static String plainMinus(String cell) {
    return cell.replace('\u2212', '-').replace('\u2013', '-');
  }

  /** Compiled on first use, which a clean file never comes to. */
  private static final class Forms {
    static final Pattern POINT = form("\\.", ",");
    static final Pattern COMMA = form(",", ".");

    private static Pattern form(String mark, String otherMark) {
      String grouped = "[1-9]\\d{0,2}(?:[" + otherMark + "'\u2019\\h]\\d{3})+";
      return Pattern.compile(
          "(?<before>[-+(]?(?:\\p{Sc}\\h?)?|\\p{Sc}\\h?-)"
              + ("(?<digits>(?:" + grouped + "|\\d+)(?:" + mark + "\\d+)?)")
              + "(?<after>(?:\\h?[%\\p{Sc}])?\\)?)");
    }
  }
}
