package io.hierstack.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.Weights;
import io.hierstack.common.Warning;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Input;
import io.hierstack.model.Terms;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class FitReportTest {
  private static final Stacking STACKING = Simulated.quickly(table()).by("cells(g) + linear(x, z)");
  private static final StackingFit FIT = STACKING.fit();

  /** Model "b" is right where x + z / 2 is positive, which cell 1 makes likelier. */
  private static Table table() {
    Simulated data = new Simulated(1, 200);
    int[] g = data.levels(2);
    double[] noise = data.normal();
    double[] x = data.numbers(row -> noise[row] + g[row] - 0.5);
    double[] z = data.normal();
    return data.densities(List.of("a", "b"), row -> x[row] + z[row] / 2 > 0 ? 1 : 0)
        .add("g", g)
        .add("x", x)
        .add("z", z)
        .build();
  }

  @Test
  void opensWithFindingsAndGoesOnInOrder() {
    Document page = Jsoup.parse(FitReport.html(FIT));

    assertThat(page.select("main > h2").eachText())
        .containsExactly("Weights", "Did it help?", "Scales", "Pareto k", "Sampler", "Provenance");
    assertThat(page.select(".findings").text())
        .contains(
            "Yes: this fit beats the best constant weights and the same model with no terms",
            Text.withSe(FIT.gain().difference(), FIT.gain().se()),
            "Along x, the largest weight goes to “a” up to about",
            "“a” in 1 (0)",
            "“b” in 1 (1)",
            "largest R-hat");
    assertThat(page.select("dl").text()).contains(FIT.provenance().get("data_sha256"));
  }

  @Test
  void aCurveIsCloseToTheAverageOverAllTrainingRows() {
    WeightCurves curves = new WeightCurves(new FitView(FIT), Input.of("x"));

    for (int point = 0; point < curves.grid().length; point += 4) {
      double[] x = new double[FIT.training().rowCount()];
      Arrays.fill(x, curves.grid()[point]);
      double exact = Stats.mean(FIT.meanWeights(FIT.training().with("x", x)).mean("a"));
      assertThat(curves.mean(0)[point]).isCloseTo(exact, within(0.03));
    }
  }

  @Test
  void aCurveGivesEachOfManyModelsItsDueWhenEachRulesAFewCells() {
    Simulated data = new Simulated(2, 600);
    int[] g = data.levels(12);
    List<String> models = IntStream.range(0, 12).mapToObj(k -> "m" + k).toList();
    Table table = data.densities(models, row -> g[row]).add("g", g).add("x", data.normal()).build();
    Stacking stacking = Simulated.quickly(table).by("cells(g) + linear(x)");
    StackingFit fit =
        stacking.sampler(stacking.sampler().withWarmup(30).withDraws(20).withMaxDepth(4)).fit();

    WeightCurves curves = new WeightCurves(new FitView(fit), Input.of("x"));

    Weights exact = fit.meanWeights(table.with("x", data.numbers(row -> curves.grid()[10])));
    for (int k = 0; k < models.size(); k++) {
      assertThat(curves.mean(k)[10]).isCloseTo(Stats.mean(exact.mean(models.get(k))), within(0.03));
    }
  }

  @Test
  void aCellsIntervalIsCloseToThatOfTheAverageOverAllItsRows() {
    double[] g = FIT.training().column("g").numbers();
    int[] rows = IntStream.range(0, g.length).filter(row -> g[row] == 1).toArray();
    double[][][] all = FIT.weightDraws(FIT.training().rows(rows), FIT.draws().size());
    double[] exact = new double[FIT.draws().size()];
    Arrays.setAll(exact, s -> Arrays.stream(all).mapToDouble(row -> row[0][s]).sum() / all.length);

    double[] drawn = new CellWeights(new FitView(FIT), Terms.cells("g")).draws(new int[] {1})[0][0];

    for (double p : List.of(0.05, 0.5, 0.95)) {
      assertThat(Stats.quantile(drawn, p)).isCloseTo(Stats.quantile(exact, p), within(0.02));
    }
  }

  @Test
  void saysWhenTheSamplerCannotBeTrusted() {
    StackingFit hasty = STACKING.sampler(STACKING.sampler().withWarmup(5).withDraws(10)).fit();

    Document page = Jsoup.parse(FitReport.html(hasty));

    assertThat(page.select(".findings li").get(0).text()).contains("did not pass");
    assertThat(page.select(".warnings li").eachText())
        .isEqualTo(Warning.messages(hasty.typedWarnings()));
    assertThat(page.select(".findings").text()).contains("No verdict: the chains disagree");
  }

  @Test
  void aPriorOnlyFitClaimsNothingAboutTheModels() {
    Document page = Jsoup.parse(FitReport.html(STACKING.priorOnly().fit()));

    assertThat(page.select("main").text())
        .contains("the prior mean")
        .doesNotContain("posterior", "elpd", "largest weight");
  }

  @Test
  void methodsWithoutASamplerShowNoneOfItsChecks() {
    for (Method method : Method.values()) {
      if (method != Method.HIERARCHICAL && method != Method.POINTWISE_SELECTION) {
        String text =
            Jsoup.parse(FitReport.html(STACKING.method(method).fit())).select("main").text();
        assertThat(text)
            .contains("difference in elpd", method.toString())
            .doesNotContain("NaN", "posterior", "R-hat", "Pareto");
      }
    }
  }

  @Test
  @Tag("slow")
  void staysUnderFiveMegabytesAtTwoHundredThousandRows() {
    Table table = Simulated.crowded(200_000, 3);
    Stacking stacking = Simulated.quickly(table).by("cells(county) + relu(x)");
    StackingFit fit =
        stacking.sampler(stacking.sampler().withWarmup(10).withDraws(20).withMaxDepth(2)).fit();

    for (String html : List.of(FitReport.html(fit), Exploration.of(table).html())) {
      assertThat(html.getBytes(UTF_8).length).isLessThan(5_000_000);
    }
  }
}
