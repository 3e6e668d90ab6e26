package io.hierstack.model;

import io.hierstack.common.InputException;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How the parts of a formula are written, and the checks that all terms make of them. */
final class Syntax {
  private static final double SMALLEST = 1e-12;
  private static final double LARGEST = 1e12;

  private Syntax() {}

  static boolean isNamePart(int character) {
    return Character.isLetterOrDigit(character) || "_.*".indexOf(character) >= 0;
  }

  static String name(String column) {
    boolean plain = !column.isEmpty() && column.chars().allMatch(Syntax::isNamePart);
    return plain ? column : quote(column, "`");
  }

  /** A quote inside is doubled, so that Windows paths need no escaping. */
  static String quote(String text, String mark) {
    return mark + text.replace(mark, mark + mark) + mark;
  }

  static String number(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  static String call(String function, List<?> arguments, List<String> options) {
    return Stream.concat(arguments.stream().map(String::valueOf), options.stream())
        .collect(Collectors.joining(", ", function + "(", ")"));
  }

  static double positive(String name, double value) {
    if (!(value >= SMALLEST && value <= LARGEST)) {
      throw new InputException(name + " must be positive (1e-12 to 1e12), but is " + value + ".");
    }
    return value;
  }

  static <T> List<T> distinct(String function, List<T> arguments) {
    if (arguments.isEmpty()) {
      throw new InputException(function + "() needs at least one column.");
    }
    if (new HashSet<>(arguments).size() < arguments.size()) {
      throw new InputException(function + "() names a column twice. Remove one.");
    }
    return List.copyOf(arguments);
  }
}
