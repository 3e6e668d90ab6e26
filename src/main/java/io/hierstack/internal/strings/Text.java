package io.hierstack.internal.strings;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;

/** Pieces of messages. */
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
