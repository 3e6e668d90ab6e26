package io.hierstack.auto;

import io.hierstack.common.Warning;
import io.hierstack.encoding.Grouping;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.LogDensities;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds rows that are one observation several times, as a join, oversampling or repeated
 * cross-validation leaves them. Equal rows prove nothing, since a table of a few levels and a
 * binary outcome is full of them. But among independent rows with the same inputs the outcomes
 * often differ, and among repeats they never do.
 */
public final class Repeats {
  private static final Pattern ROW_NUMBER = Pattern.compile("(?i)\\.row|row_?(index|num(ber)?)");
  private static final int MOST_ANCHORS = 8;

  /** The test is used only if chance would give this many sets of rows with mixed outcomes. */
  private static final double FEWEST_EXPECTED = 10;

  /** This share of those sets may remain, as different rows can have equal rounded inputs. */
  private static final double MOST_OF_EXPECTED = 0.1;

  private static final double MOST = 0.7;
  private static final int FEWEST_COPIED = 20;

  private final Table table;
  private final List<String> observed;
  private final Map<String, double[]> keys = new HashMap<>();
  private final int[] outcomes;

  /** For each row, the chance that an independent row with its inputs has its outcome too. */
  private final double[] chances;

  private Repeats(Table table, LogDensities densities, List<String> observed) {
    this.table = table;
    this.observed = observed;
    Grouping byOutcome = grouping(observed);
    outcomes = byOutcome.groupOfRow();
    int[][] alike = byOutcome.members();
    double[] best = IntStream.range(0, outcomes.length).mapToDouble(densities::best).toArray();
    // A log density above zero is no log probability.
    boolean continuous = Stats.max(best) > 1e-6;
    chances = new double[best.length];
    Arrays.setAll(
        chances,
        row ->
            Math.max(
                continuous ? 0 : Math.exp(best[row]),
                (double) alike[outcomes[row]].length / best.length));
  }

  /**
   * The columns in which the repeats of an observation agree; none if no rows repeat.
   *
   * @param inputs the columns that the weights depend on, which cannot give the outcome away
   */
  public static List<String> find(Table table, LogDensities densities, Collection<String> inputs) {
    List<String> observed =
        Scoring.recordedIn(table)
            .flatMap(Scoring::outcome)
            .filter(table::has)
            .map(List::of)
            .orElse(densities.columns());
    Repeats search = new Repeats(table, densities, observed);
    if (Arrays.stream(search.outcomes).max().orElse(0) + FEWEST_EXPECTED >= table.rowCount()) {
      return List.of();
    }
    List<String> known = inputs.stream().filter(table::has).distinct().toList();
    return search.byInputs(known).or(() -> search.copiedEvenly(known, densities)).orElse(List.of());
  }

  /** Says what was found, and what is done about it. */
  public static Warning warning(Table table, List<String> columns) {
    return Warning.Kind.REPEATED_ROWS.saying(
        "The %s hold only %s: some repeat, with the same %s. Repeats stay in one fold, and"
            + " together count as one row.",
        Text.count(table.rowCount(), "row"),
        Text.count(Grouping.of(table, columns).groupCount(), "observation"),
        Text.list(columns));
  }

  /** Repeats may differ in some inputs, such as those that a join added, so several are tried. */
  private Optional<List<String>> byInputs(List<String> inputs) {
    List<List<String>> tried = new ArrayList<>(List.of(inputs));
    table.columnNames().stream()
        .filter(name -> Identifiers.isNamedLikeOne(name) || ROW_NUMBER.matcher(name).matches())
        .filter(name -> !observed.contains(name))
        .forEach(name -> tried.add(List.of(name)));
    inputs.stream()
        .map(name -> Map.entry(name, Stats.max(keys(name))))
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(MOST_ANCHORS)
        .forEach(finest -> tried.add(agreeingWith(finest.getKey(), inputs)));
    return tried.stream()
        .distinct()
        .filter(columns -> !columns.isEmpty() && fixOutcome(columns))
        .map(columns -> join(columns, observed))
        .min(Comparator.comparingInt(columns -> grouping(columns).groupCount()));
  }

  /** The inputs that mostly agree in the rows that share their outcome and this input. */
  private List<String> agreeingWith(String anchor, List<String> inputs) {
    Grouping ties = grouping(join(List.of(anchor), observed));
    int tied = outcomes.length - ties.groupCount();
    return inputs.stream()
        .filter(
            name -> {
              double[] x = keys(name);
              return IntStream.range(0, x.length)
                      .filter(row -> x[row] != x[ties.firstRows()[ties.groupOfRow()[row]]])
                      .count()
                  <= (1 - MOST) * tied;
            })
        .toList();
  }

  /** Whether rows that agree in these columns agree in their outcome, far beyond chance. */
  private boolean fixOutcome(List<String> columns) {
    double expected = 0;
    int mixed = 0;
    for (int[] rows : grouping(columns).members()) {
      expected += 1 - Math.pow(chances[rows[0]], rows.length - 1);
      mixed += Arrays.stream(rows).anyMatch(row -> outcomes[row] != outcomes[rows[0]]) ? 1 : 0;
    }
    return expected >= FEWEST_EXPECTED && mixed <= MOST_OF_EXPECTED * expected;
  }

  /** Finds repeats when most rows have the same number of copies, which chance never gives. */
  private Optional<List<String>> copiedEvenly(List<String> inputs, LogDensities densities) {
    List<String> columns = join(inputs, densities.columns());
    int[][] sets = grouping(columns).members();
    Map<Integer, Integer> bySize = new HashMap<>();
    Arrays.stream(sets)
        .filter(rows -> rows.length > 1)
        .forEach(rows -> bySize.merge(rows.length, 1, Integer::sum));
    double enough = Math.max(FEWEST_COPIED, MOST * sets.length);
    return Optional.of(columns).filter(c -> bySize.values().stream().anyMatch(n -> n >= enough));
  }

  private Grouping grouping(List<String> columns) {
    return Grouping.of(columns.stream().map(this::keys).toList(), table.rowCount());
  }

  private double[] keys(String column) {
    return keys.computeIfAbsent(column, name -> Grouping.keys(table.column(name)));
  }

  private static List<String> join(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }
}
