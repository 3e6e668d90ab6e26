package io.hierstack.fitting;

import io.hierstack.blending.ColumnSummaries;
import io.hierstack.common.Warning;
import io.hierstack.draws.Draws;
import io.hierstack.encoding.Component;
import io.hierstack.encoding.HilbertBasis;
import io.hierstack.encoding.Problem;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.io.Resources;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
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
    warnings.addAll(aboutApproximations(problem.model(), estimate.draws()));
    Instant now = Instant.now();
    return new Origin(
        problem.densities().columns(),
        Scoring.recordedIn(table),
        List.copyOf(warnings),
        Optional.empty(),
        new Lazy<>(() -> provenance(table, estimate, now)),
        Optional.empty());
  }

  Origin warnedOf(List<Warning> earlier) {
    List<Warning> all = new ArrayList<>(earlier);
    all.removeIf(warning -> Warning.messages(warnings).contains(warning.message()));
    all.addAll(warnings);
    return new Origin(
        densityColumns, scoring, List.copyOf(all), scoreWarnings, provenance, columnSummaries);
  }

  private static Map<String, String> provenance(Table training, Learned estimate, Instant created) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("data", training.source());
    facts.put("data_sha256", training.sha256());
    facts.put("created", created.truncatedTo(ChronoUnit.SECONDS).toString());
    facts.put("hierstack", Resources.version());
    estimate.cmdStanVersion().ifPresent(version -> facts.put("cmdstan", version));
    facts.put("java", System.getProperty("java.vm.name") + " " + Runtime.version());
    facts.put("os", System.getProperty("os.name") + " " + System.getProperty("os.version"));
    facts.put("cpu", System.getProperty("os.arch"));
    return Collections.unmodifiableMap(facts);
  }

  /** Checks each approximate process against the length scales that it found. */
  private static List<Warning> aboutApproximations(WeightModel model, Draws draws) {
    List<Warning> warnings = new ArrayList<>();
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
            Warning.Kind.GP_APPROXIMATION.saying(
                "The basis of %s is too coarse: it resolves length scales down to %.2f, and the"
                    + " fitted one is %.2f. Raise it to basis=%.0f or more.",
                term.term(),
                basis.shortestLengthScale(),
                medians.getMin(),
                Math.ceil(1.2 * basis.waves() * basis.shortestLengthScale() / medians.getMin())));
      }
      if (medians.getMax() > basis.margin()) {
        warnings.add(
            Warning.Kind.GP_APPROXIMATION.saying(
                "The length scale of %s, %.2f, is longer than its margin, which shrinks it near"
                    + " the ends of the data. Raise it to margin=%.0f.",
                term.term(), medians.getMax(), Math.ceil(2 * medians.getMax())));
      }
    }
    return warnings;
  }
}
