package io.hierstack.cli;

import static io.hierstack.internal.strings.Text.fixed;

import io.hierstack.evaluate.BacktestResult;
import io.hierstack.evaluate.BacktestResult.Period;
import io.hierstack.evaluate.Comparison;
import io.hierstack.evaluate.Score;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.strings.TextTable;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.table.CsvOutput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A backtest period by period, as a table, CSV or JSON. Gains are over complete pooling. */
final class PeriodSummary {
  private static final int MOST_PERIODS_SHOWN = 60;
  private static final int MOST_WEIGHTS_SHOWN = 8;

  /** One method's way through the periods. */
  private record Course(
      String method, List<ElpdDifference> running, List<ElpdDifference> cumulative) {
    Map<String, Double> figures(int period) {
      Map<String, Double> figures = new LinkedHashMap<>();
      figures.put("gain", running.get(period).difference());
      figures.put("se_gain", running.get(period).se());
      figures.put("cumulative_gain", cumulative.get(period).difference());
      figures.put("se_cumulative_gain", cumulative.get(period).se());
      return figures;
    }
  }

  private final BacktestResult result;
  private final Comparison overall;
  private final List<Period> periods;

  PeriodSummary(BacktestResult result) {
    this.result = result;
    overall = result.overall();
    periods = result.periods();
  }

  void print(ComparisonSummary summary, Console console) {
    List<Course> formulas = summary.contenders().stream().map(this::course).toList();
    Score first = overall.scores().get(0);
    List<String> models = overall.models().stream().limit(MOST_WEIGHTS_SHOWN).toList();
    List<String> header = new ArrayList<>(List.of("from", "trained", "scored"));
    formulas.forEach(f -> header.addAll(List.of(summary.heading(f.method), "so far")));
    models.forEach(model -> header.add("w_" + model));
    TextTable table = new TextTable(header);
    int hidden = Math.max(0, periods.size() - MOST_PERIODS_SHOWN);
    for (int p = hidden; p < periods.size(); p++) {
      Period period = periods.get(p);
      List<String> row = new ArrayList<>();
      row.add(period.label());
      row.add(Integer.toString(period.trainingRows()));
      row.add(Integer.toString(period.comparison().rowCount()));
      for (Course formula : formulas) {
        row.add(fixed(formula.running.get(p).difference(), 1));
        row.add(fixed(formula.cumulative.get(p).difference(), 1));
      }
      Arrays.stream(period.comparison().score(first.name()).meanWeights(), 0, models.size())
          .forEach(weight -> row.add(fixed(weight, 2)));
      table.row(row);
    }
    String gains = formulas.isEmpty() ? "" : "the gain over complete pooling, and ";
    console.print(
        Text.format("%nIn each period, %sthe mean weights of %s:%n", gains, first.name()));
    console.print(table);
    if (hidden > 0 || models.size() < overall.models().size()) {
      console.print("  This table is cut short; --out has every period and model.");
    }
  }

  /** One line for each period and method. */
  void write(Appendable target) {
    List<Course> courses = courses();
    List<String> header =
        new ArrayList<>(List.of("origin", "method", "training_rows", "rows", "elpd"));
    header.addAll(courses.get(0).figures(0).keySet());
    overall.models().forEach(model -> header.add("w_" + model));
    CsvOutput csv = new CsvOutput(target, header);
    for (int p = 0; p < periods.size(); p++) {
      Period period = periods.get(p);
      for (Course course : courses) {
        Score score = period.comparison().score(course.method);
        csv.cell(period.label()).cell(course.method).cell(period.trainingRows());
        csv.cell(period.comparison().rowCount()).cell(score.elpd());
        course.figures(p).values().forEach(csv::cell);
        Arrays.stream(score.meanWeights()).forEach(csv::cell);
        csv.endRow();
      }
    }
  }

  List<Map<String, Object>> toJson() {
    List<Course> courses = courses();
    List<Map<String, Object>> all = new ArrayList<>();
    for (int p = 0; p < periods.size(); p++) {
      Period period = periods.get(p);
      Map<String, Object> methods = new LinkedHashMap<>();
      for (Course course : courses) {
        Score score = period.comparison().score(course.method);
        Map<String, Object> figures = new LinkedHashMap<>(course.figures(p));
        if (score.kind() != Score.Kind.MODEL) {
          figures.put("weights", ComparisonSummary.byModel(overall, score.meanWeights()));
        }
        methods.put(course.method, figures);
      }
      Map<String, Object> json =
          ComparisonSummary.partJson("origin", period.label(), period.comparison());
      json.put("training_rows", period.trainingRows());
      json.put("methods", methods);
      all.add(json);
    }
    return all;
  }

  private List<Course> courses() {
    return overall.scores().stream().map(score -> course(score.name())).toList();
  }

  private Course course(String method) {
    String reference = overall.completePooling().name();
    return new Course(
        method, result.running(method, reference), result.cumulative(method, reference));
  }
}
