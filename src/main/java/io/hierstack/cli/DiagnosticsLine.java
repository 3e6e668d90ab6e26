package io.hierstack.cli;

import io.hierstack.draws.Diagnostics;
import io.hierstack.internal.strings.Text;

/** The sentence in which a command sums up a sampler's health. */
final class DiagnosticsLine {
  private DiagnosticsLine() {}

  static String of(String engine, Diagnostics diagnostics) {
    return Text.format(
        "Sampler (%s): largest R-hat %s, smallest ESS %s bulk and %s tail, %s.",
        engine,
        TextTable.number(diagnostics.maxRhat(), 3),
        TextTable.number(diagnostics.minEssBulk(), 0),
        TextTable.number(diagnostics.minEssTail(), 0),
        Text.count(diagnostics.divergences(), "divergence"));
  }
}
