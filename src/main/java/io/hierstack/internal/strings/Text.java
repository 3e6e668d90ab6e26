package io.hierstack.internal.strings;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;

/** Pieces of messages, and numbers as people read them. Files get theirs from {@link Numbers}. */
public final class Text {
  private static final int MOST_LISTED = 10;

  private Text() {}

  /** {@link String#format} that gives the same text in every locale. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  public static String format(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }

  /** "1 row", "2,000 rows". */
  public static String count(long count, String noun) {
    return format("%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** Such as "2,000". */
  public static String whole(long count) {
    return format("%,d", count);
  }

  /** With so many decimals. It avoids {@link String#format}, which is slow in a fresh JVM. */
  public static String fixed(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return Numbers.format(value);
    }
    return Math.abs(value) >= 1e12 || (decimals > 9 && Math.abs(value) < 1e-6)
        ? BigDecimal.valueOf(value).round(new MathContext(4)).toString()
        : BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString();
  }

  /** How many decimals show so many significant digits of this value. */
  public static int decimals(double value, int digits) {
    return value == 0 ? 0 : (int) Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(value))));
  }

  /** With at most so many significant digits, unless there are more before the point. */
  public static String significant(double value, int digits) {
    return fixed(value, decimals(value, digits)).replaceFirst("\\.0+$|(\\.\\d*[1-9])0+$", "$1");
  }

  /** Such as "12.3 (SE 4.5)". */
  public static String withSe(double value, double se) {
    int decimals = se > 0 && se < 0.5 ? 2 : 1;
    return fixed(value, decimals)
        + (Double.isFinite(se) ? " (SE " + fixed(se, decimals) + ")" : "");
  }

  /** A share as a whole percentage. Only none is "0%", and only all is "100%". */
  public static String percent(double share) {
    if (share > 0 && share < 0.005) {
      return "under 1%";
    }
    return share >= 0.995 && share < 1 - 1e-9 ? "over 99%" : fixed(100 * share, 0) + "%";
  }

  /** The ISO date of a number of days since 1970. */
  public static String date(double days) {
    return LocalDate.ofEpochDay((long) Math.floor(days)).toString();
  }

  /** The first ten items, and how many more there are. */
  public static String list(Collection<?> items) {
    String shown =
        items.stream().limit(MOST_LISTED).map(String::valueOf).collect(Collectors.joining(", "));
    int more = items.size() - MOST_LISTED;
    return more > 0 ? format("%s and %,d more", shown, more) : shown;
  }

  /** A sentence that offers the nearest of the known names, or lists them when none is near. */
  public static String suggest(String wanted, Collection<String> known) {
    return known.stream()
        .min(Comparator.comparingInt(name -> distance(wanted, name)))
        .filter(name -> distance(wanted, name) <= Math.max(2, wanted.length() / 3))
        .map(name -> "Did you mean '" + name + "'?")
        .orElse(known.isEmpty() ? "There are none." : "Choose from: " + list(known) + ".");
  }

  /** Levenshtein distance, ignoring case. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }

  /** A constant's name on the command line and in JSON, such as {@code complete-pooling}. */
  public static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
