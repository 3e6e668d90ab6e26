package io.hierstack.predictive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.Blended;
import io.hierstack.Engine;
import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.common.Warning;
import io.hierstack.internal.math.Stats;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The distributions that point forecasts are given. */
class SpreadTest {
  private static final Scoring Y = Scoring.of("y");
  private static final List<String> BOTH = List.of("a", "b");

  private final Random random = new Random(1);

  /** The figures are from SciPy's johnsonsu. */
  @Test
  void theShapeAgreesWithSciPy() {
    Predictive shape = new JohnsonSu(3, 2, 0.6, 0.8);
    assertThat(
            new double[] {
              shape.mean(),
              shape.sd(),
              shape.logDensity(5),
              shape.cdf(1),
              shape.quantile(0.95),
              shape.beyond(4, 1).first(),
              shape.beyond(1, -1).second()
            })
        .containsExactly(
            new double[] {
              2.9999999999999996,
              2.513553652819958,
              -2.5415605091084355,
              0.18314162452249044,
              7.582152216630144,
              0.58228852498611,
              0.23101813868453366
            },
            within(1e-7));
  }

  @Test
  void aFloorLeavesTheMeanAsItWasForecast() {
    for (int i = 0; i < 200; i++) {
      double mean = 0.06 + Math.exp(2 * random.nextGaussian());
      Predictive latent =
          JohnsonSu.above(0, mean, 1, 0.05 + 1.25 * random.nextDouble(), 2 * random.nextGaussian());
      assertThat(latent.on(Support.atLeast(0)).mean() / mean).isCloseTo(1, within(1e-5));
    }
  }

  @Test
  void seriesOfDifferentSizesGetTheirOwnSpreads() {
    StackingFit fit =
        Stacking.of(fault("series-scales/train"), Y).by("cells(series)").engine(Engine.JVM).fit();
    Blended blended = fit.blend(fault("series-scales/new"));
    assertThat(blended.weights().mean("gbm")[0]).isGreaterThan(0.9);
    assertThat(width(blended.get(0))).isBetween(1.2, 2.0);
    assertThat(width(blended.get(2))).isGreaterThan(1000);
  }

  @Test
  void anOutlierIsNamedAndWidensNothing() {
    Table table = fault("one-outlier/outlier_y");
    Table clean = table.rows(IntStream.range(0, 600).filter(row -> row != 5).toArray());
    StackingFit fit = pool(table, Y);
    assertThat(wildRows(fit)).containsExactly(5);
    assertThat(wildRows(pool(clean, Y))).isEmpty();
    assertThat(meanWidth(fit.blend(clean)) / meanWidth(pool(clean, Y).blend(clean)))
        .isCloseTo(1, within(0.02));
  }

  @Test
  void aSkewedOutcomeIsCoveredAtEverySize() {
    Table table = fault("skewed-outcome/skew");
    double[] x = table.column("x").numbers();
    Blended blended = pool(table, Y).blend(table);
    // The outcome is log-normal, and a regression of its log on x gives these parameters.
    double[] covered =
        IntStream.range(0, 600)
            .boxed()
            .sorted((i, j) -> Double.compare(x[i], x[j]))
            .mapToDouble(
                i -> {
                  Predictive truth = Predictive.logNormal(10 + 1.2 * x[i], 0.28);
                  return truth.cdf(blended.get(i).quantile(0.95))
                      - truth.cdf(blended.get(i).quantile(0.05));
                })
            .toArray();
    for (int fifth = 0; fifth < 5; fifth++) {
      assertThat(Stats.mean(Arrays.copyOfRange(covered, 120 * fifth, 120 * fifth + 120)))
          .isBetween(0.87, 0.93);
    }
    assertThat(blended.stream().filter(row -> row.quantile(0.05) < 0).count()).isLessThan(6);
  }

  @Test
  void rainIsNeverNegative() {
    Blended blended = pool(fault("rain/train"), Scoring.of("rain")).blend(fault("rain/new"));
    assertThat(blended.get(0).quantile(0.05)).isZero();
    assertThat(blended.get(1).mean()).isBetween(11.0, 12.0);
  }

  @Test
  void dryDaysAreNotWildInAnyUnits() {
    double[] centres = each(200, i -> 1e-9 * random.nextGaussian());
    double[] y = each(200, i -> Math.max(0, centres[i] + 5e-10 * random.nextGaussian()));
    assertThat(Y.score(table(y, centres)).warnings()).isEmpty();
  }

  @Test
  void aFoldLeftAtZeroIsNamedAndWidensNothing() {
    StackingFit fit = pool(fault("zero-filled-fold/train"), Y);
    assertThat(wildRows(fit)).isEqualTo(IntStream.range(0, 20).boxed().toList());
    assertThat(Warning.messages(fit.typedWarnings()))
        .noneMatch(text -> text.contains("log-normal"));
    assertThat(fit.blend(fault("zero-filled-fold/new")).get(0).sd()).isCloseTo(3.6, within(0.3));
  }

