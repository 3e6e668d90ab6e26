package io.hierstack.predictive;

import io.hierstack.internal.math.Stats;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds the columns that are named for a model alone and hold its predictions. Their names cannot
 * tell them from inputs or log densities, so their values must.
 */
final class BareColumns {
  private static final Set<String> NIXTLA_KEYS =
      Set.of("unique_id", "ds", "cutoff", "y", "h", "horizon", "fold", "index", "column1");

  /** A column's error as a share of a constant's, below which it clearly predicts. */
  private static final double CLEARLY_BETTER = 0.95;

  /** Above this share, a column is too far from the outcome even for a poor forecast. */
  private static final double FAR_WORSE = 3;

  private BareColumns() {}

  /** Among the listed models, or among the columns of a Nixtla frame if none is listed. */
  static List<String> find(Table table, Scoring scoring, List<String> listed) {
    Column outcome = table.column(scoring.outcome().orElseThrow());
    Headers headers = new Headers(table.columnNames(), scoring);
    PredictionColumns named = Scoring.withoutOutcome().columns(table.columnNames(), listed);
    boolean isNixtla = table.has("unique_id") && table.has("ds");
    List<String> candidates =
        (listed.isEmpty() && isNixtla ? table.columnNames() : listed)
            .stream()
                .filter(name -> table.has(name) && !name.equals(outcome.name()))
                .filter(name -> table.column(name).kind() == Column.Kind.NUMBER)
                .filter(name -> named.namesOf(name).isEmpty())
                .toList();
    if (!listed.isEmpty()) {
      boolean anyFollows =
          candidates.stream()
              .anyMatch(name -> follows(table.column(name), outcome, isNixtla, true));
      return anyFollows ? candidates : List.of();
    }
    boolean hasOurNames = headers.byColumn().keySet().stream().anyMatch(n -> n.startsWith("mean_"));
    return candidates.stream()
        .filter(name -> !NIXTLA_KEYS.contains(name.toLowerCase(Locale.ROOT)))
        .filter(name -> !hasOurNames && !headers.byColumn().containsKey(name))
        .filter(name -> follows(table.column(name), outcome, true, false))
        .toList();
  }

  /**
   * Whether a column beats a constant, or else rises with the outcomes or lies among them. Log
   * densities can do those by chance, but are seldom all positive, and a Nixtla frame has none.
   */
  private static boolean follows(
      Column column, Column outcome, boolean isNixtla, boolean isListed) {
    double[] given = column.numbersWithGaps();
    double[] values = Arrays.stream(given).filter(Double::isFinite).toArray();
    if (values.length == 0) {
      return false;
    }
    boolean notNegative = Arrays.stream(values).allMatch(value -> value >= 0);
    if (Arrays.stream(outcome.texts()).distinct().limit(3).count() == 2
        && notNegative
        && Stats.max(values) <= 1
        && !isNixtla) {
      return true;
    }
    if (outcome.kind() != Column.Kind.NUMBER) {
      return false;
    }
    double[] observed = outcome.numbers();
    int[] rows = IntStream.range(0, given.length).filter(i -> Double.isFinite(given[i])).toArray();
    double[] seen = Stats.pick(observed, rows);
    double[] errors = IntStream.of(rows).mapToDouble(i -> observed[i] - given[i]).toArray();
    double median = Stats.quantile(observed, 0.5);
    double error = Arrays.stream(errors).map(Math::abs).sum();
    double errorOfConstant = Arrays.stream(seen).map(y -> Math.abs(y - median)).sum();
    boolean rises = Stats.sd(errors) < CLEARLY_BETTER * Stats.sd(seen);
    boolean liesAmong =
        error < FAR_WORSE * errorOfConstant && Math.abs(Stats.sum(errors)) < error / 2;
    // An input of a Nixtla frame may well rise with the outcome, so only a listed column may be
    // biased.
    return error < CLEARLY_BETTER * errorOfConstant
        || ((notNegative || isNixtla) && (liesAmong || (rises && isListed)));
  }
}
