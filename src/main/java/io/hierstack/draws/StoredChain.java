package io.hierstack.draws;

import io.hierstack.common.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The draws of one chain of a file.
 *
 * @param unit what {@link DrawRow#line} counts
 * @param label empty unless the file labels its chains
 */
record StoredChain(String file, String unit, String label, List<DrawRow> rows) {
  /** Chains that move less often than this can be equal by chance. */
  private static final int FEWEST_MOVES = 3;

  /** Sorts a file's rows into chains, and each chain's by iteration. */
  static List<StoredChain> split(String file, String unit, List<DrawRow> rows) {
    Map<String, List<DrawRow>> byLabel = new LinkedHashMap<>();
    rows.forEach(row -> byLabel.computeIfAbsent(row.chain(), label -> new ArrayList<>()).add(row));
    List<StoredChain> chains = new ArrayList<>();
    byLabel.forEach((label, own) -> chains.add(new StoredChain(file, unit, label, own).ordered()));
    return chains;
  }

  String name() {
    return label.isEmpty() ? file : file + " (chain " + label + ")";
  }

  String locate(int draw) {
    return (unit.equals("draw") ? name() : file) + ", " + unit + " " + rows.get(draw).line();
  }

  List<Long> fingerprints() {
    return rows.stream().map(DrawRow::fingerprint).toList();
  }

  /** False for a constant, which every chain of a model shares. */
  boolean moves() {
    return rows.stream().mapToLong(DrawRow::fingerprint).distinct().count() > FEWEST_MOVES;
  }

  /** Stan changes the step size at every draw of warm-up, and never afterwards. */
  boolean startsWithWarmup() {
    int last = rows.size() - 1;
    return last > 4
        && rows.stream().limit(3).mapToDouble(DrawRow::stepSize).distinct().count() == 3
        && rows.get(last).stepSize() == rows.get(last - 1).stepSize();
  }

  private StoredChain ordered() {
    if (rows.stream().anyMatch(row -> Double.isNaN(row.iteration()))) {
      return this;
    }
    List<DrawRow> sorted =
        rows.stream().sorted(Comparator.comparingDouble(DrawRow::iteration)).toList();
    for (int i = 1; i < sorted.size(); i++) {
      if (sorted.get(i).iteration() == sorted.get(i - 1).iteration()) {
        throw InputException.of(
            "%s has the same draw on %ss %d and %d. Each draw must be one row, with a column"
                + " for each observation: reshape a long table to a wide one, and tell chains"
                + " apart by a .chain column.",
            name(), unit, sorted.get(i - 1).line(), sorted.get(i).line());
      }
    }
    return new StoredChain(file, unit, label, sorted);
  }
}
