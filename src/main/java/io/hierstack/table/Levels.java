package io.hierstack.table;

import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.text.NumberText;
import io.hierstack.text.Row;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** When two cells are the same level of a category. */
public final class Levels {
  private static final Pattern DIGITS = Pattern.compile("(?<![.\\d])\\d{1,20}");
  private static final Pattern WHOLE_NUMBER = Pattern.compile("\\+?(-?)0*+(\\d++)(\\.0*)?");

  private Levels() {}

  /**
   * The spelling that {@link Column#levels} gives this text, for matching levels that come from
   * elsewhere, such as a header: 1.0 and 01 become 1, True becomes TRUE, and spaces are tidied.
   */
  public static String canonical(String text) {
    if (isPlain(text)) {
      return text;
    }
    String level = Row.tidy(text);
    if (level.equalsIgnoreCase("true") || level.equalsIgnoreCase("false")) {
      return level.toUpperCase(Locale.ROOT);
    }
    double number = Numbers.parse(level);
    if (!Double.isFinite(number) || NumberText.isCodeWithE(level)) {
      return level;
    }
    // A double would merge long ids, so whole numbers are shortened as text.
    Matcher whole = WHOLE_NUMBER.matcher(level);
    if (number == 0) {
      return "0";
    }
    return whole.matches() ? whole.group(1) + whole.group(2) : Numbers.format(number);
  }

  /**
   * A warning if some of these levels differ only in case. To check new rows against a fit, pass
   * the levels of both.
   */
  public static Optional<String> caseWarning(String column, Collection<String> levels) {
    Map<String, String> firstSpelling = new HashMap<>();
    List<String> pairs = new ArrayList<>();
    for (String level : new LinkedHashSet<>(levels)) {
      String first = firstSpelling.putIfAbsent(level.toLowerCase(Locale.ROOT), level);
      if (first != null) {
        pairs.add("'" + first + "' and '" + level + "'");
      }
    }
    if (pairs.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        Text.format(
            "Column '%s' has levels that differ only in case: %s. They are kept apart; if they"
                + " mean the same, spell them alike.",
            column, Text.list(pairs)));
  }

  /** Whether the text always means missing. None, null and N/A do not, as they may be levels. */
  static boolean meansMissing(String cell) {
    return switch (cell) {
      case "", Row.BARE_NA, "NaN", "nan", "-nan", "NaT", "<NA>", "#N/A", "#NV" -> true;
      default -> false;
    };
  }

  /** In the order that people expect: r2 before r10. */
  public static List<String> sorted(Collection<String> levels) {
    Map<String, String> byKey = new TreeMap<>();
    for (String level : levels) {
      String padded =
          DIGITS.matcher(level).replaceAll(m -> "0".repeat(20 - m.group().length()) + m.group());
      byKey.put(padded + '\0' + level, level);
    }
    return List.copyOf(byKey.values());
  }

  /** Most levels are a small whole number or a plain word, and need no closer look. */
  private static boolean isPlain(String text) {
    boolean digits = text.length() == 1 || !text.startsWith("0");
    boolean letters = !text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      digits &= Numbers.isDigit(c);
      letters &= (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }
    return digits || letters;
  }
}
