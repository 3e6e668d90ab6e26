package io.hierstack.calibration;

import io.hierstack.folds.Folds;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.trees.CrossFit;
import io.hierstack.trees.Growth;
import io.hierstack.trees.Objective;
import io.hierstack.trees.Predictors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** What one step learned: the coefficients of its linear terms, or its trees and their slope. */
record Correction(Adjustment step, double[] coefficients, CrossFit trees) {
  /** Leaves hold small whole numbers. Their outputs are divided by this, for finer steps. */
  private static final double FINENESS = 4;

  /**
   * The relative penalty of the first term: an intercept, or the trees, which are small already.
   */
  private static final double FREE = 0.03;

  /** Raises the trees' slope for new rows, whose average over the folds is less noisy. */
  private static final double TRUST_IN_AVERAGE = 1.5;

  /** Each round must gain this much, or trees would learn artefacts of cross-validation. */
  private static final double COST_OF_ROUND = 0.1;

  private static final int PATIENCE = 15;

  /**
   * Learns a step, and moves each draft by what was learned without its fold.
   *
   * @param scored the same rows under held-out weights, which are moved but never learned from
   * @return empty, with no row moved, unless held-out rows support the step
   */
  static Optional<Correction> learn(
      Form form,
      Adjustment step,
      List<Draft> drafts,
      Predictors x,
      Objective objective,
      Folds folds,
      List<Draft> scored) {
    CrossFit trees = CrossFit.NONE;
    double[][] terms;
    if (step.isLinear()) {
      terms =
          Parallel.map(drafts.size(), row -> form.terms(step, drafts.get(row)))
              .toArray(double[][]::new);
    } else {
      trees = CrossFit.learn(x, rows -> finer(objective), folds, growth(form, step, x));
      terms = termsOf(trees, trees.outOfFold(x, folds));
    }
    double[] penalties = new double[terms[0].length / form.outputs()];
    Arrays.setAll(penalties, term -> term == 0 ? FREE : 1);
    Ridge.Result ridge = new Ridge(terms, penalties, objective, folds).learn();
    double[] slopes = ridge.coefficients();
    // Useless trees correlate negatively with held-out outcomes, so refuse a negative slope.
    if (step.isLinear() ? Arrays.stream(slopes).allMatch(slope -> slope == 0) : slopes[0] <= 0) {
      return Optional.empty();
    }
    double[] outputs = new double[form.outputs()];
    for (int row = 0; row < drafts.size(); row++) {
      Ridge.predict(terms[row], ridge.heldOut()[row], outputs);
      form.move(step, drafts.get(row), outputs);
      if (step.isLinear()) {
        Ridge.predict(form.terms(step, scored.get(row)), ridge.heldOut()[row], outputs);
      }
      form.move(step, scored.get(row), outputs);
    }
    if (!step.isLinear()) {
      slopes[0] = Math.max(slopes[0], Math.min(1, TRUST_IN_AVERAGE * slopes[0]));
    }
    return Optional.of(new Correction(step, slopes, trees));
  }

  static Correction fromJson(JsonValue json) {
    Adjustment step =
        Adjustment.valueOf(json.string("step").toUpperCase(Locale.ROOT).replace('-', '_'));
    return new Correction(
        step, json.numbers("coefficients"), CrossFit.decode(json.string("trees")));
  }

  Map<String, Object> toJson() {
    return JsonValue.object(
        "step",
        Text.label(step),
        "coefficients",
        coefficients,
        "rounds",
        trees.rounds(),
        "trees",
        trees.encode());
  }

  /** Moves the drafts of new rows. */
  void apply(Form form, List<Draft> drafts, Predictors x) {
    double[][] ofTrees = step.isLinear() ? new double[0][] : termsOf(trees, trees.logits(x));
    double[] outputs = new double[form.outputs()];
    for (int row = 0; row < drafts.size(); row++) {
      Draft draft = drafts.get(row);
      Ridge.predict(
          step.isLinear() ? form.terms(step, draft) : ofTrees[row], coefficients, outputs);
      form.move(step, draft, outputs);
    }
  }

  /** Classes and error sizes carry less information than numbers, so they get smaller trees. */
  private static Growth growth(Form form, Adjustment step, Predictors x) {
    int tries = (int) (2 * Math.sqrt(x.featureCount()));
    double fine = FINENESS * FINENESS;
    if (!step.isShift()) {
      return new Growth(7, 8, 3 * tries / 4, 20 / fine, 0.15, COST_OF_ROUND, PATIENCE, PATIENCE);
    }
    return form instanceof NumberForm
        ? new Growth(8, 5, tries, 2 / fine, 0.07, COST_OF_ROUND, PATIENCE, PATIENCE)
        : new Growth(6, 10, tries, 5 / fine, 0.1, COST_OF_ROUND, PATIENCE, PATIENCE);
  }

  /** The trees' outputs as [row][output], which are the one term of their step. */
  private static double[][] termsOf(CrossFit trees, double[][] logits) {
    double[] centres = trees.centres();
    double[][] terms = Stats.transpose(logits);
    for (double[] row : terms) {
      Arrays.setAll(row, o -> (row[o] + centres[o]) / FINENESS);
    }
    return terms;
  }

  private static Objective finer(Objective objective) {
    return new Objective() {
      @Override
      public double score(int row, double[] outputs) {
        return objective.score(row, divided(outputs, FINENESS));
      }

      @Override
      public void differentiate(int row, double[] outputs, double[] slopes, double[] curvatures) {
        objective.differentiate(row, divided(outputs, FINENESS), slopes, curvatures);
        divided(slopes, FINENESS);
        divided(curvatures, FINENESS * FINENESS);
      }
    };
  }

  private static double[] divided(double[] values, double divisor) {
    for (int i = 0; i < values.length; i++) {
      values[i] /= divisor;
    }
    return values;
  }
}
