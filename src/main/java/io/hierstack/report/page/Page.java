package io.hierstack.report.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.common.HierstackException;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.io.Resources;
import io.hierstack.internal.strings.TextTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** One HTML file that needs nothing else, built from top to bottom. Every string is plain text. */
public final class Page {
  private static final String ECHARTS_VERSION = "5.3.1";
  private static final String ECHARTS =
      "META-INF/resources/webjars/echarts/" + ECHARTS_VERSION + "/dist/echarts.common.min.js";
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; \
      script-src 'unsafe-inline'; style-src 'unsafe-inline'">
      <link rel="icon" href="data:,">
      """;
  private static final Pattern FIGURES = Pattern.compile("[-+<]?(\\d.*|Inf)|NA|-|");
  private static final int MOST_ROWS_UNFOLDED = 30;
  private static final int USUAL_LENGTH = 800_000;

  private final String title;
  private final StringBuilder body = new StringBuilder();
  private final List<Object> figures = new ArrayList<>();
  private int tables;

  public Page(String title, String subtitle) {
    this.title = title;
    body.append("<header>\n");
    element("h1", title).element("p", subtitle);
    body.append("</header>\n");
  }

  /** The page's conclusions, in a box. */
  public Page findings(List<String> sentences) {
    return box("findings", "Findings", sentences);
  }

  /** Adds nothing when there are none. */
  public Page warnings(List<String> warnings) {
    return box("warnings", "Warnings", warnings);
  }

  /** A conclusion that stands out. */
  public Page verdict(String text) {
    return element("blockquote", text);
  }

  public Page section(String heading) {
    return element("h2", heading);
  }

  public Page paragraph(String text) {
    return element("p", text);
  }

  /** A command or a formula to copy. */
  public Page code(String text) {
    return element("pre", text);
  }

  /** Names and their values, such as provenance. */
  public Page facts(Map<String, String> facts) {
    body.append("<dl>\n");
    for (Map.Entry<String, String> fact : facts.entrySet()) {
      element("dt", fact.getKey()).element("dd", fact.getValue());
    }
    body.append("</dl>\n");
    return this;
  }

  /** Columns of numbers are set to the right, and a long table is folded. */
  public Page table(String caption, TextTable table) {
    List<List<String>> lines = table.lines();
    return table(caption, lines.get(0), lines.subList(1, lines.size()));
  }

  /** The same, from its parts. */
  public Page table(String caption, List<String> header, List<List<String>> rows) {
    boolean folded = rows.size() > MOST_ROWS_UNFOLDED;
    boolean[] numeric = new boolean[header.size()];
    for (int c = 1; c < numeric.length; c++) {
      numeric[c] = isNumeric(rows, c);
    }
    body.append(folded ? "<details class=\"table\"><summary>" : "<div class=\"table\"><p>");
    numbered("Table", ++tables, caption);
    body.append(folded ? "</summary>" : "</p>").append("<div><table>\n<thead>");
    row("th", header, numeric);
    body.append("</thead>\n<tbody>\n");
    for (List<String> row : rows) {
      row("td", row, numeric);
    }
    body.append("</tbody></table></div>").append(folded ? "</details>\n" : "</div>\n");
    return this;
  }

  public Page figure(Figure figure) {
    figures.add(figure.toMap());
    body.append("<figure><div class=\"chart\" role=\"img\" aria-labelledby=\"caption-")
        .append(figures.size())
        .append("\"></div>\n<figcaption id=\"caption-")
        .append(figures.size())
        .append("\">");
    numbered("Figure", figures.size(), figure.caption());
    body.append(" <button type=\"button\">Save SVG</button></figcaption></figure>\n");
    return this;
  }

  public String html() {
    StringBuilder html = new StringBuilder(USUAL_LENGTH).append(HEAD).append("<title>");
    escape(title, html);
    html.append("</title>\n<style>\n").append(Resources.text("report/page.css"));
    html.append("</style>\n</head>\n<body>\n<main>\n").append(body);
    html.append("<noscript><p>The figures need JavaScript.</p></noscript>\n");
    html.append("<footer>Made by hierstack ").append(Resources.version());
    html.append(". Figures are drawn by Apache ECharts.</footer>\n</main>\n");
    // Without a "<", no name can end the script element or open a comment in it.
    html.append("<script id=\"figures\" type=\"application/json\">")
        .append(wellFormed(Json.writeCompact(figures)).replace("<", "\\u003c"))
        .append("</script>\n");
    for (String script : List.of(echarts(), Resources.text("report/figures.js"))) {
      html.append("<script>\n").append(script).append("\n</script>\n");
    }
    return html.append("</body>\n</html>\n").toString();
  }

  public void write(Path file, boolean replace) {
    String html = html();
    AtomicOutput.file(file, replace, temporary -> Files.writeString(temporary, html));
  }

  private Page box(String kind, String heading, List<String> items) {
    if (!items.isEmpty()) {
      body.append("<section class=\"").append(kind).append("\">\n");
      element("h2", heading);
      body.append("<ul>\n");
      for (String item : items) {
        element("li", item);
      }
      body.append("</ul></section>\n");
    }
    return this;
  }

  private void numbered(String kind, int number, String caption) {
    body.append("<b>").append(kind).append(' ').append(number).append(".</b> ");
    escape(caption, body);
  }

  private void row(String tag, List<String> cells, boolean[] numeric) {
    body.append("<tr>");
    for (int c = 0; c < cells.size(); c++) {
      body.append('<').append(tag).append(numeric[c] ? " class=\"n\">" : ">");
      escape(numeric[c] ? cells.get(c).replaceFirst("^-(?=\\d|Inf)", "−") : cells.get(c), body);
      body.append("</").append(tag).append('>');
    }
    body.append("</tr>\n");
  }

  private static boolean isNumeric(List<List<String>> rows, int column) {
    return rows.stream()
        .allMatch(row -> column >= row.size() || FIGURES.matcher(row.get(column)).matches());
  }

  private Page element(String tag, String text) {
    body.append('<').append(tag).append('>');
    escape(text, body);
    body.append("</").append(tag).append(">\n");
    return this;
  }

  private static void escape(String text, StringBuilder html) {
    html.append(wellFormed(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
  }

  /** Half of a surrogate pair would make the page impossible to write as UTF-8. */
  private static String wellFormed(String text) {
    return new String(text.getBytes(UTF_8), UTF_8);
  }

  private static String echarts() {
    try (InputStream in = Page.class.getClassLoader().getResourceAsStream(ECHARTS)) {
      if (in == null) {
        throw new HierstackException(
            "Pages need Apache ECharts, an optional dependency. Add org.webjars.npm:echarts:"
                + ECHARTS_VERSION
                + " to your build.");
      }
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
