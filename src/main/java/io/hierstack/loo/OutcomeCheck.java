package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.Pairing;
import io.hierstack.draws.VariableDraws;
import io.hierstack.formats.netcdf.NetCdfFile;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.ReadOptions;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks a pairing of rows against the data that ArviZ saves beside the draws. Where the user gave
 * no table, the first model's saved data stand in for it.
 */
final class OutcomeCheck {
  /** Values this close, as a share of their range, are the same but for rounding. */
  private static final double ROUNDING = 0.002;

  /** Columns with different names are matched only if they have this many distinct values. */
  private static final int TELLING_VALUES = 10;

  private final boolean heldOut;
  private final Map<String, Table> observed;
  private @Nullable Table first;

  /** If the draws are {@code heldOut}, the saved data may be the training rows, and not theirs. */
  OutcomeCheck(boolean heldOut, Map<String, Table> observed) {
    this.observed = observed;
    this.heldOut = heldOut;
  }

  /** Refuses the order if a saved column has a column's values in other rows. */
  List<Warning> check(
      String model, VariableDraws draws, List<Path> files, int[] order, @Nullable Table data) {
    Optional<Table> inMemory =
        Optional.ofNullable(observed.get(model)).filter(it -> it.rowCount() == draws.elements());
    String outcome =
        inMemory.map(Table::columnNames).orElse(draws.names()).get(0).replaceAll("[.\\[].*", "");
    Table saved =
        inMemory
            .or(() -> savedData(draws, files, outcome))
            .filter(table -> !heldOut || table.has(outcome))
            .map(table -> table.rows(order))
            .orElse(null);
    Table theirs = data == null ? first : data;
    first = first == null ? saved : first;
    if (saved == null || theirs == null) {
      return List.of();
    }
    Map<String, double[]> columns = numbers(theirs);
    Map<String, double[]> own = numbers(saved);
    own.forEach(
        (name, values) ->
            shuffled(name, values, columns)
                .ifPresent(
                    column -> {
                      throw InputException.of(
                          "The rows of %s are not in the order that '%s' was fitted in: its"
                              + " column '%s' has the values of '%s' in %s, in another order."
                              + " Put the rows back in that order, or give the observations"
                              + " coordinates that a column of --data holds too.",
                          theirs.source(), model, column, name, saved.source());
                    }));
    double[] observed = own.get(outcome);
    double[] given = columns.get(outcome);
    if (observed == null
        || given == null
        || areAlike(observed, given)
        || isMonotone(observed, given)) {
      return List.of();
    }
    String message =
        Text.format(
            "'%s' in %s is neither '%1$s' in %s nor a transformation of it. Check that '%s' was"
                + " fitted to these rows, in this order.",
            outcome, saved.source(), theirs.source(), model);
    return List.of(Warning.Kind.OBSERVED_DATA_DIFFERS.saying(message).forModels(List.of(model)));
  }

  /** A row for each element of the draws, if their file has such data. */
  private static Optional<Table> savedData(VariableDraws draws, List<Path> files, String outcome) {
    if (files.isEmpty() || !NetCdfFile.isOne(files.get(0))) {
      return Optional.empty();
    }
    try {
      Table saved = Table.read(files.get(0), ReadOptions.defaults().withSheet(outcome));
      int[] elementOfRow = Pairing.withTable(saved, List.of()).add("", draws.observations());
      int[] rowOfElement = new int[elementOfRow.length];
      IntStream.range(0, elementOfRow.length).forEach(row -> rowOfElement[elementOfRow[row]] = row);
      return Optional.of(saved.rows(rowOfElement));
    } catch (InputException noDataOfTheseRows) {
      return Optional.empty();
    }
  }

  /** The column that has these values in another order, unless one has them in this order. */
  private static Optional<String> shuffled(
      String name, double[] values, Map<String, double[]> columns) {
    // Whole numbers may be any kind of index, so they are recognised only by their name.
    boolean telling =
        Arrays.stream(values).filter(x -> x != Math.rint(x)).distinct().count() >= TELLING_VALUES;
    Map<String, double[]> candidates = new LinkedHashMap<>(columns);
    candidates.keySet().removeIf(other -> !telling && !other.equalsIgnoreCase(name));
    if (candidates.values().stream().anyMatch(other -> areAlike(values, other))) {
      return Optional.empty();
    }
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return candidates.entrySet().stream()
        .filter(other -> areAlike(sorted, Arrays.stream(other.getValue()).sorted().toArray()))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private static boolean areAlike(double[] values, double[] others) {
    double range = Stats.max(values) - Arrays.stream(values).min().orElseThrow();
    return IntStream.range(0, values.length)
        .allMatch(row -> Math.abs(values[row] - others[row]) <= ROUNDING * range);
  }

  /** Whether the values only rise, or only fall, with the others, as a log or a z-score does. */
  private static boolean isMonotone(double[] values, double[] others) {
    List<Integer> rows =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> others[row]))
            .toList();
    return IntStream.range(1, rows.size())
            .filter(i -> others[rows.get(i)] != others[rows.get(i - 1)])
            .mapToDouble(i -> Math.signum(values[rows.get(i)] - values[rows.get(i - 1)]))
            .filter(sign -> sign != 0)
            .distinct()
            .count()
        < 2;
  }

  /** The columns that hold a finite number in every row. */
  private static Map<String, double[]> numbers(Table table) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    for (String name : table.columnNames()) {
      columns.put(
          name, Arrays.stream(table.column(name).texts()).mapToDouble(Numbers::parse).toArray());
    }
    columns.values().removeIf(values -> !Arrays.stream(values).allMatch(Double::isFinite));
    return columns;
  }
}
