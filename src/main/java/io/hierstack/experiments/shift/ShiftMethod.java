package io.hierstack.experiments.shift;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.report.page.Style;
import io.hierstack.table.Table;
import java.util.Arrays;

/** Constant and varying weights, each with and without density ratios on the training rows. */
enum ShiftMethod {
  VARYING("varying", Method.HIERARCHICAL, false),
  CONSTANT("constant", Method.COMPLETE_POOLING, false),
  VARYING_WITH_RATIOS("varying, with density ratios", Method.HIERARCHICAL, true),
  CONSTANT_WITH_RATIOS("constant, with density ratios", Method.COMPLETE_POOLING, true);

  static final String FORMULA = "relu(x)";

  private static final String RATIO = "ratio";

  final String label;
  final Method method;
  final boolean reweights;

  ShiftMethod(String label, Method method, boolean reweights) {
    this.label = label;
    this.method = method;
    this.reweights = reweights;
  }

  /** Learns weights for a population from the training rows of {@code stacking}. */
  StackingFit fit(Stacking stacking, Population target) {
    Stacking plain = stacking.by(FORMULA).method(method);
    if (!reweights) {
      return plain.fit();
    }
    Table rows = stacking.table();
    double[] ratios =
        Arrays.stream(rows.column(Population.X).numbers()).map(target::densityRatio).toArray();
    return plain.on(rows.with(RATIO, ratios)).rowWeights(RATIO).fit();
  }

  /** The loss after endless training rows, and with a formula that can match the truth. */
  double limitingLoss(Population target) {
    double constant = (reweights ? target : Population.TRAINING).bestConstant();
    return method.usesFormula() ? 0 : target.loss(Population.constant(constant));
  }

  Style style() {
    return Style.series(Arrays.asList(values()).indexOf(this), label);
  }
}
