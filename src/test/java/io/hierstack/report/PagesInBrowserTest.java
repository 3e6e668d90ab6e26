package io.hierstack.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.evaluate.Backtest;
import io.hierstack.evaluate.Compare;
import io.hierstack.model.Formula;
import io.hierstack.model.Input;
import io.hierstack.model.Terms;
import io.hierstack.table.Table;
import io.hierstack.testing.Browser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opening a page asserts that its figures are drawn, with no console message and no request. */
@Tag("browser")
class PagesInBrowserTest {
  private static final List<String> ODD = Simulated.ODD_NAMES;
  private static final String LEVEL = "</script><!--";
  private static final String SIZE = "{b} `size`";
  private static final Formula ODD_FORMULA =
      Formula.of(Terms.cells(LEVEL), Terms.relu(Input.log(SIZE), Input.of("day")));

  private static Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser();
  }

  @AfterAll
  static void stop() {
    browser.close();
  }

  @Test
  void aFitWithOddNamesDatesAndLogarithms() throws Exception {
    String html = FitReport.html(Simulated.quickly(oddTable()).by(ODD_FORMULA).fit());

    assertThat(open("fit-odd", html)).isEqualTo(7);
    assertThat(browser.evaluate("document.images.length").asInt()).isZero();
    Path saved = browser.saveSvg(2, folder);
    var svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(saved.toFile());
    assertThat(saved).hasFileName("weights-by-script.svg");
    assertThat(svg.getDocumentElement().getTextContent()).contains(ODD);
  }

  @Test
  void twentyModelsAndFiveHundredCells() throws Exception {
    Table table = Simulated.crowded(3000, 20);
    Stacking stacking = Simulated.quickly(table).by("cells(county) + linear(x)");
    stacking = stacking.sampler(stacking.sampler().withWarmup(40).withDraws(40).withMaxDepth(4));

    assertThat(open("fit-crowded", FitReport.html(stacking.fit()))).isEqualTo(7);
    assertThat(browser.evaluate("document.querySelectorAll('details tbody tr').length").asInt())
        .isEqualTo(500);
    assertThat(open("explore-crowded", Exploration.of(table).html())).isEqualTo(3);
  }

  @Test
  void aGaussianProcessAndTheOtherMethods() throws Exception {
    Stacking stacking = Simulated.quickly(Table.read(Path.of("testdata/gp/train.csv")));

    assertThat(open("fit-gp", FitReport.html(stacking.by("gp(x)").fit()))).isEqualTo(5);
    assertThat(open("fit-prior", FitReport.html(stacking.by("relu(x)").priorOnly().fit())))
        .isEqualTo(2);
    for (Method method : List.of(Method.NO_POOLING, Method.SELECTION, Method.PSEUDO_BMA_PLUS)) {
      String html = FitReport.html(stacking.by("linear(x)").method(method).fit());
      assertThat(open("fit-" + method, html)).isEqualTo(2);
    }
  }

  @Test
  void exploreCompareAndBacktest() throws Exception {
    Table table = oddTable();
    Compare compare =
        Compare.of(Simulated.quickly(table)).formula(Terms.cells(LEVEL).toString()).cells(LEVEL);

    assertThat(open("explore-odd", Exploration.of(table).html())).isEqualTo(4);
    assertThat(open("compare-odd", ComparisonReport.html(compare.crossValidate(2)))).isEqualTo(3);
    String backtest = BacktestReport.html(compare.backtest(Backtest.every(50, "day")));
    assertThat(open("backtest-odd", backtest)).isEqualTo(6);
  }

  @Test
  void aBlendOfAPanel() throws Exception {
    String html = FitReport.html(Simulated.blending(Simulated.panel()).fit());

    assertThat(open("fit-panel", html)).isGreaterThanOrEqualTo(4);
  }

  private int open(String name, String html) throws IOException {
    return browser.open(Files.writeString(folder.resolve(name + ".html"), html));
  }

  /** The first model also rules out a few rows. */
  private static Table oddTable() {
    Simulated data = new Simulated(1, 300);
    int[] level = data.levels(ODD.size());
    double[] size = data.normal();
    Table table =
        data.densities(ODD, row -> size[row] > 0.7 ? 4 : level[row])
            .add(LEVEL, data.texts(row -> ODD.get(level[row])))
            .add(SIZE, data.numbers(row -> Math.exp(2 * size[row])))
            .add("day", data.texts(row -> LocalDate.of(2016, 9, 1).plusDays(row).toString()))
            .build();
    String first = "lpd_" + ODD.get(0);
    double[] lpd = table.column(first).numbers();
    return table.with(
        first, data.numbers(row -> lpd[row] < -40 ? Double.NEGATIVE_INFINITY : lpd[row]));
  }
}
