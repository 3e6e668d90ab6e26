package io.hierstack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.leaderboard.Loss;
import io.hierstack.leaderboard.Standing;
import io.hierstack.model.MissingModels;
import io.hierstack.predictive.Family;
import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import io.hierstack.verdict.Answer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The outcomes are drawn from a known distribution, whose losses the blend should approach. */
@Tag("slow")
class CalibratedBlendTest {
  private static final int TRAINING = 1500;
  private static final int NEW = 3000;
  private static final DoubleFunction<Predictive> BENT =
      x -> Predictive.normal(4 * x + 2 * Math.abs(x), 0.6 + 0.4 * x);

  @Test
  void undoesSharedBiasAndLearnsWhereErrorsAreLarge() {
    StackingFit fit = auto(numbers(TRAINING, 1, BENT), Scoring.of("y")).fit();
    Table rows = numbers(NEW, 2, BENT);
    double[] x = rows.column("x").numbers();
    double[] y = rows.column("y").numbers();
    Blended blended = fit.blend(rows);
    double best = mean(row -> BENT.apply(x[row]).crps(y[row]));

    assertThat(crps(blended, y)).isLessThan(1.05 * best);
    assertThat(crps(fit.uncalibrated().blend(rows), y)).isGreaterThan(1.5 * best);
    for (int third = 0; third < 3; third++) {
      int part = third;
      double covered =
          IntStream.range(0, NEW)
              .filter(row -> (int) (1.5 * (x[row] + 1)) == part)
              .mapToDouble(row -> Math.abs(blended.get(row).cdf(y[row]) - 0.5) < 0.45 ? 1 : 0)
              .average()
              .orElseThrow();
      assertThat(covered).isBetween(0.85, 0.95);
    }
    Standing first = fit.leaderboard().orElseThrow().standings().get(0);
    assertThat(first.name()).isEqualTo(Leaderboard.BLEND);
    // The leaderboard takes CRPS from 19 quantiles, which makes it about 5% larger.
    assertThat(first.get(Loss.CRPS).value())
        .isCloseTo(1.05 * crps(blended, y), within(3 * first.get(Loss.CRPS).se()));
    assertThat(fit.blendVerdict().orElseThrow().answer()).isEqualTo(Answer.YES);
  }

  @Test
  void costsAlmostNothingWhenTheModelsAreRightAlready() {
    DoubleFunction<Predictive> truth = x -> Predictive.normal(4 * x, 1);
    StackingFit fit = auto(numbers(TRAINING, 3, truth), Scoring.of("y")).fit();
    Table rows = numbers(NEW, 4, truth);
    double[] y = rows.column("y").numbers();

    assertThat(crps(fit.blend(rows), y)).isLessThan(1.01 * crps(fit.uncalibrated().blend(rows), y));
  }

  @Test
  void correctsClassifiersThatWereTrainedOnBalancedClasses() {
    DoubleFunction<Predictive> truth =
        x -> Predictive.classes(logistic(2 - 2 * x), logistic(2 * x - 2));
    Table[] tables = new Table[2];
    for (int i = 0; i < 2; i++) {
      Table drawn = numbers(NEW, 5 + i, truth);
      tables[i] =
          drawn
              .select(List.of("x", "y"))
              .with("p_a", map(drawn, "mean_a", m -> logistic(m / 2)))
              .with("p_b", map(drawn, "mean_b", m -> logistic(m / 4)));
    }
    Blended blended = auto(tables[0], Scoring.of("y")).fit().blend(tables[1]);
    double[] x = tables[1].column("x").numbers();
    double[] y = tables[1].column("y").numbers();

    assertThat(mean(row -> -blended.get(row).logDensity(y[row])))
        .isLessThan(1.02 * mean(row -> -truth.apply(x[row]).logDensity(y[row])));
  }

  @Test
  void countsStayCounts() {
    DoubleFunction<Predictive> truth =
        x -> Predictive.negativeBinomial(3 * Math.exp(x), 3 * Math.exp(x) + 1);
    Table drawn = numbers(NEW, 7, truth);
    Table rows =
        drawn
            .select(List.of("x", "y"))
            .with("mean_a", map(drawn, "mean_a", m -> Math.exp(m / 4)))
            .with("mean_b", map(drawn, "mean_b", m -> 1.5 * Math.exp(m / 4)));
    StackingFit fit = auto(rows, Scoring.of("y").family(Family.POISSON)).fit();
    Blended blended = fit.blend(rows);
    double[] x = rows.column("x").numbers();

    assertThat(blended).allMatch(Predictive::isDiscrete);
    assertThat(mean(row -> blended.get(row).mean() / truth.apply(x[row]).mean()))
        .isCloseTo(1, within(0.07));
    assertThat(mean(row -> blended.get(row).sd() / truth.apply(x[row]).sd()))
        .isCloseTo(1, within(0.1));
  }

  @Test
  void aFloorHoldsAndGetsItsShareOfTheProbability() {
    Table drawn = numbers(NEW, 8, x -> Predictive.normal(4 * x - 1, 2));
    Table rows = drawn.with("y", map(drawn, "y", y -> Math.max(0, y)));
    StackingFit fit = auto(rows, Scoring.of("y").lower(0)).fit();
    Blended blended = fit.blend(rows);
    double[] x = rows.column("x").numbers();

    assertThat(fit.isCalibrated()).isTrue();
    assertThat(blended).allMatch(forecast -> forecast.quantile(0.01) >= 0);
    assertThat(
            mean(
                row ->
                    Math.abs(
                        blended.get(row).cdf(0) - Predictive.normal(4 * x[row] - 1, 2).cdf(0))))
        .isLessThan(0.04);
  }

