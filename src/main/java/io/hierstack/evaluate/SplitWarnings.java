package io.hierstack.evaluate;

import io.hierstack.StackingFit;
import io.hierstack.common.Warning;
import io.hierstack.draws.Diagnostics;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;

/** Gathers the warnings of one method's many fits into a few lines. Several threads may add. */
final class SplitWarnings {
  private record Doubts(
      double rhat, List<Warning> ofSampler, List<Warning> others, int unseenRows) {}

  private final Map<Integer, Doubts> bySplit = new ConcurrentSkipListMap<>();

  void add(int split, PreparedSplit.Fitted fitted, int unseenRows) {
    StackingFit fit = fitted.fit();
    List<Warning> others = new ArrayList<>(fit.fittingWarnings());
    others.removeAll(fit.trainingDensities().typedWarnings());
    others.removeAll(fit.diagnostics().map(Diagnostics::typedWarnings).orElse(List.of()));
    bySplit.put(split, new Doubts(fit.densityRhat(), fitted.samplerWarnings(), others, unseenRows));
  }

  double worstRhat() {
    return bySplit.values().stream().mapToDouble(Doubts::rhat).max().orElse(1);
  }

  List<Warning> gather(String name, Score.Kind kind) {
    List<Warning> lines = new ArrayList<>(aboutSampler(name));
    Map<String, List<Warning>> alike = new LinkedHashMap<>();
    bySplit.values().stream()
        .flatMap(doubts -> doubts.others.stream())
        // The comparison names the repeats of the whole table, and not those of each fold.
        .filter(warning -> bySplit.size() == 1 || warning.kind() != Warning.Kind.REPEATED_ROWS)
        .forEach(
            warning ->
                alike
                    .computeIfAbsent(withoutFigures(warning), key -> new ArrayList<>())
                    .add(warning));
    for (List<Warning> same : alike.values()) {
      // Its rows are counted within one fold, and would mislead.
      lines.add(same.get(0).inRows().reworded(prefix(name, same.size()) + same.get(0).message()));
    }
    int unseen = bySplit.values().stream().mapToInt(Doubts::unseenRows).sum();
    if (unseen > 0 && kind == Score.Kind.FORMULA) {
      lines.add(
          Warning.Kind.NEW_LEVELS.saying(
              "%s: %s had a level that training lacked, and got the weights of a new cell.",
              name, Text.count(unseen, "scored row")));
    }
    return lines;
  }

  private static String withoutFigures(Warning warning) {
    return warning.message().replaceAll("\\d+\\.\\d+|=\\d+", "#");
  }

  private List<Warning> aboutSampler(String name) {
    List<Doubts> troubled = bySplit.values().stream().filter(d -> !d.ofSampler.isEmpty()).toList();
    String opening =
        prefix(name, troubled.size())
            + (troubled.size() > 1 ? "The sampler had trouble. In the worst: " : "");
    return troubled.stream()
        .max(
            Comparator.<Doubts>comparingInt(d -> d.ofSampler.size())
                .thenComparingDouble(Doubts::rhat))
        .map(worst -> worst.ofSampler.stream().map(w -> w.reworded(opening + w.message())).toList())
        .orElse(List.of());
  }

  private String prefix(String name, int affected) {
    return bySplit.size() == 1
        ? name + ": "
        : Text.format("%s, in %d of %d fits: ", name, affected, bySplit.size());
  }
}
