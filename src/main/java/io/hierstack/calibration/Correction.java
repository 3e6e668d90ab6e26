package io.hierstack.calibration;

import io.hierstack.encoding.SavedJson;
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

/** What one step learned: coefficients if it is linear, and trees if it is not. */
record Correction(Step step, double[] coefficients, CrossFit trees) {
  /** Leaves hold small whole numbers. Their outputs are divided by this, for finer steps. */
  private static final double FINENESS = 4;

  /** In standard errors, that the held-out outputs of trees point the right way. */
  private static final double LEAST_EVIDENCE = 2;

  /**
   * Learns a step, and moves each draft by what was learned without its fold.
   *
   * @return empty, with the drafts as they were, unless held-out rows support the step
   */
  static Optional<Correction> learn(
      Form form, Step step, List<Draft> drafts, Predictors x, Objective objective, Folds folds) {
    if (step.isLinear()) {
      double[][] terms =
          Parallel.map(drafts.size(), row -> form.terms(step, drafts.get(row)))
              .toArray(double[][]::new);
      double[] penalties = new double[terms[0].length / form.outputs()];
      Arrays.setAll(penalties, term -> form.penalty(step, term));
      Ridge.Result ridge = new Ridge(terms, penalties, objective, folds).learn();
      move(form, step, drafts, ridge.heldOut());
      return Optional.of(new Correction(step, ridge.coefficients(), CrossFit.NONE))
          .filter(found -> Arrays.stream(found.coefficients).anyMatch(value -> value != 0));
    }
    Objective fine = finer(objective);
    CrossFit trees = CrossFit.learn(x, rows -> fine, folds, growth(step, x));
    if (trees.rounds() == 0 || trees.evidence(x, fine, folds) < LEAST_EVIDENCE) {
      return Optional.empty();
    }
    Correction found = new Correction(step, new double[0], trees);
    move(form, step, drafts, found.outputs(trees.outOfFold(x, folds)));
    return Optional.of(found);
  }

  static Correction fromJson(JsonValue json) {
    Step step =
        Step.valueOf(SavedJson.string(json, "step").toUpperCase(Locale.ROOT).replace('-', '_'));
    return step.isLinear()
        ? new Correction(step, SavedJson.numbers(json.required("coefficients")), CrossFit.NONE)
        : new Correction(step, new double[0], CrossFit.decode(SavedJson.string(json, "trees")));
  }

  Map<String, Object> toJson() {
    return step.isLinear()
        ? SavedJson.object("step", Text.label(step), "coefficients", coefficients)
        : SavedJson.object(
            "step", Text.label(step), "rounds", trees.rounds(), "trees", trees.encode());
  }

  /** Moves the drafts of new rows. */
  void apply(Form form, List<Draft> drafts, Predictors x) {
    if (!step.isLinear()) {
      move(form, step, drafts, outputs(trees.logits(x)));
      return;
    }
    double[] outputs = new double[form.outputs()];
    for (Draft draft : drafts) {
      Ridge.predict(form.terms(step, draft), coefficients, outputs);
      form.move(step, draft, outputs);
    }
  }

  /** A scale is noisier to learn than a centre, and so gets smaller trees. */
  private static Growth growth(Step step, Predictors x) {
    int tries = Math.max(2, (int) Math.sqrt(x.featureCount()));
    double fine = FINENESS * FINENESS;
    return step.isShift()
        ? new Growth(6, 10, tries, 5 / fine, 0.1, 0.02, 20)
        : new Growth(5, 15, tries, 20 / fine, 0.1, 0.02, 20);
  }

  private double[][] outputs(double[][] logits) {
    double[] centres = trees.centres();
    for (int o = 0; o < logits.length; o++) {
      for (int row = 0; row < logits[o].length; row++) {
        logits[o][row] = (logits[o][row] + centres[o]) / FINENESS;
      }
    }
    return logits;
  }

  private static void move(Form form, Step step, List<Draft> drafts, double[][] byOutput) {
    double[][] byRow = Stats.transpose(byOutput);
    for (int row = 0; row < drafts.size(); row++) {
      form.move(step, drafts.get(row), byRow[row]);
    }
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
