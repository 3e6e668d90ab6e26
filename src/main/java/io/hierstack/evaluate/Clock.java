package io.hierstack.evaluate;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.math.BigDecimal;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;

/** When each row was predicted and when its outcome was known: the rule against looking ahead. */
final class Clock {
  final double[] times;
  private final double[] known;
  private final OptionalDouble window;

  Clock(Backtest plan, Table table) {
    Column time = table.column(plan.time);
    times = time.numbers();
    known = plan.knownAt.map(name -> knownTimes(table.column(name), time)).orElse(times);
    window = plan.window;
  }

  IntPredicate trains(BigDecimal exactOrigin) {
    double origin = exactOrigin.doubleValue();
    double oldest =
        window.isPresent()
            ? exactOrigin.subtract(BigDecimal.valueOf(window.getAsDouble())).doubleValue()
            : Double.NEGATIVE_INFINITY;
    return row -> times[row] >= oldest && times[row] < origin && known[row] < origin;
  }

  private static double[] knownTimes(Column known, Column time) {
    double[] numbers = known.numbers();
    if (known.kind() != time.kind()) {
      throw new InputException(
          Text.format(
              "'%s' and '%s' must both hold dates, or both numbers.", time.name(), known.name()));
    }
    return numbers;
  }
}
