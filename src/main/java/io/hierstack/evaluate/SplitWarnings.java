package io.hierstack.evaluate;

import io.hierstack.Method;
import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers the warnings of one entry's many fits into a few lines. */
final class SplitWarnings {
  private SplitWarnings() {}

  static List<Warning> gather(Entry entry, List<SplitResult> trials) {
    if (entry.method() == Method.POINTWISE_SELECTION) {
      // Its fits are those of its formula, which has reported them.
      return List.of();
    }
    List<Warning> lines = new ArrayList<>(aboutSampler(entry, trials));
    Map<String, List<Warning>> byKind = new LinkedHashMap<>();
    for (SplitResult trial : trials) {
      for (Warning warning : trial.warnings) {
        // Warnings that differ only in their figures are one.
        String kind = warning.message().replaceAll("\\d+\\.\\d+|=\\d+", "#");
        byKind.computeIfAbsent(kind, k -> new ArrayList<>()).add(warning);
      }
    }
    for (List<Warning> same : byKind.values()) {
      Warning first = same.get(0);
      lines.add(
          Warning.of(first.code(), prefix(entry, same.size(), trials) + first.message())
              .forModels(first.models()));
    }
    int unseen = trials.stream().mapToInt(trial -> trial.unseenRows).sum();
    if (unseen > 0 && entry.kind() == Score.Kind.FORMULA) {
      lines.add(
          Warning.Kind.NEW_LEVELS.saying(
              Text.format(
                  "%s: %s had a level that training lacked, and got the weights of a new cell.",
                  entry.name(), Text.count(unseen, "scored row"))));
    }
    return lines;
  }

  private static List<Warning> aboutSampler(Entry entry, List<SplitResult> trials) {
    List<SplitResult> troubled = trials.stream().filter(t -> !t.samplerWarnings.isEmpty()).toList();
    if (troubled.isEmpty()) {
      return List.of();
    }
    List<Warning> worst =
        Collections.max(
                troubled,
                Comparator.<SplitResult>comparingInt(trial -> trial.samplerWarnings.size())
                    .thenComparingDouble(trial -> trial.rhat))
            .samplerWarnings;
    return List.of(
        Warning.of(
            worst.get(0).code(),
            prefix(entry, troubled.size(), trials)
                + (troubled.size() > 1 ? "The sampler had trouble. In the worst: " : "")
                + String.join(" ", Warning.messages(worst))));
  }

  private static String prefix(Entry entry, int affected, List<SplitResult> trials) {
    return trials.size() == 1
        ? entry.name() + ": "
        : Text.format("%s, in %d of %d fits: ", entry.name(), affected, trials.size());
  }
}
