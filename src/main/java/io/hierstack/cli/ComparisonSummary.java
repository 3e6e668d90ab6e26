package io.hierstack.cli;

import static io.hierstack.internal.strings.Text.fixed;

import io.hierstack.Engine;
import io.hierstack.evaluate.Comparison;
import io.hierstack.evaluate.Metric;
import io.hierstack.evaluate.Score;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.strings.TextTable;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.verdict.Verdict;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A comparison as tables or as JSON. */
final class ComparisonSummary {
  private static final int MOST_CELLS_SHOWN = 20;
  private static final int LONGEST_HEADING = 16;

  private final Comparison result;
  private final int worstRows;
  private final Map<String, Verdict> verdicts;

  ComparisonSummary(Comparison result, int worstRows) {
    this.result = result;
    this.worstRows = worstRows;
    verdicts = result.verdicts();
  }

  /** Each model's figure under its name. */
  static Map<String, Double> byModel(Comparison result, double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    result.models().forEach(model -> named.put(model, values[named.size()]));
    return named;
  }

  void print(Console console) {
    console.print(
        Text.format(
            "%s, held out by %s:%n", Text.count(result.rowCount(), "row"), result.design()));
    result
        .leaderboard()
        .ifPresent(
            board -> {
              console.print(board.toString());
              result
                  .blendVerdicts()
                  .values()
                  .forEach(verdict -> console.print(TextTable.paragraph(verdict.toString())));
              console.print(Text.format("%nThe weights alone, by the log score:%n"));
            });
    console.print(ranking());
    if (result.leaderboard().isEmpty() && !result.completePooling().metrics().isEmpty()) {
      console.print("");
      console.print(metrics());
    }
    if (!result.findings().isEmpty()) {
      console.print("");
      result.findings().forEach(finding -> console.print(TextTable.paragraph(finding)));
    }
    Map<String, Comparison> cells = result.byCell();
    if (!cells.isEmpty()) {
      console.print(Text.format("%nelpd in each cell, and the gain over complete pooling:%n"));
      console.print(cellTable(cells));
    }
    if (cells.size() > MOST_CELLS_SHOWN) {
      console.print(
          Text.format(
              "  and %s; --json has all.",
              Text.count(cells.size() - MOST_CELLS_SHOWN, "smaller cell")));
    }
  }

  /** The formulas, whose gains over complete pooling get a column each in the longer tables. */
  List<String> contenders() {
    return result.scores().stream()
        .filter(score -> score.kind() == Score.Kind.FORMULA)
        .map(Score::name)
        .toList();
  }

  /** A formula's name, cut to fit above a column; its number keeps cut names apart. */
  String heading(String formula) {
    List<String> formulas = contenders();
    if (formula.length() <= LONGEST_HEADING) {
      return formula;
    }
    return formulas.size() == 1 ? "formula" : "formula " + (formulas.indexOf(formula) + 1);
  }