  @Test
  void oneWildOutcomeHardlyMovesTheBlend() {
    Table clean = numbers(300, 9, BENT);
    double[] y = clean.column("y").numbers().clone();
    y[7] = 99999;
    Table rows = numbers(NEW, 10, BENT);
    Blended sound = auto(clean, Scoring.of("y")).fit().blend(rows);
    Blended spoiled = auto(clean.with("y", y), Scoring.of("y")).fit().blend(rows);

    assertThat(mean(row -> spoiled.get(row).mean() - sound.get(row).mean()))
        .isCloseTo(0, within(0.1));
    assertThat(mean(row -> spoiled.get(row).sd() / sound.get(row).sd())).isCloseTo(1, within(0.25));
  }

  @Test
  void blendsWithoutOneOfTheModels() {
    StackingFit fit =
        auto(numbers(TRAINING, 11, BENT), Scoring.of("y"))
            .fit()
            .withMissingModels(MissingModels.RENORMALISE);
    Table rows = numbers(NEW, 12, BENT);
    double[] y = rows.column("y").numbers();

    assertThat(crps(fit.blend(rows.select(List.of("x", "mean_a", "sd_a"))), y))
        .isLessThan(1.15 * crps(fit.blend(rows), y));
  }

  @Test
  void theOutcomesUnitsDoNotMatter() {
    Table rows = numbers(NEW, 13, BENT);
    Table other = rows;
    for (String name : List.of("y", "mean_a", "mean_b", "sd_a", "sd_b")) {
      other = other.with(name, map(rows, name, value -> value / 1024));
    }
    Blended plain = auto(rows, Scoring.of("y")).fit().blend(rows);
    Blended small = auto(other, Scoring.of("y")).fit().blend(other);

    assertThat(
            mean(
                row ->
                    Math.abs(1024 * small.get(row).quantile(0.9) - plain.get(row).quantile(0.9))))
        .isLessThan(0.05);
  }

  @Test
  void aSavedFitBlendsTheSame(@TempDir Path folder) {
    Table rows = numbers(600, 14, BENT);
    StackingFit fit = auto(rows, Scoring.of("y")).metric(Loss.RMSE).fit();
    fit.save(folder.resolve("fit"), false);
    StackingFit opened = StackingFit.load(folder.resolve("fit"));

    assertThat(opened.isCalibrated()).isTrue();
    assertThat(opened.blend(rows).columns().get("q95"))
        .containsExactly(fit.blend(rows).columns().get("q95"), within(1e-4));
    assertThat(opened.blendVerdict().orElseThrow().toString()).contains("RMSE");
  }

  @Test
  void aFormulaIsCalibratedOnlyOnRequestAndSaysWhenThatWouldHelp() {
    Stacking stacking =
        auto(numbers(600, 15, BENT), Scoring.of("y")).by("linear(x)").engine(Engine.JVM);
    StackingFit plain = stacking.fit();
    StackingFit calibrated = stacking.calibrate(true).fit();

    assertThat(plain.isCalibrated()).isFalse();
    assertThat(plain.typedWarnings()).extracting(Warning::code).contains("uncalibrated");
    assertThat(calibrated.isCalibrated()).isTrue();
    assertThat(calibrated.typedWarnings()).extracting(Warning::code).doesNotContain("uncalibrated");
  }

  @Test
  void logDensitiesAloneCannotBeCalibrated() {
    Table scores =
        Table.builder()
            .add("lpd_a", new double[] {-1, -2})
            .add("lpd_b", new double[] {-2, -1})
            .build();

    assertThatThrownBy(() -> Stacking.of(scores).calibrate(true))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--outcome");
  }

  private static Stacking auto(Table table, Scoring scoring) {
    return Stacking.of(table, scoring)
        .by("auto")
        .sampler(SamplerSettings.defaults().withChains(2).withWarmup(150).withDraws(200));
  }

  /** Two models that both say about normal(4x, 1), whatever the truth. */
  private static Table numbers(int count, long seed, DoubleFunction<Predictive> truth) {
    Random random = new Random(seed);
    double[] x = random.doubles(count, -1, 1).toArray();
    Table.Builder table = Table.builder().add("x", x);
    table.add(
        "y", Arrays.stream(x).map(at -> truth.apply(at).quantile(random.nextDouble())).toArray());
    for (String model : List.of("a", "b")) {
      table.add(
          "mean_" + model,
          Arrays.stream(x).map(at -> 4 * at + 0.1 * random.nextGaussian()).toArray());
      table.add("sd_" + model, Arrays.stream(x).map(at -> 1).toArray());
    }
    return table.build();
  }

  private static double[] map(Table table, String column, DoubleUnaryOperator change) {
    return Arrays.stream(table.column(column).numbers()).map(change).toArray();
  }

  private static double crps(Blended blended, double[] y) {
    return mean(row -> blended.get(row).crps(y[row]));
  }

  private static double mean(IntToDoubleFunction ofRow) {
    return IntStream.range(0, NEW).mapToDouble(ofRow).average().orElseThrow();
  }

  private static double logistic(double logit) {
    return 1 / (1 + Math.exp(-logit));
  }
}
