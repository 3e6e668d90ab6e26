package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Stan's names for the elements of a variable: {@code theta}, {@code z.1.2}. */
final class ColumnNames {
  private static final Pattern BRACKETED = Pattern.compile("([^\\[\\]]+)\\[([\\d, ]+)]");

  /** As PyMC3 wrote log_lik__0_1, and as R's janitor leaves log_lik_1. */
  private static final Pattern UNDERSCORED = Pattern.compile("(.*?[^_])__?(\\d++(?:_\\d++){0,8})");

  private static final int MOST_INDEX_DIGITS = 9;

  private record Element(int column, int[] lastIndexFirst) {}

  private ColumnNames() {}

  /** Turns {@code z[1,2]}, and the {@code z.1.2.} that R's read.csv makes of it, into z.1.2. */
  static String dotted(String name) {
    if (name.indexOf(']') >= 0) {
      Matcher parts = BRACKETED.matcher(name);
      if (parts.matches()) {
        return parts.group(1) + "." + parts.group(2).replace(" ", "").replace(',', '.');
      }
    }
    String shorter = name.endsWith(".") ? name.substring(0, name.length() - 1) : name;
    return isIndexed(shorter) ? shorter : name;
  }

  /** The name of a variable's element; labels that are not indices stay in brackets. */
  static String element(String variable, List<String> labels) {
    return labels.isEmpty() ? variable : dotted(variable + "[" + String.join(",", labels) + "]");
  }

  /** The names with z_1, z_2 as z.1, z.2. A lone z_1 is no element. */
  static List<String> withUnderscoresAsIndices(List<String> names) {
    List<Matcher> parts = names.stream().map(UNDERSCORED::matcher).toList();
    Map<String, Long> counts =
        parts.stream()
            .filter(Matcher::matches)
            .collect(Collectors.groupingBy(name -> name.group(1), Collectors.counting()));
    return IntStream.range(0, names.size())
        .mapToObj(
            i ->
                parts.get(i).matches() && counts.getOrDefault(parts.get(i).group(1), 0L) > 1
                    ? parts.get(i).group(1) + "." + parts.get(i).group(2).replace('_', '.')
                    : names.get(i))
        .toList();
  }

  static boolean isIndexed(String name) {
    return !name.endsWith("]") && variableOf(name).length() < name.length();
  }

  /** An element's indices or labels; none for a scalar. */
  static List<String> subscripts(String name) {
    int end = variableOf(name).length();
    if (end == name.length()) {
      return List.of();
    }
    return name.endsWith("]")
        ? List.of(name.substring(end + 1, name.length() - 1).split(", ?", -1))
        : List.of(name.substring(end + 1).split("\\.", -1));
  }

  /** Stan keeps names that end in two underscores for the algorithm's own columns. */
  static boolean isSampler(String name) {
    return name.endsWith("__");
  }

  /** The name without its indices or labels. */
  static String variableOf(String name) {
    if (name.endsWith("]") && name.indexOf('[') > 0) {
      return name.substring(0, name.indexOf('['));
    }
    int end = name.length();
    for (int dot = name.lastIndexOf('.'); dot > 0; dot = name.lastIndexOf('.', dot - 1)) {
      if (!isIndex(name, dot + 1, end)) {
        break;
      }
      end = dot;
    }
    return name.substring(0, end);
  }

  /** None unless it {@link #isIndexed}. */
  static int[] indices(String name) {
    return isIndexed(name)
        ? subscripts(name).stream().mapToInt(Integer::parseInt).toArray()
        : new int[0];
  }

  /** Where a variable's elements are, in numeric order with the first index fastest, if indexed. */
  static int[] positions(List<String> names, String variable) {
    List<Element> elements = new ArrayList<>();
    for (int column = 0; column < names.size(); column++) {
      String name = names.get(column);
      if (name.startsWith(variable) && variableOf(name).equals(variable)) {
        int[] indices = indices(name);
        int[] reversed = new int[indices.length];
        Arrays.setAll(reversed, i -> indices[indices.length - 1 - i]);
        elements.add(new Element(column, reversed));
      }
    }
    if (elements.stream().allMatch(element -> isIndexed(names.get(element.column)))) {
      elements.sort((a, b) -> Arrays.compare(a.lastIndexFirst, b.lastIndexFirst));
    }
    return elements.stream().mapToInt(Element::column).toArray();
  }

  static List<String> variables(List<String> names) {
    return names.stream()
        .filter(name -> !isSampler(name))
        .map(ColumnNames::variableOf)
        .distinct()
        .toList();
  }

  static InputException noSuchVariable(String variable, List<String> names) {
    return InputException.of(
        "The draws have no variable '%s'. %s", variable, Text.suggest(variable, variables(names)));
  }

  static boolean isIndex(String label) {
    return isIndex(label, 0, label.length());
  }

  private static boolean isIndex(String name, int start, int end) {
    for (int i = start; i < end; i++) {
      if (name.charAt(i) < '0' || name.charAt(i) > '9') {
        return false;
      }
    }
    return start < end && end - start <= MOST_INDEX_DIGITS;
  }
}