  Map<String, Object> toJson(Engine asked) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("engine", asked == Engine.AUTO ? Engine.JVM : asked);
    json.put("design", result.design());
    json.put("rows", result.rowCount());
    json.put("models", result.models());
    json.put("worst_rows", worstRows);
    List<Score> ranked = result.ranked();
    json.put("methods", ranked.stream().map(score -> toJson(score, ranked.get(0))).toList());
    json.put("findings", result.findings());
    verdicts.values().stream().findFirst().ifPresent(first -> json.put("verdict", first.toMap()));
    result.leaderboard().ifPresent(board -> json.put("leaderboard", board.toList()));
    result.blendVerdicts().values().stream()
        .findFirst()
        .ifPresent(first -> json.put("blend_verdict", first.toMap()));
    List<Map<String, Object>> cells = new ArrayList<>();
    result.byCell().forEach((cell, part) -> cells.add(partJson("cell", cell, part)));
    json.put("cells", cells);
    json.put("warnings", result.warnings());
    return json;
  }

  /** A cell or a period: its label, its size and every method's elpd. */
  static Map<String, Object> partJson(String key, String label, Comparison part) {
    Map<String, Double> elpd = new LinkedHashMap<>();
    part.scores().forEach(score -> elpd.put(score.name(), score.elpd()));
    Map<String, Object> json = new LinkedHashMap<>();
    json.put(key, label);
    json.put("rows", part.rowCount());
    json.put("elpd", elpd);
    return json;
  }

  private Map<String, Object> toJson(Score score, Score best) {
    ElpdDifference behind = score.minus(best);
    ElpdDifference gain = score.minus(result.completePooling());
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", score.name());
    json.put("kind", kind(score));
    json.put("elpd", score.elpd());
    json.put("se", score.se());
    json.put("elpd_diff", behind.difference());
    json.put("se_diff", behind.se());
    json.put("gain", gain.difference());
    json.put("se_gain", gain.se());
    json.put("worst_mean", score.worstMean(worstRows));
    score.calibrationError().ifPresent(error -> json.put("calibration_error", error));
    score
        .metrics()
        .forEach((metric, value) -> json.put(metric.name().toLowerCase(Locale.ROOT), value));
    if (verdicts.containsKey(score.name())) {
      json.put("verdict", verdicts.get(score.name()).toMap());
    }
    Optional.ofNullable(result.blendVerdicts().get(score.name()))
        .ifPresent(verdict -> json.put("blend_verdict", verdict.toMap()));
    if (score.kind() != Score.Kind.MODEL) {
      json.put("weights", byModel(result, score.meanWeights()));
    }
    return json;
  }

  private TextTable ranking() {
    List<Score> ranked = result.ranked();
    List<String> header =
        new ArrayList<>(
            List.of("", "kind", "elpd", "se", "elpd_diff", "se_diff", "worst " + worstRows));
    ranked.get(0).calibrationError().ifPresent(error -> header.add("calibration"));
    TextTable table = new TextTable(header);
    for (Score score : ranked) {
      ElpdDifference behind = score.minus(ranked.get(0));
      List<String> row =
          new ArrayList<>(
              List.of(
                  score.name(),
                  kind(score),
                  fixed(score.elpd(), 1),
                  fixed(score.se(), 1),
                  fixed(behind.difference(), 1),
                  fixed(behind.se(), 1),
                  fixed(score.worstMean(worstRows), 3)));
      score.calibrationError().ifPresent(error -> row.add(fixed(error, 4)));
      table.row(row);
    }
    return table;
  }

  private TextTable metrics() {
    Set<Metric> metrics = result.completePooling().metrics().keySet();
    TextTable table =
        new TextTable(
            Stream.concat(Stream.of(""), metrics.stream().map(Metric::toString)).toList());
    for (Score score : result.ranked()) {
      Map<Metric, Double> values = score.metrics();
      Stream<String> cells =
          metrics.stream().map(metric -> Metric.format(values.getOrDefault(metric, Double.NaN)));
      table.row(Stream.concat(Stream.of(score.name()), cells).toList());
    }
    return table;
  }

  private TextTable cellTable(Map<String, Comparison> cells) {
    List<String> header = new ArrayList<>(List.of(result.cellName(), "rows", "complete-pooling"));
    contenders().forEach(name -> header.addAll(List.of(heading(name), "gain", "se")));
    header.add("best model");
    TextTable table = new TextTable(header);
    cells.entrySet().stream()
        .limit(MOST_CELLS_SHOWN)
        .forEach(cell -> table.row(cellRow(cell.getKey(), cell.getValue())));
    return table;
  }

  private List<String> cellRow(String label, Comparison cell) {
    Score constant = cell.completePooling();
    List<String> row =
        new ArrayList<>(
            List.of(label, Integer.toString(cell.rowCount()), fixed(constant.elpd(), 1)));
    for (String name : contenders()) {
      Score score = cell.score(name);
      ElpdDifference gain = score.minus(constant);
      row.addAll(List.of(fixed(score.elpd(), 1), fixed(gain.difference(), 1), fixed(gain.se(), 1)));
    }
    cell.ranked().stream()
        .filter(score -> score.kind() == Score.Kind.MODEL)
        .findFirst()
        .ifPresent(best -> row.add(best.name()));
    return row;
  }

  private static String kind(Score score) {
    return score.kind().name().toLowerCase(Locale.ROOT);
  }
}
