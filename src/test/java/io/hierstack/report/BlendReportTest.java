package io.hierstack.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.leaderboard.Standing;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class BlendReportTest {
  private static final StackingFit FIT = Simulated.blending(Simulated.biasedPoints()).fit();

  @Test
  void theSummaryOpensWithLossesAndFitsOneScreen() {
    List<String> lines = FitReport.text(FIT).lines().toList();

    assertThat(lines).hasSizeLessThanOrEqualTo(40).allMatch(line -> line.length() <= 100);
    assertThat(lines.get(3)).containsSubsequence("CRPS", "RMSE", "MAE", "90% coverage");
    assertThat(lines.get(4)).startsWith("  this blend");
    assertThat(String.join(" ", lines))
        .containsPattern("Yes: this blend has [\\d.]+% \\(SE [\\d.]+\\) less CRPS than the best")
        .doesNotContain("elpd", "PSIS", "trees(");
  }

  @Test
  void thePageOpensWithTheVerdictAndEveryRival() {
    Document page = Jsoup.parse(FitReport.html(FIT));

    assertThat(page.select("h2").get(0).text()).isEqualTo("How good is the blend?");
    assertThat(page.select("blockquote").text())
        .isEqualTo(FIT.blendVerdict().orElseThrow().toString());
    assertThat(page.select("tbody").get(0).select("td:first-child").eachText())
        .isEqualTo(
            FIT.leaderboard().orElseThrow().standings().stream().map(Standing::name).toList());
    assertThat(page.select("#figures").html())
        .contains("before calibration", "after calibration", "Coverage of the 90% interval");
  }

  @Test
  @Tag("slow")
  void aPanelsPageShowsSeriesAndHorizons() {

    Stacking stacking = Simulated.blending(Simulated.panel());

    assertThat(Jsoup.parse(FitReport.html(stacking.fit())).select("figcaption").text())
        .contains("Held-out forecasts of 4 of the series", "by the number of steps ahead");
  }
}
