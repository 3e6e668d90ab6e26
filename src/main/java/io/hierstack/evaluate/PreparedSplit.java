package io.hierstack.evaluate;

import io.hierstack.Blended;
import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.Weights;
import io.hierstack.blending.SplitTables;
import io.hierstack.common.Warning;
import io.hierstack.draws.Diagnostics;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.folds.Split;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.predictive.Predictions;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** One split: it fits each method on the training rows, and records what that gives the others. */
final class PreparedSplit {
  private static final double HIGHEST_RHAT = 1.05;
  private static final double LEAST_ESS = 80;

  /** These warnings use the strict limits that intervals need; mean weights need less. */
  private static final Set<Warning.Kind> MIXING =
      Set.of(Warning.Kind.HIGH_RHAT, Warning.Kind.LOW_ESS);

  /** A fit, and what is wrong with its sampling. */
  record Fitted(StackingFit fit, List<Warning> samplerWarnings) {}

  private record Choice(Method method, Formula formula) {}

  private final Stacking training;
  private final int number;
  private final boolean oneOfMany;
  private final Map<Choice, Fitted> fits = new HashMap<>();
  private final int[] scored;
  private final Table rows;
  private final LogDensities densities;

  /** The scored rows' predictions, with any spreads learned from the training rows alone. */
  final Optional<Predictions> predictions;

  PreparedSplit(Stacking all, HeldOut heldOut, List<Split> splits, int number) {
    this.number = number;
    oneOfMany = splits.size() > 1;
    List<String> models = all.densities().models();
    scored = splits.get(number).scoredRows(heldOut.table.rowCount());
    Table past = all.table().rows(splits.get(number).trainingRows(all.table().rowCount()));
    SplitTables tables = SplitTables.of(past, heldOut.table.rows(scored), models);
    training = all.on(tables.training());
    rows = tables.scored();
    densities = all.on(rows).densities();
    predictions =
        Predictions.recordedIn(rows, models)
            .or(
                () ->
                    heldOut
                        .predictions
                        .filter(given -> !tables.rescored())
                        .map(given -> given.rows(scored)));
  }

  /** Fits a method. If it is ranked, its final forecasts are kept too. */
  Results score(Entry entry, boolean ranked, Results results) {
    boolean selects = entry.method() == Method.POINTWISE_SELECTION;
    Fitted fitted =
        fits.computeIfAbsent(
            new Choice(selects ? Method.HIERARCHICAL : entry.method(), entry.formula()), this::fit);
    StackingFit fit = fitted.fit;
    Weights mean = fit.meanWeights(rows);
    Weights weights = selects ? mean.pointwiseSelection() : mean;
    record(weights::row, weights.stackedLpd(densities), results);
    // Selection uses its formula's fit, which reports its own doubts.
    if (!selects) {
      results.doubts.add(number, fitted, weights.unseenRows().length);
    }
    if (results.withoutTerms.length > 0) {
      place(fit.withoutTerms().meanWeights(rows).stackedLpd(densities), results.withoutTerms);
    }
    if (ranked && predictions.isPresent()) {
      Blended blended = fit.blend(predictions.get());
      IntStream.range(0, scored.length)
          .forEach(i -> results.blends.set(scored[i], () -> blended.get(i)));
      if (fit.isCalibrated()) {
        results.calibrated = true;
      }
    }
    return results;
  }

  /** One model alone. Where it is missing, the equal mixture of the others stands in for it. */
  void score(int model, Results results) {
    double[] lpd = new double[scored.length];
    Arrays.setAll(lpd, row -> densities.get(row, model));
    record(row -> alone(model, row), lpd, results);
  }

  /**
   * Only mean weights are scored, and those need few draws. So where there are many splits and the
   * user left the chains alone, they run briefly, and in full only if they mix badly.
   */
  private Fitted fit(Choice choice) {
    Stacking stacking = training.method(choice.method).by(choice.formula);
    SamplerSettings asked = stacking.sampler();
    SamplerSettings usual = SamplerSettings.defaults();
    if (oneOfMany && asked.chains() == usual.chains() && asked.draws() == usual.draws()) {
      StackingFit brief = stacking.sampler(asked.brief()).fit();
      if (brief.diagnostics().stream()
          .allMatch(d -> d.maxRhat() <= HIGHEST_RHAT && d.minEssBulk() >= LEAST_ESS)) {
        return new Fitted(
            brief, warnings(brief).stream().filter(w -> !MIXING.contains(w.kind())).toList());
      }
    }
    StackingFit full = stacking.fit();
    return new Fitted(full, warnings(full));
  }

  private static List<Warning> warnings(StackingFit fit) {
    return fit.diagnostics().map(Diagnostics::typedWarnings).orElse(List.of());
  }

  private void record(IntFunction<double[]> weights, double[] lpd, Results results) {
    place(lpd, results.lpd);
    double[] last = new double[0];
    for (int i = 0; i < scored.length; i++) {
      double[] next = weights.apply(i);
      last = Arrays.equals(next, last) ? last : next;
      results.weights[scored[i]] = last;
    }
  }

  private void place(double[] values, double[] byRow) {
    IntStream.range(0, scored.length).forEach(i -> byRow[scored[i]] = values[i]);
  }

  private double[] alone(int model, int row) {
    double[] used = new double[densities.models().size()];
    boolean present = densities.isPresent(row, model);
    Arrays.setAll(used, k -> (present ? k == model : densities.isPresent(row, k)) ? 1 : 0);
    double count = Stats.sum(used);
    Arrays.setAll(used, k -> used[k] / count);
    return used;
  }
}
