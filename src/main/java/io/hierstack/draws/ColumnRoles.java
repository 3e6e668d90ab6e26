package io.hierstack.draws;

import io.hierstack.common.InputException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** Which of a file's columns are wanted, and which only describe its rows. */
final class ColumnRoles {
  static final int ABSENT = -1;

  /** As posterior, CmdStanPy and ArviZ name them, the preferred first. */
  static final List<String> CHAIN = List.of(".chain", "chain__", "chain", "chain_id");

  private static final List<String> ITERATION =
      List.of(".iteration", "iter__", ".draw", "draw__", "iteration", "iter", "draw");

  static final List<String> WARMUP =
      List.of(
          ".warmup",
          "warmup__",
          "warmup",
          "is_warmup",
          "warm_up",
          "tune",
          "tuning",
          "burnin",
          "burn_in",
          "is_burnin");

  static final List<String> WEIGHT =
      List.of(
          ".log_weight",
          ".weight",
          "log_weight",
          "log_weights",
          "logweight",
          "log_w",
          "importance_weight",
          "importance_weights",
          "log_importance_weight");

  /** A row-name column, and what R, readr and pandas call it after reading it back. */
  static final Set<String> ROW_NAMES = Set.of("", "X", "...1", "Unnamed: 0", "index");

  private final List<String> names;
  private final boolean fromStan;
  private final ColumnSelection selection;

  ColumnRoles(String file, List<Heading> headings, boolean fromStan, ColumnChoice choice) {
    this.names = headings.stream().map(Heading::name).toList();
    this.fromStan = fromStan || names.stream().anyMatch(ColumnNames::isSampler);
    int[] drawn = drawColumns();
    this.selection =
        choice.match(
            wanted -> new VariableFinder(file, headings, wanted).find(drawn, this.fromStan),
            matching ->
                ColumnSelection.of(
                    names,
                    IntStream.of(drawn).filter(c -> matching.keep().test(names.get(c))).toArray()));
    Set<String> seen = new HashSet<>();
    for (String name : selection.elements().names()) {
      if (!seen.add(name)) {
        throw new InputException(file + " has two columns named '" + name + "'. Keep one.");
      }
    }
  }

  /** Whether a cell of the warm-up column marks its row as warm-up. */
  static boolean marksWarmup(String cell) {
    return Header.number(cell) == 1 || cell.matches("(?i)t|true|y|yes|warm.?up|tune|burn.?in");
  }

  /** Of every column, in dotted form. */
  List<String> names() {
    return names;
  }

  /** The wanted columns' positions in the file, in the order of their elements. */
  int[] wanted() {
    return selection.columns().stream().mapToInt(Integer::intValue).toArray();
  }

  Elements elements() {
    int weight = find(WEIGHT);
    Elements elements = selection.elements();
    return weight == ABSENT ? elements : elements.weightedBy(names.get(weight));
  }

  int chain() {
    return find(CHAIN);
  }

  int iteration() {
    return find(ITERATION);
  }

  int warmup() {
    return find(WARMUP);
  }

  int stepSize() {
    return names.indexOf("stepsize__");
  }

  private int[] drawColumns() {
    return IntStream.range(0, names.size())
        .filter(column -> !(column == 0 && isRowName(names.get(0))))
        .filter(column -> !names.get(column).startsWith("__index_level_"))
        .filter(c -> !isLabel(c, CHAIN) && !isLabel(c, ITERATION) && !isLabel(c, WARMUP))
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
    return labels.contains(name)
        && !(plainWord && !name.endsWith("warmup") && names.get(0).equals("lp__"));
  }
}
