package io.hierstack.experiments.election;

import static io.hierstack.model.Terms.cells;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.Weights;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.experiments.SamplerHealth;
import io.hierstack.model.Cells;
import io.hierstack.model.Correlation;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Every method's weights for every state in one week, held as the arrays of a checkpoint. */
record WeekFit(Week week, Map<String, double[]> arrays) {
  private static final int MODELS = Candidate.values().length;
  private static final String DIAGNOSTICS = "_diagnostics";

  /** Fits every method to the training rows of {@code stacking}. */
  static Map<String, double[]> compute(Stacking stacking, SamplerSettings sampler, States states) {
    Table everyState =
        Table.builder().add(HeldOutDensities.STATE, states.names().toArray(String[]::new)).build();
    Map<String, double[]> arrays = new LinkedHashMap<>();
    for (Weighting method : Weighting.values()) {
      StackingFit fit = recipe(method, stacking.sampler(sampler), states).fit();
      Weights weights = fit.meanWeights(everyState);
      arrays.put(
          method.key(),
          IntStream.range(0, states.count())
              .mapToObj(weights::row)
              .flatMapToDouble(Arrays::stream)
              .toArray());
      fit.diagnostics()
          .map(found -> SamplerHealth.record(found, sampler))
          .ifPresent(health -> arrays.put(method.key() + DIAGNOSTICS, health));
    }
    return arrays;
  }

  /** One weight for each model. */
  double[] weights(Weighting method, int state) {
    double[] all = Objects.requireNonNull(arrays.get(method.key()));
    return Arrays.copyOfRange(all, state * MODELS, (state + 1) * MODELS);
  }

  /** A sampled method's {@link SamplerHealth#record}. */
  double[] diagnostics(Weighting method) {
    return Objects.requireNonNull(arrays.get(method.key() + DIAGNOSTICS));
  }

  private static Stacking recipe(Weighting method, Stacking stacking, States states) {
    Cells byState = cells(HeldOutDensities.STATE);
    return switch (method) {
      case HIERARCHICAL -> stacking.by(byState);
      case HIERARCHICAL_OMEGA ->
          stacking.by(byState.corr(Correlation.of(states.names(), states.omega().get2DData())));
      case COMPLETE_POOLING -> stacking.method(Method.COMPLETE_POOLING);
      case NO_POOLING -> stacking.by(byState).method(Method.NO_POOLING);
      case SELECTION -> stacking.method(Method.SELECTION);
    };
  }
}
