package io.hierstack.evaluate;

import static io.hierstack.evaluate.Regimes.brief;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.model.Formula;
import io.hierstack.model.MissingModels;
import io.hierstack.table.Table;
import io.hierstack.verdict.Answer;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Reason;
import io.hierstack.verdict.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class CompareTest {
  private static final double NEVER = Double.NEGATIVE_INFINITY;
  private static final Table TABLE = Regimes.table(120, 1);

  @Test
  void findsThatVaryingWeightsHelp() {
    Comparison result =
        Compare.of(brief(TABLE))
            .formula("side", Formula.parse("cells(side)"))
            .outcome("y")
            .crossValidate(3);
    assertThat(result.scores())
        .extracting(Score::name)
        .containsExactly(
            "side",
            "complete-pooling",
            "no-pooling",
            "selection",
            "pseudo-bma",
            "pseudo-bma-plus",
            "pointwise-selection",
            "a",
            "b");
    assertThat(result.findings()).singleElement().asString().startsWith("Yes: side beats constant");
    assertThat(result.rows()).containsExactly(IntStream.range(0, 120).toArray());
    assertThat(result.score("a").pointwise()).containsExactly(TABLE.column("lpd_a").numbers());

    assertThat(result.score("pointwise-selection").weights(0)).containsExactly(1, 0);
    assertThat(result.score("pointwise-selection").weights(1)).containsExactly(0, 1);

    Score side = result.score("side");
    assertThat(side.minus(result.score("a")).se())
        .isCloseTo(
            ElpdDifference.between(side.pointwise(), result.score("a").pointwise()).se(),
            within(1e-9));
    assertThat(side.calibrationError().orElseThrow())
        .isLessThan(result.score("a").calibrationError().orElseThrow());
    assertThat(result.byCell().values().stream().mapToDouble(c -> c.score("side").elpd()).sum())
        .isCloseTo(side.elpd(), within(1e-9));
    assertThat(result.byCell().get("east").score("side").meanWeights()[0]).isGreaterThan(0.7);
    assertThat(Stacking.of(result.pointwiseTable()).densities().models())
        .containsExactly("side", "complete-pooling");
  }

  @Test
  void aGainFromShrinkageAloneIsNoYes() {
    Table.Builder noise =
        Table.builder().add("side", IntStream.range(0, 60).map(i -> i % 2).toArray());
    UniformRandomProvider random = Seeds.stream(1);
    for (int k = 0; k < 20; k++) {
      noise.add("lpd_" + k, random.doubles(60, -8, 0).toArray());
    }
    Verdict verdict =
        Compare.of(brief(noise.build()).by("cells(side)"))
            .baselines()
            .crossValidate(3)
            .verdicts()
            .get("cells(side)");
    assertThat(verdict.comparisons())
        .extracting(Gain::answer)
        .containsExactly(Answer.YES, Answer.UNCLEAR);
    assertThat(verdict.answer()).isNotEqualTo(Answer.YES);
  }

  @Test
  void copiesOfARowInOneGroupAddNoEvidence() {
    Table once = TABLE.with("id", IntStream.range(0, 120).asDoubleStream().toArray());
    Table fourTimes = once.rows(IntStream.range(0, 480).map(i -> i / 4).toArray());
    Comparison single = Compare.of(Stacking.of(once)).baselines().crossValidate(2);
    Comparison copied = Compare.of(Stacking.of(fourTimes)).baselines().crossValidate(2, "id");
    assertThat(copied.score("a").se()).isCloseTo(4 * single.score("a").se(), within(1e-9));
    assertThat(copied.score("a").minus(copied.score("b")).se())
        .isCloseTo(4 * single.score("a").minus(single.score("b")).se(), within(1e-9));
  }

  @Test
  void givesNoVerdictFromFewGroupsOrBadChains() {
    Table threeGroups = TABLE.with("g", IntStream.range(0, 120).mapToDouble(i -> i % 3).toArray());
    Comparison few =
        Compare.of(brief(threeGroups).by("cells(side)")).baselines().crossValidate(3, "g");
    assertThat(few.verdicts().get("cells(side)").reason()).isEqualTo(Reason.TOO_FEW);

    SamplerSettings hasty = SamplerSettings.defaults().withWarmup(1).withDraws(8);
    Comparison stuck =
        Compare.of(Stacking.of(TABLE).sampler(hasty).by("cells(side)"))
            .baselines()
            .crossValidate(2);
    assertThat(stuck.verdicts().get("cells(side)").reason()).isEqualTo(Reason.CHAINS_DISAGREE);
  }

  @Test
  void theFoldsWarningsKeepTheirCodes() {
    SamplerSettings hasty = SamplerSettings.defaults().withWarmup(1).withDraws(8);
    Table table = TABLE.select(List.of("side", "lpd_a", "lpd_b")).with("one", new double[120]);

    Comparison result =
        Compare.of(Stacking.of(table).sampler(hasty).by("auto")).baselines().crossValidate(2);

    assertThat(result.typedWarnings()).map(Warning::code).contains("column-left-out", "high-rhat");
  }

  @Test
  void aRowNeverTrainsItsOwnWeights() {
    double[] changed = TABLE.column("lpd_a").numbers();
    changed[17] = -40;
    Comparison before = Compare.of(brief(TABLE).by("cells(site)")).crossValidate(2);
    Comparison after =
        Compare.of(brief(TABLE.with("lpd_a", changed)).by("cells(site)")).crossValidate(2);
    for (Score score : before.scores()) {
      assertThat(after.score(score.name()).weights(17)).containsExactly(score.weights(17));
    }
    assertThat(after.completePooling().meanWeights())
        .isNotEqualTo(before.completePooling().meanWeights());
  }

  @Test
  void autoChoosesInsideTheTrainingRows() {
    Table gappy =
        TABLE.with(
            "x",
            IntStream.range(0, 120)
                .mapToDouble(i -> i % 7 == 0 ? Double.NaN : Math.sin(i))
                .toArray());
    double[] changed = TABLE.column("lpd_a").numbers();
    changed[17] = -40;
    Comparison before = Compare.of(brief(gappy)).formula("auto").outcome("y").crossValidate(2);
    Comparison after =
        Compare.of(brief(gappy.with("lpd_a", changed)))
            .formula("auto")
            .outcome("y")
            .crossValidate(2);
    assertThat(after.score("auto").weights(17)).containsExactly(before.score("auto").weights(17));
    assertThat(before.score("auto").minus(before.completePooling()).difference()).isPositive();
    assertThat(before.scores()).extracting(Score::name).doesNotContain("no-pooling");
  }

  @Test
  @Tag("slow")
  void briefFitsScoreAsFullOnesDo() {
    Stacking usual = Stacking.of(TABLE).by("cells(side)");
    Comparison brief = Compare.of(usual).baselines().crossValidate(2);
    Comparison full =
        Compare.of(usual.sampler(usual.sampler().withDraws(1001))).baselines().crossValidate(2);
    Score score = full.score("cells(side)");
    assertThat(brief.score("cells(side)").elpd())
        .isCloseTo(score.elpd(), within(score.minus(full.completePooling()).se() / 10));
    assertThat(brief.typedWarnings())
        .extracting(Warning::code)
        .doesNotContain("low-ess", "high-rhat");
  }

  @Test
  void groupsStayTogetherAndTheirNewLevelsAreScored() {
    Comparison result = Compare.of(brief(TABLE)).formula("cells(site)").crossValidate(4, "site");
    assertThat(result.scores()).allMatch(score -> Double.isFinite(score.elpd()));
    assertThat(result.warnings())
        .hasSizeLessThan(4)
        .anyMatch(line -> line.contains("120 scored rows had a level that training lacked"))
        .anyMatch(line -> line.matches("cells.site., in 4 of 4 fits: The sampler had trouble.*"));
  }

  @Test
  void anImpossibleRowGivesNoNan() {
    Table train = densities(new double[] {0, 0, 0}, new double[] {-1, -1, -1});
    Table test = densities(new double[] {NEVER, -1, -1, -1}, new double[] {-1, NEVER, NEVER, -2});
    Comparison result = Compare.of(Stacking.of(train)).onTest(test);
    for (Score first : result.scores()) {
      assertThat(first.se()).isNotNaN();
      for (Score second : result.scores()) {
        assertThat(first.minus(second).difference()).isNotNaN();
        assertThat(first.minus(second).se()).isNotNaN();
      }
    }
    assertThat(result.ranked()).extracting(Score::name).endsWith("selection", "a", "b");
    assertThat(result.score("b").minus(result.score("a")).difference()).isEqualTo(NEVER);
    assertThat(result.score("selection").minus(result.score("a")))
        .isEqualTo(new ElpdDifference(0, 0));
    assertThat(result.warnings()).anyMatch(line -> line.contains("b (2 rows)"));
  }

  @Test
  void leavesOutPseudoBmaWhenNoTotalIsFinite() {
    Table table = densities(new double[] {NEVER, -1, -1, -1}, new double[] {-1, NEVER, -2, -2});
    Comparison result =
        Compare.of(Stacking.of(table)).onTest(densities(new double[] {-1}, new double[] {-2}));
    assertThat(result.scores())
        .extracting(Score::name)
        .contains("selection")
        .doesNotContain("pseudo-bma");
  }

  @Test
  void aMissingModelGetsNoWeight() {
    double[] late = TABLE.column("lpd_a").numbers();
    Arrays.fill(late, 0, 60, Double.NaN);
    Stacking stacking =
        Stacking.of(TABLE.with("lpd_a", late), MissingModels.RENORMALISE)
            .sampler(brief(TABLE).sampler());
    Comparison result =
        Compare.of(stacking.by("cells(side)")).backtest(Backtest.every(10, "day")).overall();
    for (Score score : result.scores()) {
      assertThat(score.weights(0)).as(score.name()).containsExactly(0, 1);
      assertThat(score.pointwise()[0]).isCloseTo(TABLE.column("lpd_b").numbers()[40], within(1e-9));
    }
    assertThat(result.typedWarnings()).extracting(Warning::code).contains("models-filled-in");
  }

  @Test
  void rowWeightsCountInTheScore() {
    Table train = TABLE.with("w", IntStream.range(0, 120).mapToDouble(i -> 1).toArray());
    Table test = densities(new double[] {-1, -2, NEVER}, new double[] {-3, -3, -3});
    Compare compare = Compare.of(Stacking.of(train).rowWeights("w")).baselines();
    assertThat(compare.onTest(test.with("w", new double[] {4, 2, 0})).score("a").elpd())
        .isEqualTo(-4);
    assertThat(compare.onTest(test).warnings()).anyMatch(line -> line.contains("count equally"));
  }

  @Test
  void aModelMayShareABaselinesName() {
    Table table = TABLE.with("lpd_selection", TABLE.column("lpd_a").numbers());
    Comparison result = Compare.of(Stacking.of(table)).baselines(Method.SELECTION).crossValidate(2);
    assertThat(result.score("selection (model)").elpd())
        .isEqualTo(Stats.sum(TABLE.column("lpd_a").numbers()));
  }

  @Test
  void refusesUnfairOrImpossibleDesigns() {
    Compare compare = Compare.of(brief(TABLE));
    assertRefused(() -> compare.onTest(TABLE), "holds the training rows");
    assertRefused(() -> compare.crossValidate(1), "at least 2");
    assertRefused(() -> compare.crossValidate(3, "side"), "2 groups");
    assertRefused(() -> compare.formula("cells(y)").outcome("y").crossValidate(2), "the outcome");

    assertRefused(() -> compare.formula("cells(side)").formula("cells( side )"), "taken");
    assertRefused(() -> compare.formula("cells(sied)").crossValidate(2), "Did you mean");
  }

  private static void assertRefused(Runnable call, String part) {
    assertThatThrownBy(call::run).isInstanceOf(InputException.class).hasMessageContaining(part);
  }

  private static Table densities(double[] a, double[] b) {
    return Table.builder().add("lpd_a", a).add("lpd_b", b).build();
  }
}
