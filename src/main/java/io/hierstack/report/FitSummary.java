package io.hierstack.report;

import static io.hierstack.internal.strings.TextTable.paragraph;

import io.hierstack.Method;
import io.hierstack.StackingFit;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.strings.TextTable;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.model.Cells;
import io.hierstack.model.Term;
import io.hierstack.verdict.PriorSensitivity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A fit on one screen of text. Someone who gave predictions sees their own losses first, and the
 * Bayesian checks only if they fail.
 */
final class FitSummary {
  private static final int MOST_MODELS = 25;
  private static final int MOST_COLUMNS = 8;
  private static final int MOST_CELLS = 12;
  private static final int LONGEST_FORMULA = 80;

  private final FitView view;
  private final StackingFit fit;
  private final Optional<Leaderboard> board;
  private final List<String> lines = new ArrayList<>();

  FitSummary(FitView view) {
    this.view = view;
    fit = view.fit;
    board = fit.leaderboard();
  }

  String text() {
    lines.add(view.heading() + ".");
    board.ifPresent(this::addLeaderboard);
    if (board.isEmpty()) {
      lines.add("\nWhich model?\n" + view.weightTable(MOST_MODELS));
      addIf(fit.models().size() > MOST_MODELS, "Only the heaviest models are shown.");
    }
    if (board.isPresent() || view.varies()) {
      addWhere();
    }
    if (!fit.isPriorOnly()) {
      addNotes();
    }
    if (board.isPresent()) {
      addIf(view.varies(), "Did varying the weights help? " + fit.verdict());
    } else if (!fit.isPriorOnly()) {
      lines.add("\nDid it help?\n" + FitScores.table(view));
      lines.add(paragraph(FitScores.explanation(view)));
      lines.add(paragraph(fit.verdict().toString()));
    }
    fit.diagnostics()
        .filter(sampler -> board.isEmpty() || !sampler.warnings().isEmpty())
        .ifPresent(sampler -> lines.add("\nSampler (" + fit.engine() + "): " + sampler.inBrief()));
    return String.join("\n", lines);
  }

  private void addLeaderboard(Leaderboard losses) {
    lines.add("\nHow good is it on held-out rows?\n" + losses);
    lines.add(paragraph(fit.blendVerdict().orElseThrow().toString()));
  }

  /** The mean weights of the heaviest models, in groups of the training rows. */
  private void addWhere() {
    int[] models = Picks.largest(view.averageWeights, MOST_COLUMNS);
    TextTable table = new TextTable("mean weight in", "rows");
    table.add(Picks.at(fit.models(), models).stream().map(model -> model + " ").toList());
    if (board.isPresent()) {
      addRow(table, "all rows", Picks.evenly(view.table.rowCount(), Integer.MAX_VALUE), models);
    }
    List<String> notes = new ArrayList<>();
    List<String> unshown = new ArrayList<>();
    for (Map.Entry<String, Supplier<RowBins>> input : inputs().entrySet()) {
      if (table.lines().size() > (board.isPresent() ? 6 : 14)) {
        unshown.add(input.getKey());
        continue;
      }
      RowBins groups = input.getValue().get();
      int most = board.isPresent() || view.hasTrees() ? MOST_CELLS / 2 : MOST_CELLS;
      for (int g : Picks.largest(groups.sizes(), most)) {
        addRow(table, input.getKey() + " = " + groups.name(g), groups.rows(g), models);
      }
      if (groups.count() > most) {
        notes.add(
            Text.format(
                "The %d largest of %,d cells of %s.", most, groups.count(), input.getKey()));
      }
    }
    lines.add(board.isPresent() ? "\nWhich model, and where?" : "\nWhere?");
    if (table.lines().size() > 1) {
      lines.add(table.toString());
      boolean all = models.length == fit.models().size();
      notes.add(
          0, all ? "* marks the heaviest." : "* marks the heaviest; lighter models are left out.");
    }
    if (view.hasTrees()) {
      notes.addAll(new ImportanceFigures(view).findings());
    } else if (view.varies()) {
      String formula = fit.formula().toString();
      notes.add(
          formula.length() > LONGEST_FORMULA
              ? "The report has the formula."
              : "The formula is " + formula + ".");
      if (!unshown.isEmpty()) {
        notes.add("The report also shows " + Text.list(unshown) + ".");
      }
    }
    lines.add(paragraph(String.join(" ", notes)));
  }

  /** How each input divides the rows: into its cells or its thirds. */
  private Map<String, Supplier<RowBins>> inputs() {
    Map<String, Supplier<RowBins>> inputs = new LinkedHashMap<>();
    for (Term term : view.varies() ? fit.formula().terms() : List.<Term>of()) {
      List<String> columns =
          switch (term.kind()) {
            case CELLS -> {
              inputs.put(
                  String.join(":", term.columns()),
                  () -> RowBins.ofLevels(((Cells) term).labels(view.table)));
              yield List.of();
            }
            case FEATURES, GP -> term.columns();
            case TREES -> new ImportanceFigures(view).topColumns();
            case INTERCEPT, OWN, AUTO -> List.of();
          };
      columns.forEach(name -> inputs.putIfAbsent(name, () -> RowBins.of(view.table, name, 3)));
    }
    return inputs;
  }

  private void addRow(TextTable table, String label, int[] rows, int[] models) {
    double[] shares = view.shares(rows);
    double[] means =
        Arrays.stream(models)
            .mapToDouble(k -> Vectors.dot(shares, Stats.pick(view.weights[k], rows)))
            .toArray();
    table.row(label, Text.whole(rows.length));
    for (int m = 0; m < means.length; m++) {
      table.add(List.of(Text.fixed(means[m], 2) + (m == Stats.argMax(means) ? "*" : " ")));
    }
  }

  /**
   * Idle models and twins are judged by log density, so beside a leaderboard they would mislead.
   */
  private void addNotes() {
    if (board.isEmpty()) {
      addIf(!fit.idleModels().models().isEmpty(), fit.idleModels().toString());
      fit.notes()
          .forEach(note -> addIf(fit.method() == Method.COMPLETE_POOLING || view.varies(), note));
    }
    fit.priorSensitivity()
        .filter(PriorSensitivity::restsOnPrior)
        .ifPresent(prior -> lines.add(paragraph(prior.toString())));
  }

  private void addIf(boolean wanted, String prose) {
    if (wanted) {
      lines.add(paragraph(prose));
    }
  }
}
