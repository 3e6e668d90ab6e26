package io.hierstack.cli;

import io.hierstack.Stacking;
import io.hierstack.common.InputException;
import io.hierstack.evaluate.Backtest;
import io.hierstack.evaluate.BacktestResult;
import io.hierstack.report.BacktestReport;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import io.hierstack.table.TableOutput;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "backtest",
    description = "Step through --time, scoring each period with weights learned from its past.")
final class BacktestCommand extends Subcommand {
  @Parameters(
      paramLabel = "TABLE.csv",
      description = "Inputs, and lpd_NAME columns or predictions.")
  Path table;

  @Option(
      names = "--horizon",
      required = true,
      paramLabel = "LENGTH",
      description = "The length of a period, in days for dates.")
  double horizon;

  @Option(
      names = "--window",
      paramLabel = "LENGTH",
      description = "Train only on this much of the past (default: all of it).")
  @Nullable Double window;

  @Option(
      names = "--start",
      paramLabel = "TIME",
      description = "Score from this date or number on (default: after one window or horizon).")
  @Nullable String start;

  @Option(
      names = "--known-at",
      paramLabel = "COLUMN",
      description = "When each outcome became known; until then its row does not train.")
  @Nullable String knownAt;

  @Option(
      names = "--min-rows",
      paramLabel = "N",
      description = "Leave out periods with fewer rows to train on (default: 10).")
  @Nullable Integer minRows;

  @Option(
      names = "--out",
      paramLabel = "OUT.csv",
      description = "Write each period's scores, gains and weights for every method.")
  @Nullable Path out;

  @Mixin ComparisonOptions comparing;
  @Mixin StackingOptions stacking;
  @Mixin TableOptions reading;

  @Override
  void run(Console console) {
    if (stacking.time == null) {
      throw new InputException("backtest needs --time COLUMN, with each row's date or number.");
    }
    String time = stacking.time;
    comparing.check(out);
    Table rows = comparing.outcome.apply(reading.read(table, console), stacking.models, console);
    Stacking recipe = stacking.apply(rows, console);
    BacktestResult result = comparing.apply(recipe).backtest(plan(rows.column(time)));
    ComparisonSummary summary =
        comparing.finish(
            result.overall(), () -> BacktestReport.html(result, console.warnings()), console);
    PeriodSummary periods = new PeriodSummary(result);
    if (out != null) {
      TableOutput.write(out, comparing.force, periods::write);
      console.note("Wrote " + out + ".");
    }
    if (console.wantsJson()) {
      Map<String, Object> json = summary.toJson(recipe.engine());
      json.put("periods", periods.toJson());
      console.printJson(json);
    } else {
      summary.print(console);
      periods.print(summary, console);
    }
  }

  private Backtest plan(Column time) {
    Backtest plan = Backtest.every(horizon, time.name());
    plan = window == null ? plan : plan.window(window);
    plan = start == null ? plan : plan.start(moment(start, time));
    plan = knownAt == null ? plan : plan.knownAt(knownAt);
    return minRows == null ? plan : plan.minRows(minRows);
  }

  /** Reads the flag as a cell would be read, so that it takes the same dates. */
  private static double moment(String text, Column time) {
    Column cell =
        Table.builder().source("--start").add("start", new String[] {text}).build().column("start");
    if (cell.kind() != time.kind()) {
      throw InputException.of(
          "--start must be written like the column '%s', as a number or a date such as 2016-03-01,"
              + " but is '%s'.",
          time.name(), text);
    }
    return cell.numbers()[0];
  }
}
