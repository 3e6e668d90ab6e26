package io.hierstack.cli;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.common.InputException;
import io.hierstack.evaluate.Compare;
import io.hierstack.evaluate.Comparison;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.model.Formula;
import io.hierstack.table.TableOutput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Stack;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The flags that {@code compare} and {@code backtest} share. */
final class ComparisonOptions {
  /** Matches NAME=FORMULA. An equals sign inside a formula always follows a bracket. */
  private static final Pattern NAMED = Pattern.compile("([^=(`]+)=(.*)", Pattern.DOTALL);

  @Option(
      names = "--by",
      paramLabel = "[NAME=]FORMULA",
      parameterConsumer = Formulas.class,
      description = "How the weights vary, or auto. Repeat it to compare formulas.")
  List<String> formulas = new ArrayList<>();

  @Mixin OutcomeOptions outcome;

  @Option(
      names = "--baselines",
      split = ",",
      paramLabel = "METHOD",
      description = "Only these, beside complete-pooling (default: every --method of fit).")
  Method @Nullable [] baselines;

  @Option(
      names = "--cells",
      split = ":",
      paramLabel = "COLUMN",
      description = "Also score each cell of these columns (default: the first cells() term).")
  String @Nullable [] cells;

  @Option(
      names = "--worst",
      paramLabel = "N",
      description = "Average each method's N worst rows (default: 5%% of the rows).")
  @Nullable Integer worst;

  @Option(
      names = "--pointwise",
      paramLabel = "OUT.csv",
      description = "Write the formulas' held-out log densities as a table that fit can stack.")
  @Nullable Path pointwise;

  @Option(names = "--report", paramLabel = "OUT.html", description = "Write a page with figures.")
  @Nullable Path report;

  @Option(names = "--force", description = "Replace output files that exist.")
  boolean force;

  /** Refuses at once what would otherwise fail after all the fits. */
  void check(@Nullable Path furtherOutput) {
    if (worst != null && worst < 1) {
      throw new InputException("--worst must be at least 1, but is " + worst + ".");
    }
    List<Path> outputs =
        Stream.of(pointwise, report, furtherOutput).filter(Objects::nonNull).toList();
    outputs.forEach(file -> AtomicOutput.checkFile(file, force));
    if (outputs.stream().map(f -> f.toAbsolutePath().normalize()).distinct().count()
        < outputs.size()) {
      throw new InputException("Two outputs name the same file. Give each its own.");
    }
  }

  Compare apply(Stacking stacking) {
    Compare compare = Compare.of(stacking);
    for (String formula : formulas) {
      Matcher named = NAMED.matcher(formula);
      compare =
          named.matches()
              ? compare.formula(named.group(1).strip(), Formula.parse(named.group(2)))
              : compare.formula(formula);
    }
    compare = baselines == null ? compare : compare.baselines(baselines);
    compare = cells == null ? compare : compare.cells(cells);
    compare = compare.outcome(outcome.columns);
    return outcome
        .scored()
        .filter(scored -> scored.table().rowCount() == stacking.table().rowCount())
        .map(compare::predictions)
        .orElse(compare);
  }

  /** Shows the warnings and writes the files that were asked for. */
  ComparisonSummary finish(Comparison result, Supplier<String> page, Console console) {
    console.warnAll(result.typedWarnings());
    if (pointwise != null) {
      TableOutput.write(pointwise, force, result.pointwiseTable()::write);
      console.note("Wrote " + pointwise + ".");
    }
    if (report != null) {
      String html = page.get();
      AtomicOutput.file(report, force, file -> Files.writeString(file, html));
      console.note("Wrote " + report + ".");
    }
    int rows = result.rowCount();
    return new ComparisonSummary(
        result, worst == null ? Math.max(1, rows / 20) : Math.min(worst, rows));
  }

  /** Lets one --by take several formulas, yet leaves a table's name that follows them. */
  static final class Formulas implements IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // Stack is picocli's choice.
    public void consumeParameters(Stack<String> arguments, ArgSpec option, CommandSpec command) {
      if (arguments.isEmpty() || arguments.peek().startsWith("--")) {
        throw new ParameterException(command.commandLine(), "--by needs a formula.");
      }
      List<String> given = option.getValue();
      List<String> formulas = new ArrayList<>(given);
      do {
        formulas.add(arguments.pop());
      } while (!arguments.isEmpty()
          && arguments.peek().matches("(?s)[^-].*\\)\\s*|([^-].*=)?auto"));
      option.setValue(formulas);
    }
  }
}
