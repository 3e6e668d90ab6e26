package io.hierstack.cli;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.report.FitReport;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "fit", description = "Learn weights that vary with the inputs.")
@SuppressWarnings("deprecation") // The fit's deprecated methods are kept for this command.
final class FitCommand extends Subcommand {
  @Option(
      names = "--out",
      order = -7,
      paramLabel = "DIR",
      description = "Save the fit and its report here.")
  @Nullable Path out;

  @Option(names = "--force", order = -6, description = "Replace an earlier fit in --out.")
  boolean force;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description = "One of ${COMPLETION-CANDIDATES} (default: hierarchical).")
  Method method = Method.HIERARCHICAL;

  @Option(
      names = "--dirichlet",
      paramLabel = "ALPHA",
      description = "For complete pooling: above 1, pulls the weights towards equality.")
  double dirichlet = 1;

  @Mixin ModelOptions model;

  @Override
  void run(Console console) {
    if (out != null) {
      StackingFit.checkDestination(out, force);
    }
    StackingFit fit = learn(console);
    if (out != null) {
      fit.save(out, force, Map.of("report.html", FitReport.html(fit)));
    }
    if (console.wantsJson()) {
      console.printJson(fit.summary());
    } else {
      console.print(FitReport.text(fit));
    }
    console.warnAll(fit.typedWarnings());
    console.note(
        out == null
            ? "Nothing was saved. Add --out DIR to keep the fit and get its report."
            : "Saved the fit in " + out + ". Its report is " + out.resolve("report.html") + ".");
  }

  StackingFit learn(Console console) {
    if (dirichlet != 1 && method != Method.COMPLETE_POOLING) {
      throw new InputException("--dirichlet needs --method complete-pooling.");
    }
    Stacking stacking = model.read(console).method(method).dirichlet(dirichlet);
    if (!method.usesFormula() && !stacking.formula().terms().isEmpty()) {
      console.warn(
          Warning.Kind.FORMULA_IGNORED.saying(
              "--by is ignored, because " + method + " gives constant weights."));
    }
    return stacking.fit().warnedOf(console.warnings());
  }
}
