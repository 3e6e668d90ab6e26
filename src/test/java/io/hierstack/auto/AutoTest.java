package io.hierstack.auto;

import static io.hierstack.testing.Simulated.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.Engine;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.common.InputException;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.LogDensities;
import io.hierstack.report.FitReport;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AutoTest {
  private static final SamplerSettings BRIEF =
      SamplerSettings.defaults().withChains(2).withWarmup(100).withDraws(100).withSeed(1);
  private static final Table TRAIN = interacting(400, 1);
  private static final StackingFit FIT = stacking(TRAIN, "auto").fit();

  @Test
  void learnsAnInteractionAndClaimsWhatNewRowsGive() {
    Table test = interacting(2000, 2);
    double gain =
        Stats.mean(FIT.meanWeights(test).stackedLpd(LogDensities.of(test))) + 1 + Math.log(2);
    // The true weights gain 0.33 a row, and no additive formula gains anything.
    assertThat(gain).isGreaterThan(0.2);
    assertThat(FIT.gain().difference() / 400).isCloseTo(gain, within(3 * FIT.gain().se() / 400));
    assertThat(FIT.importance().keySet().stream().limit(2)).containsExactlyInAnyOrder("x", "side");
  }

  @Test
  void itsFormulaGivesTheSameFit() {
    assertThat(FIT.formula())
        .hasToString("intercept(scale=3, coding=symmetric) + trees(x, side, junk, own(mean_*))");
    StackingFit again = stacking(TRAIN, FIT.formula().toString()).fit();
    assertThat(again.engine()).isEqualTo(Engine.JVM);
    assertThat(again.trainingWeights().mean("one")).isEqualTo(FIT.trainingWeights().mean("one"));
  }

  @Test
  void survivesSavingWithItsOutOfFoldScore(@TempDir Path folder) {
    FIT.save(folder.resolve("fit"), false);
    StackingFit opened = StackingFit.load(folder.resolve("fit"));
    Table test = interacting(50, 3);
    assertThat(opened.meanWeights(test).mean("one")).isEqualTo(FIT.meanWeights(test).mean("one"));
    assertThat(opened.loo().elpd()).isCloseTo(FIT.loo().elpd(), within(1e-9));
  }

  @Test
  void weighsNewRowsWithGapsAndUnseenLevels() {
    Table odd =
        interacting(2, 4)
            .with("x", new double[] {Double.NaN, 1e300})
            .with("side", new String[] {"middle", ""})
            .with("mean_one", new double[] {Double.NaN, 0});
    assertThat(Arrays.stream(FIT.meanWeights(odd).mean("one"))).allMatch(w -> w > 0 && w < 1);
  }

  @Test
  void fallsBackToConstantWeightsWithNoSignal() {
    Table table = Simulated.withWinners(inputs(300, new Random(5)), i -> 0.5, new Random(6));
    assertThat(
            Arrays.stream(stacking(table, "auto").fit().trainingWeights().mean("one")).distinct())
        .hasSize(1);
  }

  @Test
  void doesNotLearnWhatBelongsToOneGroup() {
    Random random = new Random(7);
    double[] trait = column(30, site -> random.nextGaussian());
    double[] logOdds = column(30, site -> random.nextBoolean() ? 3 : -3);
    Table sites =
        Table.builder()
            .add("site", column(300, i -> i / 10))
            .add("trait", column(300, i -> trait[i / 10]))
            .build();
    Stacking stacking =
        stacking(Simulated.withWinners(sites, i -> logOdds[i / 10], random), "auto(trait)");
    assertThat(stacking.fit().importance().get("trait")).isGreaterThan(0.2);
    assertThat(stacking.group("site").fit().importance().get("trait")).isZero();
  }

  @Test
  void refusesANamedInputThatIsTheOutcome() {
    assertThatThrownBy(() -> stacking(TRAIN, "auto(x, junk)").outcome("junk").fit())
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cannot depend on junk");
  }

  @Test
  @Tag("slow")
  void thePageRanksTheInputsAndPlotsTheTopOnes() {
    assertThat(FitReport.html(FIT))
        .contains("How much each input matters", "Weights against x", "each cell of side");
  }

  private static Stacking stacking(Table table, String formula) {
    return Stacking.of(table).by(formula).sampler(BRIEF);
  }

  private static Table interacting(int rows, long seed) {
    Random random = new Random(seed);
    Table inputs = inputs(rows, random);
    double[] x = inputs.column("x").numbers();
    return Simulated.withWinners(inputs, i -> (x[i] > 0) == (i % 2 == 0) ? 2.2 : -2.2, random);
  }

  private static Table inputs(int rows, Random random) {
    return Table.builder()
        .add("id", IntStream.range(0, rows).toArray())
        .add("x", column(rows, i -> random.nextGaussian()))
        .add(
            "side",
            IntStream.range(0, rows).mapToObj(i -> i % 2 == 0 ? "l" : "r").toArray(String[]::new))
        .add("junk", column(rows, i -> i % 9 == 0 ? Double.NaN : random.nextGaussian()))
        .add("mean_one", column(rows, i -> random.nextGaussian()))
        .add("mean_two", column(rows, i -> random.nextGaussian()))
        .build();
  }
}
