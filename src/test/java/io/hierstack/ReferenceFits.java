package io.hierstack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.draws.Diagnostics;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Coding;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Every sampled answer of testdata/README.md, at default settings. Each engine runs them all. */
abstract class ReferenceFits {
  private static final String WELLS = "cells(edu:assoc) + relu(dist100, log_arsenic)";

  abstract Engine engine();

  @Test
  void wells() throws IOException {
    StackingFit fit = stacking("wells").by(WELLS).fit();
    assertWells(fit, "expected-test-weights.csv");
    // The wells models agree too closely in every row for a high k to matter.
    assertThat(fit.unreliableRows()).isEmpty();
    assertThat(fit.engine()).isEqualTo(engine());

    JsonNode expected = Json.read(Files.readString(Path.of("testdata/wells/expected.json")));
    Table test = read("wells/test.csv");
    assertThat(fit.loo().elpd())
        .isCloseTo(expected.get("hierarchical_elpd_loo").asDouble(), within(0.5));
    assertThat(Stats.sum(fit.meanWeights(test).stackedLpd(LogDensities.of(test))))
        .isCloseTo(expected.get("hierarchical_test_elpd").asDouble(), within(0.5));
    fit.modelLoo()
        .forEach(
            (model, loo) ->
                assertThat(loo.elpd())
                    .isCloseTo(expected.get("model_elpd").get(model).asDouble(), within(1e-4)));
  }

  @Test
  void wellsUnderSymmetricCoding() {
    StackingFit fit = stacking("wells").by(WELLS).coding(Coding.SYMMETRIC).fit();
    assertWells(fit, "expected-test-weights-symmetric.csv");
  }

  @Test
  void correlatedCells() {
    StackingFit fit =
        stacking("correlated").by("cells(region, corr=\"testdata/correlated/omega.csv\")").fit();
    assertWeights(fit, "correlated/expected-correlated.csv", 0.02);
    assertThat(fit.meanWeights(read("correlated/expected-correlated.csv")).unseenRows()).isEmpty();
  }

  @Test
  void independentCells() {
    StackingFit fit = stacking("correlated").by("cells(region)").fit();
    assertWeights(fit, "correlated/expected-independent.csv", 0.02);
    assertThat(fit.meanWeights(read("correlated/expected-independent.csv")).unseenRows())
        .containsExactly(4, 11);
  }

  @Test
  void recency() {
    StackingFit fit = stacking("correlated").by("cells(region)").recency("day", 0.1).fit();
    assertWeights(fit, "correlated/expected-recency.csv", 0.02);
  }

  @Test
  @Tag("slow")
  void exactGaussianProcess() {
    StackingFit fit = stacking("gp").by("gp(x)").fit();
    assertThat(fit.draws().columnsOf("coef_1")).hasSize(60);
    assertWeights(fit, "gp/expected-grid.csv", 0.03);
  }

  @Test
  void approximateGaussianProcess() {
    assertWeights(stacking("gp").by("gp(x, basis=hilbert)").fit(), "gp/expected-grid.csv", 0.05);
  }

  private Stacking stacking(String folder) {
    return Stacking.of(read(folder + "/train.csv")).engine(engine());
  }

  private static void assertWells(StackingFit fit, String expected) {
    DoubleSummaryStatistics errors = errors(fit, read("wells/test.csv"), read("wells/" + expected));
    assertThat(errors.getAverage()).isLessThan(0.01);
    assertThat(errors.getMax()).isLessThan(0.05);
    Diagnostics diagnostics = fit.diagnostics().orElseThrow();
    assertThat(diagnostics.maxRhat()).isLessThan(1.01);
    assertThat(diagnostics.divergences()).isZero();
  }

  private static void assertWeights(StackingFit fit, String file, double tolerance) {
    assertThat(errors(fit, read(file), read(file)).getMax()).isLessThan(tolerance);
  }

  private static DoubleSummaryStatistics errors(StackingFit fit, Table inputs, Table expected) {
    Weights weights = fit.meanWeights(inputs);
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (String model : fit.models()) {
      double[] wanted = expected.column("w_" + model).numbers();
      double[] found = weights.mean(model);
      for (int row = 0; row < wanted.length; row++) {
        errors.accept(Math.abs(found[row] - wanted[row]));
      }
    }
    return errors;
  }

  private static Table read(String file) {
    return Table.read(Path.of("testdata", file));
  }
}
