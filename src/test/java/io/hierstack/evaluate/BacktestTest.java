package io.hierstack.evaluate;

import static io.hierstack.evaluate.Regimes.brief;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.Stacking;
import io.hierstack.common.InputException;
import io.hierstack.evaluate.BacktestResult.Period;
import io.hierstack.internal.math.Stats;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.table.Table;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BacktestTest {
  private static final Table TABLE = Regimes.table(120, 1);

  @Test
  void corruptingTheFutureChangesNoEarlierWeight() {
    Table table = TABLE.with("x", IntStream.range(0, 120).mapToDouble(Math::sin).toArray());
    double[] lpd = table.column("lpd_a").numbers();
    double[] x = table.column("x").numbers();
    String[] side = table.column("side").levels();
    // Outcomes are unknown from day 15 on; the inputs of the period being scored are known.
    Arrays.fill(lpd, 4 * 15, 120, -30);
    Arrays.fill(x, 4 * 20, 120, 1000);
    Arrays.fill(side, 4 * 20, 120, "north");
    BacktestResult clean = varying(table);
    BacktestResult corrupt = varying(table.with("lpd_a", lpd).with("x", x).with("side", side));

    for (Score score : clean.overall().scores()) {
      double[][] before = clean.weightPath(score.name());
      double[][] after = corrupt.weightPath(score.name());
      assertThat(Arrays.copyOf(after, 2)).isDeepEqualTo(Arrays.copyOf(before, 2));
    }
    assertThat(corrupt.weightPath("complete-pooling")[2])
        .isNotEqualTo(clean.weightPath("complete-pooling")[2]);
  }

  @Test
  void anExpandingWindowTrainsOnAllThePast() {
    BacktestResult result = constant(TABLE, Backtest.every(7, "day"));
    assertThat(result.periods()).extracting(Period::label).containsExactly("7", "14", "21", "28");
    assertThat(result.periods()).extracting(Period::trainingRows).containsExactly(28, 56, 84, 112);
    assertThat(result.overall().rows()).containsExactly(IntStream.range(28, 120).toArray());

    List<ElpdDifference> cumulative = result.cumulative("a", "complete-pooling");
    double sum = 0;
    for (int p = 0; p < 4; p++) {
      sum += result.running("a", "complete-pooling").get(p).difference();
      assertThat(cumulative.get(p).difference()).isCloseTo(sum, within(1e-9));
    }
  }

  @Test
  void standardErrorsCountPeriods() {
    BacktestResult result = constant(TABLE, Backtest.every(5, "day"));
    double[] byPeriod =
        result.running("a", "b").stream().mapToDouble(ElpdDifference::difference).toArray();
    Comparison overall = result.overall();
    assertThat(overall.score("a").minus(overall.score("b")).se())
        .isCloseTo(Stats.seOfSum(byPeriod), within(1e-9));
    assertThat(overall.verdict("a", "b").toString()).contains("5 periods cannot tell");
  }

  @Test
  void aRollingWindowForgetsAndRowOrderIsIrrelevant() {
    Backtest plan = Backtest.every(7, "day").window(10);
    BacktestResult result = constant(TABLE, plan);
    assertThat(result.periods()).extracting(Period::label).containsExactly("10", "17", "24");
    assertThat(result.periods()).extracting(Period::trainingRows).containsOnly(40);
    Table reversed = TABLE.rows(IntStream.range(0, 120).map(i -> 119 - i).toArray());
    assertThat(constant(reversed, plan).overall().completePooling().elpd())
        .isCloseTo(result.overall().completePooling().elpd(), within(1e-6));
  }

  @Test
  void aRowTrainsOnlyOnceItsOutcomeIsKnown() {
    Table table =
        TABLE.with("ends", Arrays.stream(TABLE.column("day").numbers()).map(d -> d + 5).toArray());
    BacktestResult result = constant(table, Backtest.every(7, "day").knownAt("ends"));
    assertThat(result.periods()).extracting(Period::trainingRows).containsExactly(36, 64, 92);
    assertThat(result.overall().warnings()).anyMatch(line -> line.startsWith("Left out 1 period"));
  }

  @Test
  void takesDates() {
    LocalDate first = LocalDate.of(2016, 2, 1);
    String[] dates =
        IntStream.range(0, 120)
            .mapToObj(i -> first.plusDays(i / 4).toString())
            .toArray(String[]::new);
    BacktestResult result =
        constant(TABLE.with("date", dates), Backtest.every(7, "date").start(first.plusDays(21)));
    assertThat(result.hasDates()).isTrue();
    assertThat(result.periods())
        .extracting(Period::label)
        .containsExactly("2016-02-22", "2016-02-29");
  }

  @Test
  void decimalOriginsDoNotDrift() {
    Table table =
        TABLE.with("t", IntStream.range(0, 120).mapToDouble(i -> (i >> 2) / 10.0).toArray());
    assertThat(constant(table, Backtest.every(0.1, "t").minRows(1)).periods())
        .hasSize(29)
        .allMatch(period -> period.comparison().rowCount() == 4);
  }

  @Test
  void saysWhenNothingCanBeScored() {
    assertThatThrownBy(() -> constant(TABLE, Backtest.every(7, "day").window(40)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("runs from 0 to 29");
    assertThatThrownBy(() -> constant(TABLE, Backtest.every(1e-30, "day")))
        .hasMessageContaining("Raise --horizon");
    assertThatThrownBy(() -> Backtest.every(0, "day")).isInstanceOf(InputException.class);
  }

  private static BacktestResult varying(Table table) {
    return Compare.of(brief(table).recency("day", 0.1))
        .formula("cells(side) + relu(x)")
        .backtest(Backtest.every(5, "day").start(10));
  }

  private static BacktestResult constant(Table table, Backtest plan) {
    return Compare.of(Stacking.of(table)).baselines().backtest(plan);
  }
}
