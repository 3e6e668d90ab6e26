package io.hierstack.report.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.internal.io.Json;
import io.hierstack.testing.Browser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageTest {
  private static final List<String> ODD_NAMES =
      List.of(
          "</script>",
          "a\"b",
          "=1+1",
          "<img src=x onerror=f()>",
          "{b}",
          "{a|b}",
          "<!--&amp;",
          "__proto__");

  @TempDir Path folder;

  @Test
  void namesStayTextInTheDocument() throws Exception {
    Document page = Jsoup.parse(everyKindOfMark().html());

    assertThat(page.title()).isEqualTo("</title><img>");
    assertThat(page.select("img")).isEmpty();
    assertThat(page.select("script")).hasSize(3);
    assertThat(page.select(".findings li").eachText()).isEqualTo(ODD_NAMES);
    assertThat(page.select("td").eachText()).isEqualTo(ODD_NAMES);
    assertThat(Json.read(page.select("#figures").get(0).data()).at("/0/axes/1/categories"))
        .map(JsonNode::asText)
        .isEqualTo(ODD_NAMES);
  }

  @Test
  void carriesTheLicenceOfThePlottingLibrary() {
    assertThat(new Page("", "").html()).contains("Licensed to the Apache Software Foundation");
  }

  @Test
  void shortensNumbersWithoutMergingThem() {
    double[] xs = {1e9 + 0.25, 1e9 + 0.5, 1e9 + 0.75};
    double[] ys = {1.0 / 3, 1e-9 / 3, Double.NEGATIVE_INFINITY};
    Panel panel = new Panel("", Axis.of("x"), Axis.of("y")).line(Style.ink(""), xs, ys);

    assertThat(Json.writeCompact(new Figure("", "").add(panel).toMap()))
        .contains("[[1.00000000025E9,1.0000000005E9,1.00000000075E9],[0.33333,3.3333E-10,null]]");
  }

  @Test
  void twentySeriesHaveTwentyColours() {
    assertThat(IntStream.range(0, 20).mapToObj(i -> Style.series(i, "").toMap().get("colour")))
        .doesNotHaveDuplicates();
  }

  @Test
  @Tag("browser")
  void namesStayTextInFiguresTooltipsAndSavedFiles() throws Exception {
    Path file = folder.resolve("marks.html");
    everyKindOfMark().write(file, false);
    try (Browser browser = new Browser()) {
      assertThat(browser.open(file)).isEqualTo(3);
      JsonNode tooltip =
          browser.evaluate(
              """
              echarts.getInstanceByDom(document.querySelector('.chart'))
                  .dispatchAction({type: 'showTip', seriesIndex: 1, dataIndex: 3});
              document.querySelector('.tooltip').textContent
              """);
      assertThat(tooltip.asText()).contains("</script>", "{b}: <img src=x onerror=f()>");
      assertThat(browser.evaluate("document.images.length").asInt()).isZero();
      browser.assertQuiet();

      // Names are categories in the first figure, legend entries in the second, titles in the last.
      for (int figure = 0; figure < 3; figure++) {
        Path saved = browser.saveSvg(figure, folder);
        var svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(saved.toFile());
        assertThat(svg.getDocumentElement().getAttribute("viewBox")).startsWith("0 0 840 ");
        assertThat(svg.getDocumentElement().getTextContent()).contains(ODD_NAMES);
      }

      Path broken = folder.resolve("broken.html");
      Files.writeString(broken, Files.readString(file).replace("\"columns\":", "\"lost\":"));
      assertThatThrownBy(() -> browser.open(broken)).isInstanceOf(AssertionError.class);
    }
  }

  private static Page everyKindOfMark() {
    Axis names = Axis.categories("{b}", ODD_NAMES);
    double[] at = names.positions();
    Figure intervals =
        new Figure("../intervals", "<b>Intervals</b>")
            .add(
                new Panel("", Axis.of("{value}"), names)
                    .intervals(Style.series(0, "</script>"), at, at, plus(at, -2), plus(at, 2))
                    .innerIntervals(Style.series(0, "</script>"), at, plus(at, -1), plus(at, 1))
                    .points(Style.grey("open\u0001").hollow(), plus(at, 3), at)
                    .verticalLine(Style.grey("zero").dashed(), 0))
            .add(new Panel("", Axis.of("count"), names).bars(Style.series(1, "bars"), at, at));
    Panel lines = new Panel("", Axis.dates("day"), Axis.of("y"));
    double[] days = IntStream.range(0, at.length).mapToDouble(i -> 16_850 + 30 * i).toArray();
    Figure multiples = new Figure("multiples", "Small multiples");
    Axis size = Axis.log("size");
    Axis height = Axis.of("height");
    for (int k = 0; k < ODD_NAMES.size(); k++) {
      Style style = Style.series(k, ODD_NAMES.get(k));
      lines.band(style, days, plus(at, -3 * k - 1), plus(at, 1 - 3 * k));
      lines.line(style, days, plus(at, -3 * k));
      multiples.add(
          new Panel(ODD_NAMES.get(k), size, height)
              .histogram(style.unlisted(), new double[] {1, 3, 9}, new double[] {k, 2})
              .scatter(style.unlisted(), plus(at, 1), at)
              .horizontalLine(Style.ink("limit").dotted(), 5));
    }
    return new Page("</title><img>", "<img>")
        .findings(ODD_NAMES)
        .section("<img>")
        .paragraph("<img>")
        .code("<img>")
        .facts(Map.of("<img>", "<img>"))
        .table("<img>", List.of("<img>"), ODD_NAMES.stream().map(List::of).toList())
        .figure(intervals)
        .figure(new Figure("lines", "Lines and bands").add(lines))
        .figure(multiples);
  }

  private static double[] plus(double[] values, double shift) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i] + shift).toArray();
  }
}
