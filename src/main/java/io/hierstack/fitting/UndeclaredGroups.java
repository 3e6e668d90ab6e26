package io.hierstack.fitting;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks for an unused identifier column within which the rows are plainly not independent. */
final class UndeclaredGroups {
  /** A column with fewer values is an ordinary category, whose levels recur in new rows. */
  private static final int FEWEST_GROUPS = 10;

  private static final double PLAIN_CORRELATION = 0.05;
  private static final double STANDARD_ERRORS = 5;
  private static final Pattern NAME_OF_A_CODE =
      Pattern.compile(
          "(?i:(.*[_. ])?(id|code|group|cluster|site|series|subject|unit))|.*[a-z]I[dD]");

  private record Suspect(Groups groups, double correlation) {}

  private final Fit fit;
  private final Table table;

  private UndeclaredGroups(Fit fit) {
    this.fit = fit;
    this.table = fit.training().table();
  }

  static Optional<Warning> find(Fit fit) {
    UndeclaredGroups search = new UndeclaredGroups(fit);
    List<String> used = fit.usedColumns();
    return search.table.columnNames().stream()
        .filter(name -> !used.contains(name) && !fit.recipe().outcome.contains(name))
        .flatMap(name -> search.identified(search.table.column(name)).stream())
        .map(groups -> new Suspect(groups, search.correlation(groups)))
        .filter(suspect -> suspect.correlation >= PLAIN_CORRELATION)
        .max(Comparator.comparingDouble(Suspect::correlation))
        .map(UndeclaredGroups::warning);
  }

  private Optional<Groups> identified(Column column) {
    try {
      boolean numeric = column.kind() == Column.Kind.NUMBER;
      if (column.hasMissing()
          || (numeric && Arrays.stream(column.numbers()).anyMatch(x -> x != Math.rint(x)))) {
        return Optional.empty();
      }
      return Optional.of(Groups.of(table, List.of(column.name())))
          .filter(g -> g.count() >= FEWEST_GROUPS && 2 * g.count() <= table.rowCount())
          .filter(groups -> !numeric || isCode(column, groups));
    } catch (InputException unreadable) {
      // A column that the fit does not use must never stop it.
      return Optional.empty();
    }
  }

  /** Whether these whole numbers identify groups, and are not a quantity such as an age. */
  private boolean isCode(Column column, Groups groups) {
    return NAME_OF_A_CODE.matcher(column.name()).matches()
        || Arrays.stream(groups.members()).allMatch(r -> r[r.length - 1] - r[0] < r.length)
        || fit.recipe().formula.columns().stream()
            .anyMatch(input -> describes(table.column(input), column.numbers(), groups));
  }

  /** Whether an input has one value in each group, and is not the code on another scale. */
  private static boolean describes(Column input, double[] codes, Groups groups) {
    if (input.kind() != Column.Kind.NUMBER || input.hasMissing()) {
      return false;
    }
    double[] x = input.numbers();
    if (!Arrays.stream(groups.members())
        .allMatch(rows -> IntStream.of(rows).allMatch(row -> x[row] == x[rows[0]]))) {
      return false;
    }
    double[] byCode =
        Arrays.stream(groups.members())
            .sorted(Comparator.comparingDouble(rows -> codes[rows[0]]))
            .mapToDouble(rows -> x[rows[0]])
            .toArray();
    long rises = IntStream.range(1, byCode.length).filter(i -> byCode[i] > byCode[i - 1]).count();
    long falls = IntStream.range(1, byCode.length).filter(i -> byCode[i] < byCode[i - 1]).count();
    return rises > 0 && falls > 0;
  }

  /**
   * Within groups, or zero if chance explains it. A fit that has learned every group by heart gains
   * as much in each, so which model does well is looked at too.
   */
  private double correlation(Groups groups) {
    Training training = fit.training();
    double[] constant = training.constantLoo().pointwise();
    double[] gains = training.loo().pointwise();
    Arrays.setAll(gains, i -> Double.isFinite(gains[i] - constant[i]) ? gains[i] - constant[i] : 0);
    double noise = Math.sqrt(2.0 / (groups.count() - 1) + 2.0 / (gains.length - groups.count()));
    return Stream.of(
            groups.likeness(gains), groups.likeness(Groups.shares(training.problem().densities())))
        .filter(likeness -> likeness.ratio() > 1 + STANDARD_ERRORS * noise)
        .mapToDouble(Groups.Likeness::correlation)
        .max()
        .orElse(0);
  }

  private static Warning warning(Suspect suspect) {
    return Warning.Kind.CORRELATED_ROWS.saying(
        "Rows with the same %1$s are alike (correlation %2$.2f within %3$s), but the fit and"
            + " its verdict count them as independent. If the rows to predict will have a new"
            + " %1$s, the gain is overstated: add --group %1$s.",
        suspect.groups.columns().get(0),
        suspect.correlation,
        Text.count(suspect.groups.count(), "group"));
  }
}
