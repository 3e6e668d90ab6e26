package io.hierstack.blending;

import io.hierstack.common.Warning;
import io.hierstack.encoding.Component;
import io.hierstack.encoding.Fields;
import io.hierstack.encoding.TreeBasis;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Cells;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Warns of new rows that are unlike the training rows. */
public final class NewRows {
  private NewRows() {}

  /**
   * The ways in which new rows are unlike the training rows.
   *
   * @param unseen the rows that have a new level
   */
  public static List<Warning> warnings(CompiledFit fit, Table table, int[] unseen) {
    List<Warning> warnings = new ArrayList<>(fit.summaries().get().warnings(table));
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
                fit.predictor().draws().size() > 1
                    ? "the weights of a new cell"
                    : "no cell effect"));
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
