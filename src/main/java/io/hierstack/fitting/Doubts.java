package io.hierstack.fitting;

import io.hierstack.common.Warning;
import io.hierstack.draws.Draws;
import io.hierstack.encoding.Component;
import io.hierstack.encoding.Fields;
import io.hierstack.encoding.HilbertBasis;
import io.hierstack.encoding.TreeBasis;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Cells;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Warnings that only a fitted model can give. */
public final class Doubts {
  private Doubts() {}

  /** Checks each approximate process against the length scales that it found. */
  static List<String> aboutApproximations(WeightModel model, Draws draws) {
    List<String> warnings = new ArrayList<>();
    for (Component term : model.components()) {
      if (!(term.basis() instanceof HilbertBasis basis)) {
        continue;
      }
      DoubleSummaryStatistics medians =
          Arrays.stream(draws.variable(term.name("length_scale")))
              .mapToDouble(lengthScales -> Stats.quantile(lengthScales, 0.5))
              .summaryStatistics();
      if (medians.getMin() < basis.shortestLengthScale()) {
        warnings.add(
            Text.format(
                "The basis of %s is too coarse: it resolves length scales down to %.2f, and the"
                    + " fitted one is %.2f. Raise it to basis=%.0f or more.",
                term.term(),
                basis.shortestLengthScale(),
                medians.getMin(),
                Math.ceil(1.2 * basis.waves() * basis.shortestLengthScale() / medians.getMin())));
      }
      if (medians.getMax() > basis.margin()) {
        warnings.add(
            Text.format(
                "The length scale of %s, %.2f, is longer than its margin, which shrinks it near"
                    + " the ends of the data. Raise it to margin=%.0f.",
                term.term(), medians.getMax(), Math.ceil(2 * medians.getMax())));
      }
    }
    return warnings;
  }

  /**
   * The ways in which new rows are unlike the training rows.
   *
   * @param unseen the rows that have a new level
   */
  public static List<Warning> aboutNewRows(Fit fit, Table table, int[] unseen) {
    List<Warning> warnings = new ArrayList<>(fit.columnSummaries().warnings(table));
    List<String> messages = new ArrayList<>();
    for (Component term :
        unseen.length == 0 ? List.<Component>of() : fit.predictor().model().components()) {
      if (term.term() instanceof Cells cells) {
        messages.addAll(
            aboutNewLevels(
                table,
                String.join(":", cells.columns()),
                List.of(cells.labels(table)),
                term.cells().orElseThrow().levels(),
                fit.recipe().method.isSampled() ? "the weights of a new cell" : "no cell effect"));
      } else if (term.basis() instanceof TreeBasis trees) {
        trees
            .knownLevels()
            .forEach(
                (column, known) ->
                    messages.addAll(
                        aboutNewLevels(
                            table,
                            column,
                            Fields.of(table).labels(column).stream()
                                .filter(l -> !l.isEmpty())
                                .toList(),
                            known,
                            "the weights of a rare level")));
      }
    }
    messages.stream()
        .distinct()
        .forEach(message -> warnings.add(Warning.Kind.NEW_LEVELS.saying(message).inRows(unseen)));
    return warnings;
  }

  private static List<String> aboutNewLevels(
      Table table, String column, List<String> found, Collection<String> known, String effect) {
    Set<String> levels = new LinkedHashSet<>(found);
    known.forEach(levels::remove);
    if (levels.isEmpty()) {
      return List.of();
    }
    String message =
        Text.format(
            "%s has %s of %s that training did not: %s. Those rows get %s, and unseen = 1.",
            table.source(), Text.count(levels.size(), "level"), column, Text.list(levels), effect);
    levels.addAll(known);
    return Stream.concat(Stream.of(message), Levels.caseWarning(column, levels).stream()).toList();
  }
}
