package io.hierstack.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.Engine;
import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.common.Warning;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.evaluate.Compare;
import io.hierstack.evaluate.Comparison;
import io.hierstack.internal.math.Stats;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import io.hierstack.verdict.VerdictRates.Kind;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows that repeat stay in one fold and count once, and rows that are merely alike do not. */
class RepeatedRowsTest {
  private static final Path TABLES = Path.of("testdata/repeats");

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"dup2.csv, 300", "boot.csv, 260", "dupg.csv, 300"})
  void copiesOfNoiseGainNothing(String file, int observations) {
    StackingFit fit = brief(Table.read(TABLES.resolve(file))).by("auto").fit();

    assertThat(Stats.sum(fit.rowWeights())).isCloseTo(observations, within(1e-6));
    assertThat(fit.gain().difference()).isCloseTo(0, within(4.0));
    assertThat(fit.verdict().answer()).isEqualTo(Answer.UNCLEAR);
  }

  @Test
  void repeatedCrossValidationCountsEachObservationOnceAlsoWhenReopened(@TempDir Path folder) {
    Table scored = Scoring.of("obs").score(Table.read(TABLES.resolve("oof.csv"))).table();
    Stacking stacking = brief(scored).by("cells(site)");

    stacking.fit().save(folder.resolve("fit"), false);
    StackingFit fit = StackingFit.load(folder.resolve("fit"));

    assertThat(fit.typedWarnings()).map(Warning::code).contains("repeated-rows");
    assertThat(Stats.sum(fit.rowWeights())).isCloseTo(80, within(1e-6));
    assertThat(fit.verdict().answer()).isNotEqualTo(Answer.YES);
  }

  @Test
  void threeCopiesOfATableScoreAsTheTableDoes() {
    Stacking once = Kind.REAL_EFFECT.stacking(1, "linear(x)");
    StackingFit single = once.fit();

    StackingFit triple =
        once.on(once.table().rows(IntStream.range(0, 1200).map(i -> i % 400).toArray())).fit();

    assertThat(triple.loo().elpd()).isCloseTo(single.loo().elpd(), within(1.0));
    assertThat(triple.loo().se()).isCloseTo(single.loo().se(), within(0.3));
  }

  @Test
  void aComparisonKeepsCopiesInOneFoldAndCountsThemOnce() {
    Table doubled = Table.read(TABLES.resolve("dup2.csv"));

    Comparison result = Compare.of(brief(doubled)).formula("auto").baselines().crossValidate(2);

    assertThat(result.score("a").elpd())
        .isCloseTo(Stats.sum(doubled.column("lpd_a").numbers()) / 2, within(1e-6));
    assertThat(result.verdicts().get("auto").answer()).isNotEqualTo(Answer.YES);
    assertThat(result.typedWarnings()).map(Warning::code).containsOnlyOnce("repeated-rows");
  }

  @Test
  void independentRowsWithFewDistinctValuesAllCount() {
    Random random = new Random(1);
    for (int table = 0; table < 60; table++) {
      int rows = 30 + random.nextInt(1000);
      Table sound = VerdictRates.binary(random, rows, 2 + random.nextInt(100), 0.1 * (table % 4));

      StackingFit fit = Stacking.of(sound).by("linear(x, z)").method(Method.NO_POOLING).fit();

      assertThat(Stats.sum(fit.rowWeights())).isCloseTo(rows, within(1e-6));
    }
  }

  private static Stacking brief(Table table) {
    return Stacking.of(table)
        .engine(Engine.JVM)
        .sampler(SamplerSettings.defaults().withChains(2).withWarmup(200).withDraws(250));
  }
}
