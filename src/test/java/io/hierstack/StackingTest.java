package io.hierstack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.Progress;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Coding;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Invariants of the library's main path. */
class StackingTest {
  private static final Table TABLE = Simulated.table(60, 3, 1);
  private static final SamplerSettings BRIEF =
      SamplerSettings.defaults().withChains(2).withWarmup(100).withDraws(100);

  @Test
  void weightsLieOnTheSimplexAndDoNotDependOnOtherRows() {
    StackingFit fit = brief(TABLE).by(String.join("+", Simulated.EVERY_TERM)).fit();
    Table rows =
        Simulated.table(20, fit.models().size(), 2)
            .with("x", Simulated.column(20, i -> Math.pow(-9, i)));
    Weights weights = fit.weights(rows);
    for (int row = 0; row < 20; row++) {
      assertThat(Stats.sum(weights.row(row))).isCloseTo(1, within(1e-12));
      assertThat(weights.quantile("m1", 0.05)[row])
          .isBetween(0.0, weights.quantile("m1", 0.95)[row]);
      assertThat(fit.weights(rows.rows(new int[] {row})).row(0)).isEqualTo(weights.row(row));
    }
  }

  @Test
  void addingAConstantToARowChangesOnlyTheElpd() {
    // Multiples of 1/8, so that the shift loses no bits and the chains are the same.
    double[][] lpd = new double[60][];
    double[][] shifted = new double[60][];
    Random random = new Random(1);
    for (int i = 0; i < 60; i++) {
      double shift = -1e5 * i;
      double[] row = random.ints(3, -30, 0).mapToDouble(eighths -> eighths / 8.0).toArray();
      lpd[i] = row;
      shifted[i] = Simulated.column(3, k -> row[k] + shift);
    }
    List<String> models = List.of("p", "q", "r");
    StackingFit plain = brief(Stacking.of(models, lpd, TABLE)).by("cells(a)").fit();
    StackingFit moved = brief(Stacking.of(models, shifted, TABLE)).by("cells(a)").fit();
    assertThat(moved.averageWeights()).isEqualTo(plain.averageWeights());
    assertThat(moved.loo().elpd()).isCloseTo(plain.loo().elpd() - 1e5 * 1770, within(1e-5));
  }

  @Test
  void underSymmetricCodingTheOrderOfModelsDoesNotMatter() {
    assertThat(effectOfReversal(Coding.SYMMETRIC)).isLessThan(0.015);
    assertThat(effectOfReversal(Coding.REFERENCE)).isGreaterThan(0.03);
  }

  @Test
  void aRowOfWeightTwoCountsAsTwoRows() {
    // Twice the first half, and none of the second, is still sixty rows' worth.
    Table weighted = TABLE.with("w", Simulated.column(60, i -> i < 30 ? 7 : 0));
    Table repeated = TABLE.rows(IntStream.range(0, 60).map(i -> i % 30).toArray());
    // Exact copies would count once. A shift in all of a row's scores leaves its weights alone.
    for (String name : Stacking.of(TABLE).densities().columns()) {
      double[] lpd = repeated.column(name).numbers();
      repeated = repeated.with(name, Simulated.column(60, i -> lpd[i] - i / 60.0));
    }
    for (Method method : List.of(Method.HIERARCHICAL, Method.NO_POOLING, Method.PSEUDO_BMA)) {
      Stacking stacking = Stacking.of(weighted).by("cells(b)").method(method).engine(Engine.JVM);
      assertThat(stacking.rowWeights("w").fit().meanWeights(TABLE).mean("m1"))
          .containsExactly(stacking.on(repeated).fit().meanWeights(TABLE).mean("m1"), within(0.02));
    }
  }

  @Test
  void noPoolingIsLogisticRegressionWhenOneModelExplainsEachRow() {
    // Model one wins 1 of 4 rows at x = 0, and 3 of 4 at x = 1.
    Table inputs = Table.builder().add("x", new double[] {0, 0, 0, 0, 1, 1, 1, 1}).build();
    Table table = Simulated.withWinners(inputs, i -> i == 0 || i > 4 ? 99 : -99, new Random(1));
    StackingFit fit = Stacking.of(table).by("linear(x)").method(Method.NO_POOLING).fit();
    Table grid = Table.builder().add("x", new double[] {0, 1, 2}).build();
    assertThat(fit.meanWeights(grid).mean("one"))
        .containsExactly(new double[] {0.25, 0.75, 27 / 28.0}, within(1e-6));
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void noPoolingSaysWhenItRunsToInfinity() {
    Table inputs = Table.builder().add("x", Simulated.column(20, i -> i)).build();
    Table separable = Simulated.withWinners(inputs, i -> i < 10 ? 99 : -99, new Random(1));
    assertThat(Stacking.of(separable).by("linear(x)").method(Method.NO_POOLING).fit().warnings())
        .anyMatch(warning -> warning.contains("run to infinity"));
  }

  @Test
  void manyDistinctInputsSwitchToTheApproximationAndSaySo() {
    StringBuilder notes = new StringBuilder();
    Progress listener =
        new Progress() {
          @Override
          public void report(String stage, long done, long total) {}

          @Override
          public void note(String message) {
            notes.append(message);
          }
        };
    Stacking stacking =
        brief(Simulated.table(1500, 2, 1)).sampler(BRIEF.withWarmup(0).withDraws(1));
    stacking.by("gp(x)").progress(listener).fit();
    assertThat(notes).contains("Hilbert-space", "basis=exact");
    assertThatThrownBy(stacking.by("gp(x, basis=exact)")::fit)
        .hasMessageContaining("at most 1,000");
  }

  @Test
  void aRowThatAloneDecidesItsCellIsUnreliable() {
    Table inputs = Table.builder().add("id", Simulated.column(20, i -> i)).build();
    Table table = Simulated.withWinners(inputs, i -> 0, new Random(1));
    StackingFit fit = brief(table).by("cells(id, prior=fixed, scale=10)").fit();
    assertThat(fit.unreliableRows()).isNotEmpty().isEqualTo(fit.loo().unreliableRows());
  }

  @Test
  void anInterruptedScoreCanBeAskedForAgain() {
    StackingFit fit = brief(TABLE).by("relu(x)").fit();
    Thread.currentThread().interrupt();
    assertThatThrownBy(fit::loo).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(fit.loo().elpd()).isNegative();
  }

  private static double effectOfReversal(Coding coding) {
    double[] first = new double[2];
    for (int i = 0; i < 2; i++) {
      first[i] =
          Stacking.of(
                  TABLE.rows(new int[] {0, 1, 2}),
                  i == 0 ? List.of("m1", "m2", "m3") : List.of("m3", "m2", "m1"))
              .by("cells(a)")
              .coding(coding)
              .engine(Engine.JVM)
              .sampler(SamplerSettings.defaults().withDraws(4000))
              .fit()
              .averageWeights()
              .get("m1");
    }
    return Math.abs(first[0] - first[1]);
  }

  private static Stacking brief(Table table) {
    return brief(Stacking.of(table));
  }

  private static Stacking brief(Stacking stacking) {
    return stacking.engine(Engine.JVM).sampler(BRIEF);
  }
}
