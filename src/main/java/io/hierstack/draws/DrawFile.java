package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.StanComments.Method;
import io.hierstack.internal.strings.Text;
import java.util.List;

/**
 * What one file holds.
 *
 * @param model the name of the Stan program; empty if the file does not say
 */
record DrawFile(
    String name, String model, Method method, Elements elements, List<StoredChain> chains) {
  /**
   * Drops the rows that are marked as warm-up, and sorts the rest into chains.
   *
   * @param unit what {@link DrawRow#line} counts
   */
  static DrawFile of(String name, String unit, Elements elements, List<DrawRow> rows) {
    List<DrawRow> kept = rows.stream().filter(row -> !row.warmup()).toList();
    if (kept.isEmpty()) {
      throw noDraws(name);
    }
    List<StoredChain> chains = StoredChain.split(name, unit, kept);
    Elements found = elements;
    if (kept.size() < rows.size()) {
      found =
          found.with(
              Warning.Kind.WARMUP_DROPPED,
              Text.format(
                  "Dropped %s that %s marks as warm-up; %,d are left.",
                  Text.count(rows.size() - kept.size(), "draw"), name, kept.size()));
    }
    if (chains.get(0).startsWithWarmup()) {
      found =
          found.with(
              Warning.Kind.WARMUP_KEPT,
              Text.format(
                  "%s seems to start with warm-up (its step size changes), but has no comments to"
                      + " say how much. Give the file as Stan wrote it, or delete those rows.",
                  name));
    }
    return new DrawFile(name, "", Method.SAMPLE, found, chains);
  }

  static InputException noDraws(String name) {
    return new InputException(
        name + " has no draws. If Stan wrote it, the run failed early: see Stan's messages.");
  }

  DrawFile with(List<Warning> warnings) {
    return new DrawFile(name, model, method, elements.with(warnings), chains);
  }

  DrawFile madeBy(String program, Method algorithm) {
    return new DrawFile(name, program, algorithm, elements, chains);
  }
}
