package io.hierstack.encoding;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Ordering the names of cells. */
public final class CellLabels {
  private static final Pattern DIGITS = Pattern.compile("(?<![.\\d])\\d{1,20}");

  private CellLabels() {}

  /** In the order that people expect: r2 before r10. */
  public static List<String> sorted(Collection<String> labels) {
    Map<String, String> byKey = new TreeMap<>();
    for (String label : labels) {
      String padded =
          DIGITS.matcher(label).replaceAll(m -> "0".repeat(20 - m.group().length()) + m.group());
      byKey.put(padded + '\0' + label, label);
    }
    return List.copyOf(byKey.values());
  }
}
