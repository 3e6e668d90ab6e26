package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.internal.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Stan's names for the elements of a variable: {@code theta}, {@code z.1.2}. */
final class ColumnNames {
  /** The second form is how pandas prints the column labels of ArviZ's data frames. */
  private static final Pattern BRACKETED =
      Pattern.compile("(?:\\(.*')?([^\\[\\]']+)\\[([\\d, ]+)](?:'.*\\))?");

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

  static boolean isIndexed(String name) {
    return variableOf(name).length() < name.length();
  }

  /** Stan keeps names that end in two underscores for the algorithm's own columns. */
  static boolean isSampler(String name) {
    return name.endsWith("__");
  }

  /** The name without its indices. */
  static String variableOf(String name) {
    int end = name.length();
    for (int dot = name.lastIndexOf('.'); dot > 0; dot = name.lastIndexOf('.', dot - 1)) {
      if (!isIndex(name, dot + 1, end)) {
        break;
      }
      end = dot;
    }
    return name.substring(0, end);
  }

  static int[] indices(String name) {
    int end = variableOf(name).length();
    if (end == name.length()) {
      return new int[0];
    }
    String[] parts = name.substring(end + 1).split("\\.", -1);
    int[] indices = new int[parts.length];
    Arrays.setAll(indices, i -> Integer.parseInt(parts[i]));
    return indices;
  }

  /** Where a variable's elements are, in numeric order with the first index running fastest. */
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
    elements.sort((a, b) -> Arrays.compare(a.lastIndexFirst, b.lastIndexFirst));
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
    return new InputException(
        Text.format(
            "The draws have no variable '%s'. %s",
            variable, Text.suggest(variable, variables(names))));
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
