package io.hierstack.cli;

import io.hierstack.Method;
import io.hierstack.StackingFit;
import io.hierstack.internal.strings.Text;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.loo.Loo;
import io.hierstack.verdict.PriorSensitivity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** A fit in words and tables: which model, where, and did it help? */
final class FitSummary {
  private static final int MOST_MODELS = 25;

  private final StackingFit fit;
  private final Map<String, Double> weights;
  private final Map<String, Loo> singles;
  private final boolean varies;

  FitSummary(StackingFit fit) {
    this.fit = fit;
    this.weights = fit.averageWeights();
    this.singles = fit.modelLoo();
    this.varies = !fit.formula().terms().isEmpty();
  }

  @Override
  public String toString() {
    List<String> parts = new ArrayList<>(List.of(heading(), whichModel()));
    if (varies) {
      parts.add(new WhereTable(fit, heaviest(WhereTable.MOST_MODELS)).toString());
    }
    if (!fit.isPriorOnly()) {
      parts.add(didItHelp());
    }
    fit.diagnostics()
        .ifPresent(sampler -> parts.add(DiagnosticsLine.of(fit.engine().toString(), sampler)));
    return String.join("\n\n", parts);
  }

  private String heading() {
    boolean weighted = Arrays.stream(fit.rowWeights()).anyMatch(weight -> weight != 1);
    return Text.format(
        "%s of %s on %s%s%s",
        fit.isPriorOnly() ? "The prior alone, for the weights" : "Weights (" + fit.method() + ")",
        Text.count(fit.models().size(), "model"),
        Text.count(fit.rowWeights().length, weighted ? "weighted row" : "row"),
        varies ? ", by " + fit.formula() : "",
        weighted ? "\nEach elpd is a sum with those row weights, which average one." : "");
  }

  private String whichModel() {
    TextTable table =
        varies
            ? new TextTable("model", "elpd", "weight", "lowest", "highest", "if constant")
            : new TextTable("model", "elpd", "weight");
    for (String model : heaviest(MOST_MODELS)) {
      DoubleSummaryStatistics range =
          Arrays.stream(fit.trainingWeights().mean(model)).summaryStatistics();
      List<String> cells =
          List.of(
              model,
              TextTable.number(single(model).elpd(), 1),
              TextTable.number(weights.getOrDefault(model, 0.0), 3),
              TextTable.number(range.getMin(), 3),
              TextTable.number(range.getMax(), 3),
              TextTable.number(fit.constantWeights().getOrDefault(model, 0.0), 3));
      table.row(varies ? cells : cells.subList(0, 3));
    }
    List<String> lines = new ArrayList<>(List.of("Which model?", table.toString()));
    if (fit.models().size() > MOST_MODELS) {
      lines.add("  These are the heaviest; --json lists all.");
    }
    if (!fit.isPriorOnly()) {
      Stream.concat(
              Stream.of(fit.idleModels()).filter(idle -> !idle.models().isEmpty()),
              fit.priorSensitivity().filter(PriorSensitivity::restsOnPrior).stream())
          .forEach(finding -> lines.add(TextTable.paragraph(finding.toString())));
    }
    if (fit.method() == Method.COMPLETE_POOLING || varies) {
      fit.notes().forEach(note -> lines.add(TextTable.paragraph(note)));
    }
    return String.join("\n", lines);
  }

  private String didItHelp() {
    String best = Collections.max(fit.models(), Comparator.comparing(m -> single(m).elpd()));
    TextTable table = new TextTable("held-out score", "elpd", "se", "this fit's gain", "se");
    boolean sampled = fit.method() == Method.HIERARCHICAL;
    String estimator = fit.groupColumn().isPresent() ? "leave-group-out" : "PSIS-LOO";
    table.row(
        "this fit (" + (sampled ? estimator : "10-fold") + ")",
        TextTable.number(fit.loo().elpd(), 1),
        TextTable.number(fit.loo().se(), 1));
    if (fit.method() != Method.COMPLETE_POOLING) {
      addRival(table, "complete pooling (10-fold)", fit.constantLoo());
    }
    if (sampled && varies) {
      addRival(table, "the same with no terms", fit.withoutTerms().loo());
    }
    addRival(table, "best single model: " + best, single(best));
    List<String> lines = new ArrayList<>(List.of("Did it help?", table.toString()));
    fit.groupColumn()
        .map(
            column ->
                "Each score is for a new " + column + ", and each se counts groups, not rows.")
        .ifPresent(note -> lines.add(TextTable.paragraph(note)));
    lines.add(TextTable.paragraph(fit.verdict().toString()));
    return String.join("\n", lines);
  }

  private void addRival(TextTable table, String name, Loo rival) {
    ElpdDifference gain = fit.loo().minus(rival);
    table.row(
        name,
        TextTable.number(rival.elpd(), 1),
        TextTable.number(rival.se(), 1),
        Double.isNaN(gain.difference()) ? "undefined" : TextTable.number(gain.difference(), 1),
        TextTable.number(gain.se(), 1));
  }

  /** At most so many models, the heaviest, in their own order. */
  private List<String> heaviest(int most) {
    List<String> kept =
        fit.models().stream()
            .sorted(Comparator.comparing(model -> -weights.getOrDefault(model, 0.0)))
            .limit(most)
            .toList();
    return fit.models().stream().filter(kept::contains).toList();
  }

  private Loo single(String model) {
    return Objects.requireNonNull(singles.get(model));
  }
}
