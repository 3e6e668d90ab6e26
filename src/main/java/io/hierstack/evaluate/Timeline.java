package io.hierstack.evaluate;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.folds.Split;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.panel.PanelRows;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import io.hierstack.verdict.Units;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;

/**
 * A backtest's origins on one table. The grid is computed in decimals, so that with a horizon of
 * 0.1 a row at 0.3 opens a period and does not close the one before.
 */
final class Timeline {
  private static final int MOST_PERIODS = 10_000;
  private static final int SECONDS_IN_A_DAY = 86_400;

  /** One origin that has rows to score and enough to train on. */
  record Origin(double time, String label, int trainingRows, Split split) {}

  private final Backtest plan;
  private final boolean dates;
  private final double[] times;
  private final Function<BigDecimal, IntPredicate> knownRows;
  private final Optional<PanelRows> panel;
  private final BigDecimal horizon;
  private final List<Origin> origins = new ArrayList<>();
  private final List<String> skipped = new ArrayList<>();

  Timeline(Backtest plan, Table table, Optional<PanelRows> panel) {
    this.panel = panel;
    this.plan = plan;
    dates = table.column(plan.time).kind() == Column.Kind.DATE;
    knownRows = plan.knownRows(table);
    times = table.column(plan.time).numbers();
    horizon = BigDecimal.valueOf(plan.horizon);
    layOut();
  }

  List<Origin> origins() {
    return origins;
  }

  boolean hasDates() {
    return dates;
  }

  String design() {
    return Text.format(
        "a backtest of %s of %s, each trained on %s",
        Text.count(origins.size(), "period"),
        length(plan.horizon),
        plan.window.isPresent()
            ? "the " + length(plan.window.getAsDouble()) + " before it"
            : "all rows before it");
  }

  /** Makes each period one unit, since its rows share their weights and are not independent. */
  Units periods() {
    Integer[] periods = new Integer[times.length];
    for (int p = 0; p < origins.size(); p++) {
      for (int row : origins.get(p).split.scoredRows(times.length)) {
        periods[row] = p;
      }
    }
    return Units.clusters("period", Arrays.asList(periods));
  }

  List<Warning> warnings() {
    return skipped.isEmpty()
        ? List.of()
        : List.of(
            Warning.Kind.PERIODS_SKIPPED.saying(
                "Left out %s with under %s to train on (--min-rows): %s.",
                Text.count(skipped.size(), "period"),
                Text.count(plan.minRows, "row"),
                Text.list(skipped)));
  }

  private void layOut() {
    double[] sorted = Arrays.stream(times).sorted().toArray();
    BigDecimal start =
        plan.start.isPresent()
            ? BigDecimal.valueOf(plan.start.getAsDouble())
            : BigDecimal.valueOf(sorted[0])
                .add(BigDecimal.valueOf(plan.window.orElse(plan.horizon)));
    double next = start.doubleValue();
    for (double time : sorted) {
      if (time < next) {
        continue;
      }
      BigDecimal origin = originOf(time, start);
      next = origin.add(horizon).doubleValue();
      if (origins.size() + skipped.size() == MOST_PERIODS || next <= time) {
        throw InputException.of(
            "A backtest takes at most %,d periods. Raise --horizon.", MOST_PERIODS);
      }
      add(origin, next);
    }
    if (origins.isEmpty()) {
      throw InputException.of(
          "There is nothing to backtest: '%s' runs from %s to %s, and no period from %s on has"
              + " rows to score and %s to train on. Change --start, --horizon, --window or"
              + " --min-rows.",
          plan.time,
          label(sorted[0]),
          label(sorted[sorted.length - 1]),
          label(start.doubleValue()),
          Text.count(plan.minRows, "row"));
    }
  }

  /** The last origin that, rounded as the times are, is not after this time. */
  private BigDecimal originOf(double time, BigDecimal start) {
    BigDecimal steps =
        BigDecimal.valueOf(time).subtract(start).divide(horizon, 0, RoundingMode.FLOOR);
    BigDecimal origin = start.add(horizon.multiply(steps));
    return origin.add(horizon).doubleValue() <= time ? origin.add(horizon) : origin;
  }

  private void add(BigDecimal exactOrigin, double end) {
    double origin = exactOrigin.doubleValue();
    IntPredicate scores = row -> times[row] >= origin && times[row] < end;
    Split period =
        new Split("the period from " + label(origin), knownRows.apply(exactOrigin), scores);
    Split split = panel.map(rows -> rows.withoutLookingAhead(period)).orElse(period);
    int trainingRows = split.trainingRows(times.length).length;
    if (trainingRows < plan.minRows) {
      skipped.add(label(origin));
    } else {
      origins.add(new Origin(origin, label(origin), trainingRows, split));
    }
  }

  private String label(double time) {
    if (!dates || Math.abs(time) > Integer.MAX_VALUE) {
      return Numbers.format(time);
    }
    LocalDateTime moment =
        LocalDateTime.ofEpochSecond(Math.round(time * SECONDS_IN_A_DAY), 0, ZoneOffset.UTC);
    return moment.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? moment.toLocalDate().toString()
        : moment.toString();
  }

  private String length(double span) {
    return Numbers.format(span) + (dates ? " day" : " unit") + (span == 1 ? "" : "s");
  }
}
