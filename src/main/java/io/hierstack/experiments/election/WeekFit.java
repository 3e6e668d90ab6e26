package io.hierstack.experiments.election;

import static io.hierstack.model.Terms.cells;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.Weights;
import io.hierstack.experiments.SamplerHealth;
import io.hierstack.experiments.Step;
import io.hierstack.model.Cells;
import io.hierstack.model.Correlation;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Every method's weights for every state in one week. */
record WeekFit(Week week, Step step) {
  private static final int MODELS = PollModel.values().length;
  private static final String DIAGNOSTICS = "_diagnostics";

  /** Fits every method to the training rows of {@code stacking}. */
  static Step compute(Stacking stacking, States states) {
    Table everyState =
        Table.builder().add(HeldOutDensities.STATE, states.names().toArray(String[]::new)).build();
    Step step = new Step();
    for (PollMethod method : PollMethod.values()) {
      StackingFit fit = recipe(method, stacking, states).fit();
      Weights weights = fit.meanWeights(everyState);
      step.put(
          method.key(),
          IntStream.range(0, states.count())
              .mapToObj(weights::row)
              .flatMapToDouble(Arrays::stream)
              .toArray());
      if (fit.method() == Method.HIERARCHICAL) {
        step.put(method.key() + DIAGNOSTICS, SamplerHealth.record(fit));
      }
    }
    return step;
  }

  /** One weight for each model. */
  double[] weights(PollMethod method, int state) {
    double[] all = step.array(method.key());
    return Arrays.copyOfRange(all, state * MODELS, (state + 1) * MODELS);
  }

  /** A sampled method's {@link SamplerHealth#record}. */
  double[] diagnostics(PollMethod method) {
    return step.array(method.key() + DIAGNOSTICS);
  }

  private static Stacking recipe(PollMethod method, Stacking stacking, States states) {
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
