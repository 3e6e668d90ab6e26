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

  /** Of every column, in dotted form. */
  final List<String> names;

  /** The wanted columns' positions in the file, in the order of their elements. */
  final int[] wanted;

  final int chain;
  final int iteration;
  final int warmup;
  final int stepSize;

  /** Also tells the file which elements the wanted columns hold. */
  ColumnRoles(DrawFile file, List<String> header, boolean hasStanComments, ColumnChoice choice) {
    List<Heading> headings = header.stream().map(Heading::parse).toList();
    names = headings.stream().map(Heading::name).toList();
    chain = find(CHAIN);
    iteration = find(ITERATION);
    warmup = find(WARMUP);
    stepSize = names.indexOf("stepsize__");
    boolean fromStan = hasStanComments || names.stream().anyMatch(ColumnNames::isSampler);
    wanted = choice.select(file, headings, drawColumns(fromStan), fromStan);
    Set<String> seen = new HashSet<>();
    for (String name : file.elements) {
      if (!seen.add(name)) {
        throw InputException.of("%s has two columns named '%s'. Keep one.", file.name, name);
      }
    }
    if (find(WEIGHT) != ABSENT) {
      file.warnOfWeights(names.get(find(WEIGHT)));
    }
  }

  /** Whether a cell of the warm-up column marks its row as warm-up. */
  static boolean marksWarmup(String cell) {
    return DrawHeader.number(cell) == 1 || cell.matches("(?i)t|true|y|yes|warm.?up|tune|burn.?in");
  }

  private int[] drawColumns(boolean fromStan) {
    boolean hasRowNames =
        !names.isEmpty()
            && (names.get(0).isEmpty() || (!fromStan && ROW_NAMES.contains(names.get(0))));
    return IntStream.range(hasRowNames ? 1 : 0, names.size())
        .filter(column -> !names.get(column).startsWith("__index_level_"))
        .filter(c -> !isLabel(c, CHAIN) && !isLabel(c, ITERATION) && !isLabel(c, WARMUP))
        .toArray();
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
