package io.hierstack.fitting;

import io.hierstack.blending.ColumnSummaries;
import io.hierstack.common.Warning;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What a fit knows beside its choices and its draws.
 *
 * @param scoring how the log densities were made from predictions, if the table said
 * @param warnings about the data and the model
 * @param scoreWarnings about the held-out score, if they were saved
 * @param columnSummaries of the training rows, if they were saved
 */
public record Origin(
    List<String> densityColumns,
    Optional<Scoring> scoring,
    List<Warning> warnings,
    Optional<List<Warning>> scoreWarnings,
    Supplier<Map<String, String>> provenance,
    Optional<ColumnSummaries> columnSummaries) {

  static Origin of(Table table, Problem problem, Learned estimate) {
    List<Warning> warnings = new ArrayList<>(problem.densities().typedWarnings());
    problem.model().warnings().forEach(text -> warnings.add(Warning.Kind.FORMULA.saying(text)));
    warnings.addAll(estimate.warnings());
    Doubts.aboutApproximations(problem.model(), estimate.draws())
        .forEach(text -> warnings.add(Warning.Kind.GP_APPROXIMATION.saying(text)));
    Instant now = Instant.now();
    return new Origin(
        problem.densities().columns(),
        Scoring.recordedIn(table),
        List.copyOf(warnings),
        Optional.empty(),
        new Lazy<>(() -> Provenance.of(table, estimate, now)),
        Optional.empty());
  }

  Origin warnedOf(List<Warning> earlier) {
    List<Warning> all = new ArrayList<>(earlier);
    all.removeIf(warning -> Warning.messages(warnings).contains(warning.message()));
    all.addAll(warnings);
    return new Origin(
        densityColumns, scoring, List.copyOf(all), scoreWarnings, provenance, columnSummaries);
  }
}