  @Test
  void normalErrorsAreRecoveredInAnyUnits() {
    double[] centres = each(1500, i -> 5 * random.nextGaussian());
    double[] y = each(1500, i -> centres[i] + random.nextGaussian());
    for (double unit : new double[] {1e-9, 1, 1e12}) {
      Table table = table(each(1500, i -> unit * y[i]), each(1500, i -> unit * centres[i]));
      Predictions scored = Y.score(table);
      assertThat(scored.warnings()).isEmpty();
      Predictions later = scored.scoring().read(table, List.of("a"));
      assertThat(Stats.mean(each(1500, i -> later.get(i, 0).orElseThrow().sd())) / unit)
          .isCloseTo(1, within(0.05));
      assertThat(later.get(7, 0).orElseThrow().mean()).isEqualTo(unit * centres[7]);
    }
  }

  @Test
  void disagreementWidensAForecastWhereItForetellsErrors() {
    double[] noise = each(1000, i -> i % 2 == 0 ? 0.5 : 5);
    double[] y = each(1000, i -> 100 + 10 * random.nextGaussian());
    IntToDoubleFunction forecast = i -> y[i] + noise[i] * random.nextGaussian();
    Scoring scoring =
        Y.score(table(y, each(1000, forecast)).with("mean_b", each(1000, forecast))).scoring();
    PredictionColumns columns = scoring.columns(List.of("mean_a", "mean_b"), BOTH);
    double[] widths =
        Arrays.stream(new double[] {100.2, Double.NaN, 110})
            .map(other -> width(columns.forecasts(new double[] {100, other}).get(0).orElseThrow()))
            .toArray();
    assertThat(widths).isSorted();
    assertThat(widths[2] / widths[0]).isGreaterThan(3);
  }

  @Test
  void aRowsSpreadDoesNotComeFromItsOwnOutcome() {
    double[] centres = each(20, i -> i);
    double[] y = each(20, i -> i + random.nextGaussian());
    double[] moved = y.clone();
    moved[10] = 14;
    Predictions before = Y.score(table(y, centres));
    Predictions after = Y.score(table(moved, centres));
    double[] ratios =
        each(20, i -> width(after.get(i, 0).orElseThrow()) / width(before.get(i, 0).orElseThrow()));
    assertThat(ratios[10]).isCloseTo(1, within(0.05));
    assertThat(Stats.mean(ratios)).isGreaterThan(1.2);
  }

  @Test
  void relearningForgetsTheOtherRows() {
    double[] centres = each(60, i -> i % 30);
    Table table =
        table(each(60, i -> centres[i] + (i < 30 ? 1 : 9) * random.nextGaussian()), centres);
    int[] first = IntStream.range(0, 30).toArray();
    Predictions scored = Y.score(table);
    assertThat(scored.scoring().relearn(scored.table().rows(first)).column("lpd_a").numbers())
        .isEqualTo(Y.score(table.rows(first)).table().column("lpd_a").numbers());
  }

  @Test
  void exactHitsDoNotCollapseTheSpread() {
    double[] centres = each(300, i -> 50 + i);
    Table table =
        table(each(300, i -> centres[i] + (i % 5 == 0 ? random.nextGaussian() : 0)), centres);
    Predictions scored = Y.score(table);
    assertThat(scored.typedWarnings()).noneMatch(w -> w.kind() == Warning.Kind.WILD_ROWS);
    assertThat(scored.get(151, 0).orElseThrow().sd()).isBetween(0.4, 1.5);
  }

  @Test
  void oneSavedNumberIsANormalSpreadAndTwoAreDamage() {
    Table row = table(new double[] {0}, new double[] {7});
    Predictions read = Scoring.parse("outcome=y&spread.a=2").read(row, List.of("a"));
    assertThat(read.get(0, 0).orElseThrow().cdf(9)).isEqualTo(Predictive.normal(7, 2).cdf(9));
    assertThatThrownBy(() -> Scoring.parse("outcome=y&spread.a=2/3").read(row, List.of("a")))
        .hasMessageContaining("damaged");
  }

  private static Table fault(String name) {
    return Table.read(Path.of("testdata/predictions/faults", name + ".csv.gz"));
  }

  private static StackingFit pool(Table table, Scoring scoring) {
    return Stacking.of(table, scoring).method(Method.COMPLETE_POOLING).fit();
  }

  private static List<Integer> wildRows(StackingFit fit) {
    return fit.typedWarnings().stream()
        .filter(warning -> warning.code().equals("wild-rows"))
        .flatMap(warning -> warning.rows().stream())
        .toList();
  }

  private static double width(Predictive forecast) {
    return forecast.quantile(0.95) - forecast.quantile(0.05);
  }

  private static double meanWidth(Blended blended) {
    return Stats.mean(blended.stream().mapToDouble(SpreadTest::width).toArray());
  }

  private static Table table(double[] y, double[] means) {
    return Table.builder().add("y", y).add("mean_a", means).build();
  }

  private static double[] each(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }
}
