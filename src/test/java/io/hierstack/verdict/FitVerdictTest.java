package io.hierstack.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.Engine;
import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.common.Warning;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.math.Stats;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import io.hierstack.verdict.VerdictRates.Kind;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The scores behind a fit's verdict. */
class FitVerdictTest {
  private static final Stacking SITES = Kind.SITES.stacking(1, VerdictRates.FORMULA);

  @Test
  void theBriefFitWithNoTermsScoresAsAFullOneWithTheSamePrior() {
    Stacking stacking = Kind.ONE_DOMINANT.stacking(1, "intercept(scale=0.3) + linear(x)");
    Stacking full = stacking.by("intercept(scale=0.3)").sampler(stacking.sampler().withDraws(1000));

    assertThat(stacking.fit().withoutTerms().loo().elpd())
        .isCloseTo(full.fit().loo().elpd(), within(0.5));
  }

  @Test
  @Tag("slow")
  void twinsThatTradeTheirWeightsDoNotWithholdAClearVerdict() {
    Random random = new Random(1);
    double[] x = DoubleStream.generate(random::nextGaussian).limit(200).toArray();
    double[][] lpd = new double[200][20];
    for (int row = 0; row < 200; row++) {
      int best = (int) Math.max(0, Math.min(4, 2.5 + 1.5 * x[row]));
      double error = 0;
      for (int k = 0; k < 20; k++) {
        error = k % 4 > 0 ? error : random.nextGaussian() * (k / 4 == best ? 0.5 : 4);
        lpd[row][k] = -Math.pow(error + 0.01 * random.nextGaussian(), 2) / 2 - 0.92;
      }
    }
    List<String> models = IntStream.range(0, 20).mapToObj(k -> "m" + k).toList();

    StackingFit fit =
        Stacking.of(models, lpd, Table.builder().add("x", x).build())
            .by("linear(x)")
            .engine(Engine.JVM)
            .sampler(SamplerSettings.defaults().withChains(2).withWarmup(500).withDraws(500))
            .fit();

    assertThat(fit.diagnostics().orElseThrow().maxRhat()).isGreaterThan(1.1);
    assertThat(fit.verdict().answer()).isEqualTo(Answer.YES);
  }

  @Test
  void groupsOfOneRowChangeNothing() {
    Stacking rows = Kind.NEAR_TWINS.stacking(1, "linear(x)");
    double[] ids = IntStream.range(0, 200).asDoubleStream().toArray();

    StackingFit grouped = rows.on(rows.table().with("id", ids)).group("id").fit();

    assertThat(grouped.loo().pointwise())
        .containsExactly(rows.fit().loo().pointwise(), within(1e-3));
  }

  @Test
  void leavingGroupsOutAgreesWithFittingWithoutEach() {
    Stacking grouped = Kind.REAL_EFFECT_SITES.stacking(1, "linear(x)");
    Table table = grouped.table().rows(IntStream.range(0, 8 * 12).toArray());
    double refitted = 0;
    for (int site = 0; site < 12; site++) {
      int left = site;
      Table rest = table.rows(IntStream.range(0, 96).filter(i -> i / 8 != left).toArray());
      Stacking test = grouped.on(table.rows(IntStream.range(8 * site, 8 * site + 8).toArray()));
      StackingFit fit = grouped.on(rest).group("site").fit();
      refitted += Stats.sum(fit.meanWeights(test.table()).stackedLpd(test.densities()));
    }

    assertThat(grouped.on(table).group("site").fit().loo().elpd()).isCloseTo(refitted, within(1.0));
  }

  @Test
  void aTermForTheSitesHelpsNewRowsButNotNewSites() {
    Stacking bySite = SITES.by("cells(site)");

    StackingFit newSites = bySite.group("site").fit();

    assertThat(bySite.fit().verdict().answer()).isEqualTo(Answer.YES);
    assertThat(newSites.verdict().answer()).isIn(Answer.UNCLEAR, Answer.NO);
    assertThat(newSites.unreliableRows()).isEmpty();
    assertThat(newSites.summary()).containsEntry("groups", Map.of("count", 16, "refitted", 16));
  }

  @Test
  void lossesGetNoVerdict() {
    Table losses = SITES.table();
    for (String column : SITES.densities().columns()) {
      losses =
          losses.with(
              column, Arrays.stream(losses.column(column).numbers()).map(lpd -> -lpd).toArray());
    }

    assertThat(SITES.on(losses).method(Method.COMPLETE_POOLING).fit().verdict().reason())
        .isEqualTo(Reason.DOUBTFUL_SCORES);
  }

  @Test
  void crossValidationKeepsGroupsWhole() {
    Stacking unpooled = SITES.by("cells(site)").method(Method.NO_POOLING).group("site");

    assertThat(unpooled.fit().gain().difference()).isCloseTo(0, within(1e-6));
  }

  @Test
  void namesAnIdentifierWithinWhichRowsAreAlike(@TempDir Path folder) {
    String[] arbitrary = IntStream.range(0, 640).mapToObj(i -> "b" + i % 20).toArray(String[]::new);
    Table unrelated = SITES.table().with("site", arbitrary);

    SITES.fit().save(folder, false);

    assertThat(StackingFit.load(folder).typedWarnings())
        .filteredOn(warning -> warning.code().equals("correlated-rows"))
        .singleElement()
        .satisfies(warning -> assertThat(warning.message()).contains("--group site"));
    for (Stacking sound : List.of(SITES.on(unrelated), SITES.group("site"))) {
      assertThat(sound.fit().typedWarnings())
          .extracting(Warning::code)
          .doesNotContain("correlated-rows");
    }
  }

  @Test
  void tellsANumberedSiteFromAQuantity() {
    Table shuffled = SITES.table().rows(IntStream.range(0, 640).map(i -> i * 41 % 640).toArray());
    Table plain = shuffled.select(List.of("x", "z", "lpd_m0", "lpd_m1", "lpd_m2"));
    double[] numbers = Simulated.column(640, i -> Math.floorDiv(i * 41 % 640, 40));
    double[] rounded =
        Arrays.stream(plain.column("x").numbers()).map(x -> Math.rint(1000 * x)).toArray();

    assertThat(SITES.on(plain.with("clinic", numbers)).by("linear(x)").fit().typedWarnings())
        .extracting(Warning::code)
        .contains("correlated-rows");
    assertThat(SITES.on(plain.with("metres", rounded)).by("linear(x)").fit().typedWarnings())
        .extracting(Warning::code)
        .doesNotContain("correlated-rows");
  }

  @Test
  void aSavedFitKeepsItsGroupsAndPredictsWithoutThem(@TempDir Path folder) {
    StackingFit fit = SITES.group("site").fit();
    fit.save(folder, false);

    StackingFit loaded = StackingFit.load(folder);

    assertThat(Json.write(loaded.summary())).isEqualTo(Json.write(fit.summary()));
    assertThat(loaded.meanWeights(SITES.table().select(List.of("x", "z"))).mean("m0"))
        .isEqualTo(fit.meanWeights(SITES.table()).mean("m0"));
  }
}
