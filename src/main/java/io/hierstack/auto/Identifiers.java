package io.hierstack.auto;

import io.hierstack.table.Column;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Recognises columns that name rows or groups of rows, and so say nothing of new ones. */
public final class Identifiers {
  private static final Pattern NAME =
      Pattern.compile(
          "(?i:(.*[_. ])?id|row|row_?names?|index|column1|unnamed: ?0|\\.\\.\\.1)|.*[a-z]I[dD]");
  private static final Pattern GROUP =
      Pattern.compile(
          "(?i)(subj|subject|participant|patient|person|individual|animal|site|school|store|cluster"
              + "|group|.*code)([_. ]?(no|nr|num|number))?");
  private static final Pattern ORDERED =
      Pattern.compile("(?i)t|.*(time|hour|day|week|month|quarter|year|period|wave|age|horizon).*");
  private static final int LEAST_ROWS_OF_A_GROUP = 3;
  private static final int LEAST_ROWS = 12;
  private static final int MOST_LEVELS_OF_A_CODE = 20;
  private static final int COMMON_LEVELS = 63;
  private static final double MOST_LEVELS_PER_ROW = 0.7;
  private static final double LEAST_EXPECTED_TIES = 8;

  private Identifiers() {}

  /** Whether the name alone suggests one, as {@code id} and {@code store_id} do. */
  public static boolean isNamedLikeOne(String name) {
    return NAME.matcher(name).matches();
  }

  /**
   * Whether these numbers only name things, so that their order means nothing. Whole numbers do if
   * the column's name says so, or if each has one unbroken run of rows and they are not times.
   */
  public static boolean isCode(String name, double[] numbers) {
    long levels = Arrays.stream(numbers).distinct().count();
    long changes =
        IntStream.range(1, numbers.length).filter(i -> numbers[i] != numbers[i - 1]).count();
    boolean inRuns = changes < levels && LEAST_ROWS_OF_A_GROUP * levels <= numbers.length;
    return isNamedLikeOne(name)
        || (Arrays.stream(numbers).allMatch(value -> value == Math.rint(value))
            && (GROUP.matcher(name).matches() || (inRuns && !ORDERED.matcher(name).matches())));
  }

  /** A code with a few levels, such as {@code region_id}, is a category and not an identifier. */
  public static boolean isIdentifier(Column column) {

    Map<String, Long> counts = levelCounts(column);
    long filled = counts.values().stream().mapToLong(Long::longValue).sum();
    boolean mostlyDistinct = counts.size() > MOST_LEVELS_PER_ROW * filled;
    if (isNamedLikeOne(column.name())
        && (mostlyDistinct || counts.size() > MOST_LEVELS_OF_A_CODE)) {
      return true;
    }
    return switch (column.kind()) {
      case DATE -> false;
      case TEXT -> mostlyDistinct;
      case NUMBER -> counts.size() == filled && !column.hasMissing() && counts(column);
    };
  }

  /** Whether most rows lie outside the levels that trees can tell apart. */
  static boolean hasRareLevels(Column column) {
    if (column.kind() != Column.Kind.TEXT) {
      return false;
    }
    Map<String, Long> counts = levelCounts(column);
    return 2 * inCommonLevels(counts) < counts.values().stream().mapToLong(Long::longValue).sum();
  }

  private static Map<String, Long> levelCounts(Column column) {
    return Arrays.stream(column.texts())
        .filter(text -> !text.isEmpty())
        .collect(Collectors.groupingBy(cell -> cell, Collectors.counting()));
  }

  private static long inCommonLevels(Map<String, Long> counts) {
    return counts.values().stream()
        .sorted(Comparator.reverseOrder())
        .limit(COMMON_LEVELS)
        .mapToLong(Long::longValue)
        .sum();
  }

  /** Whether it numbers the rows: whole numbers that rise, or are distinct beyond chance. */
  private static boolean counts(Column column) {
    double[] x = column.numbers();
    if (x.length < LEAST_ROWS || Arrays.stream(x).anyMatch(value -> value != Math.rint(value))) {
      return false;
    }
    double span = Arrays.stream(x).max().orElseThrow() - Arrays.stream(x).min().orElseThrow();
    return IntStream.range(1, x.length).allMatch(i -> x[i] > x[i - 1])
        || (double) x.length * x.length / (2 * span) > LEAST_EXPECTED_TIES;
  }
}
