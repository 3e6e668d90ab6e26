package io.hierstack.draws;

import static io.hierstack.draws.ColumnRoles.ABSENT;

import io.hierstack.internal.strings.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The columns of a long table, which has a row for each value, as ggmcmc, tidybayes and xarray
 * write them.
 */
final class LongLayout implements LongDraws.Layout {
  /** A long table may carry its inputs along, but has no column for each observation. */
  static final int MOST_COLUMNS = 100;

  /** tidybayes leaves .iteration empty in predictions, so .draw comes first. */
  private static final List<String> DRAW =
      List.of(
          ".draw",
          "draw__",
          ".iteration",
          "iter__",
          "iteration",
          "iter",
          "draw",
          "sample",
          "draw_id",
          "sample_id");

  private static final List<String> VARIABLE =
      List.of(".variable", "parameter", "parameters", "variable", "param", "name", "term", "key");
  private static final List<String> VALUE = List.of(".value", "value");
  private static final Pattern INDEX =
      Pattern.compile("(?i)i|j|id|row|obs|observation|(obs|row)_(id|idx|index)|.*_dim_\\d+");

  private final List<String> names;
  private final int chain;
  private final int draw;
  private final int warmup;
  private final int variable;
  private final int value;
  private final int[] indices;

  private LongLayout(List<String> names, List<List<String>> firstRows, Wanted wanted) {
    this.names = names;
    this.chain = find(ColumnRoles.CHAIN);
    this.draw = find(DRAW);
    this.warmup = find(ColumnRoles.WARMUP);
    int valueByName = wanted.namedAmong(names).map(names::indexOf).orElse(find(VALUE));
    boolean namesVariables = valueByName != ABSENT && valueByName == find(VALUE);
    this.variable = namesVariables ? find(VARIABLE) : ABSENT;
    int[] others = IntStream.range(0, names.size()).filter(this::isFree).toArray();
    int[] known =
        names.contains(".row")
            ? new int[] {names.indexOf(".row")}
            : IntStream.of(others).filter(c -> INDEX.matcher(names.get(c)).matches()).toArray();
    boolean repeats = draw != ABSENT && firstRows.size() > 1 && isOneDraw(firstRows);
    // xarray allows any names, so take the values from a column of fractions, or else the last.
    int[] fractions =
        IntStream.of(others)
            .filter(c -> firstRows.stream().anyMatch(row -> isFraction(cell(row, c))))
            .toArray();
    int[] rest = fractions.length > 0 ? fractions : others;
    boolean hasOneVariable =
        !wanted.named()
            && others.length > 1
            && fractions.length < 2
            && (known.length == 0 ? repeats : others.length == known.length + 1)
            && !wanted.quantity().isContradictedBy(names.get(rest[rest.length - 1]));
    this.value = valueByName == ABSENT && hasOneVariable ? rest[rest.length - 1] : valueByName;
    this.indices =
        known.length > 0 || variable != ABSENT || !repeats
            ? known
            : IntStream.of(others)
                .filter(c -> c != value && IntStream.of(fractions).noneMatch(other -> other == c))
                .toArray();
  }

  /** Empty unless the table is long. */
  static Optional<LongLayout> find(List<String> names, List<List<String>> rows, Wanted wanted) {
    if (!mayBeLong(names)) {
      return Optional.empty();
    }
    return Optional.of(new LongLayout(names, rows, wanted))
        .filter(found -> found.value != ABSENT)
        .filter(found -> found.variable != ABSENT || found.indices.length > 0);
  }

  static boolean mayBeLong(List<String> names) {
    return names.size() <= MOST_COLUMNS
        && names.stream().anyMatch(name -> DRAW.contains(name.toLowerCase(Locale.ROOT)))
        && names.stream().noneMatch(name -> ColumnNames.isIndexed(Heading.parse(name).name()));
  }

  @Override
  public void add(LongDraws table, long line, List<String> row) {
    // Only the last cell may be empty, and so absent.
    if (row.size() < names.size() - 1 || row.size() > names.size()) {
      throw table.error(
          line,
          Text.format(
              "it has %s, but the table has %s. Mend the line, or delete it if it is a note.",
              Text.count(row.size(), "value"), Text.count(names.size(), "column")));
    }
    List<String> labels = new ArrayList<>();
    IntStream.of(indices).forEach(column -> labels.add(cell(row, column)));
    if (variable != ABSENT) {
      // A variable with fewer indices than another leaves the rest empty.
      labels.removeIf(label -> label.isEmpty() || label.equals("NA"));
    }
    table.add(
        line,
        new LongDraws.Draw(
            cell(row, chain), cell(row, draw), ColumnRoles.marksWarmup(cell(row, warmup))),
        variable == ABSENT ? labels : List.of(ColumnNames.element(cell(row, variable), labels)),
        cell(row, value));
  }

  @Override
  public void widen(LongDraws table, Wanted wanted) throws IOException {
    if (variable == ABSENT) {
      table.widen(names.get(value), IntStream.of(indices).mapToObj(names::get).toList());
    } else {
      table.widenVariables(wanted);
    }
  }

  private boolean isFree(int column) {
    String name = names.get(column);
    return column != chain
        && column != warmup
        && column != variable
        && !DRAW.contains(name.toLowerCase(Locale.ROOT))
        && !(column == 0 && ColumnRoles.ROW_NAMES.contains(name));
  }

  private boolean isOneDraw(List<List<String>> rows) {
    return IntStream.of(chain, draw)
        .allMatch(column -> cell(rows.get(0), column).equals(cell(rows.get(1), column)));
  }

  private int find(List<String> labels) {
    List<String> lowerCase = names.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    return labels.stream()
        .mapToInt(lowerCase::indexOf)
        .filter(c -> c >= 0)
        .findFirst()
        .orElse(ABSENT);
  }

  private static boolean isFraction(String cell) {
    return Math.abs(DrawHeader.number(cell) % 1) > 0;
  }

  private static String cell(List<String> row, int column) {
    return column == ABSENT || column >= row.size() ? "" : row.get(column);
  }
}
