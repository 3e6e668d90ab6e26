package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.internal.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** Which of a file's columns are wanted, and which only number its chains and draws. */
final class ColumnRoles {
  static final int ABSENT = -1;

  /** As posterior, CmdStanPy and ArviZ name them, the preferred first. */
  private static final List<String> CHAIN = List.of(".chain", "chain__", "chain", "chain_id");

  private static final List<String> ITERATION =
      List.of(".iteration", "iter__", ".draw", "draw__", "iteration", "iter", "draw");

  /** A row-name column, and what R, readr and pandas call it after reading it back. */
  private static final Set<String> ROW_NAMES = Set.of("", "X", "...1", "Unnamed: 0", "index");

  private final String file;
  private final List<String> names;
  private final boolean fromStan;
  private final List<String> warnings = new ArrayList<>();
  private final int[] wanted;

  ColumnRoles(String file, List<String> names, boolean fromStan, ColumnChoice choice) {
    this.file = file;
    this.names = names;
    this.fromStan = fromStan || names.stream().anyMatch(ColumnNames::isSampler);
    this.wanted = choose(choice);
    Set<String> seen = new HashSet<>();
    for (String name : wantedNames()) {
      if (!seen.add(name)) {
        throw new InputException(file + " has two columns named '" + name + "'. Keep one.");
      }
    }
  }

  /** The wanted columns' positions in the file, in the order of their elements. */
  int[] wanted() {
    return wanted.clone();
  }

  List<String> wantedNames() {
    return namesAt(wanted);
  }

  int chain() {
    return find(CHAIN);
  }

  int iteration() {
    return find(ITERATION);
  }

  List<String> warnings() {
    return warnings;
  }

  private int[] choose(ColumnChoice choice) {
    if (choice instanceof ColumnChoice.Matching matching) {
      return Arrays.stream(drawColumns()).filter(c -> matching.keep().test(names.get(c))).toArray();
    }
    return columnsOf(((ColumnChoice.Variable) choice).name());
  }

  private int[] columnsOf(String variable) {
    int[] columns = ColumnNames.positions(names, variable);
    if (columns.length == 0) {
      List<String> respelled =
          ColumnNames.variables(names).stream().filter(variable::equalsIgnoreCase).toList();
      return respelled.size() == 1 ? columnsOf(respelled.get(0)) : plainMatrix(variable);
    }
    if (hasGaps(namesAt(columns))) {
      warnings.add(
          Text.format(
              "Some indices of %s are missing from the files. Rows are numbered by position, not"
                  + " by index.",
              variable));
    }
    return columns;
  }

  private static boolean hasGaps(List<String> elements) {
    int[] first = ColumnNames.indices(elements.get(0));
    int[] last = ColumnNames.indices(elements.get(elements.size() - 1));
    long expected = 1;
    for (int d = 0; d < Math.min(first.length, last.length); d++) {
      expected *= last[d] - Math.min(first[d], 1) + 1;
    }
    return expected != elements.size();
  }

  /** A file with no named variables in it is taken whole, one column for each element. */
  private int[] plainMatrix(String variable) {
    int[] columns = drawColumns();
    List<String> found = namesAt(columns);
    boolean numbered = found.stream().map(ColumnRoles::stem).distinct().count() == 1;
    String lowerCase = variable.toLowerCase(Locale.ROOT);
    if (fromStan
        || found.isEmpty()
        || found.stream().anyMatch(ColumnNames::isIndexed)
        || found.stream().anyMatch(name -> isOtherThan(name, lowerCase, numbered))) {
      throw new InputException(
          Text.format(
              "%s has no variable '%s'. %s Name it with --variable, or add %s to the model's"
                  + " generated quantities.",
              file, variable, Text.suggest(variable, ColumnNames.variables(found)), variable));
    }
    if (!numbered) {
      warnings.add(
          Text.format(
              "No column is named for %s, so each of these is read as one observation: %s.",
              variable, Text.list(found)));
    }
    return numbered ? inNumericOrder(columns) : columns;
  }

  /** log_lik_1, log_lik_2 are the variable's elements; log_lik_test is another variable. */
  private static boolean isOtherThan(String name, String variable, boolean numbered) {
    String stem = stem(name).toLowerCase(Locale.ROOT);
    return stem.contains(variable) && !(numbered && stem.length() <= variable.length() + 1);
  }

  /** Undoes an alphabetical sort (V1, V10, V2), but keeps any order that the user chose. */
  private int[] inNumericOrder(int[] columns) {
    List<String> found = namesAt(columns);
    if (!found.equals(found.stream().sorted().toList())) {
      return columns;
    }
    return Arrays.stream(columns)
        .boxed()
        .sorted((a, b) -> names.get(a).length() - names.get(b).length())
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private static String stem(String name) {
    int end = name.length();
    while (end > 0 && Character.isDigit(name.charAt(end - 1))) {
      end--;
    }
    return name.substring(0, end);
  }

  private int[] drawColumns() {
    return IntStream.range(0, names.size())
        .filter(column -> !(column == 0 && isRowName(names.get(0))))
        .filter(column -> !isLabel(column, CHAIN) && !isLabel(column, ITERATION))
        .toArray();
  }

  private boolean isRowName(String name) {
    return name.isEmpty() || (!fromStan && ROW_NAMES.contains(name));
  }

  private int find(List<String> labels) {
    for (String label : labels) {
      for (int column = 0; column < names.size(); column++) {
        if (names.get(column).equalsIgnoreCase(label) && isLabel(column, labels)) {
          return column;
        }
      }
    }
    return ABSENT;
  }

  /** After lp__, a plain word such as "draw" is a variable of the model. */
  private boolean isLabel(int column, List<String> labels) {
    String name = names.get(column).toLowerCase(Locale.ROOT);
    boolean plainWord = !name.startsWith(".") && !ColumnNames.isSampler(name);
    return labels.contains(name) && !(plainWord && names.get(0).equals("lp__"));
  }

  private List<String> namesAt(int[] columns) {
    return Arrays.stream(columns).mapToObj(names::get).toList();
  }
}
