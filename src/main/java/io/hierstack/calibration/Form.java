package io.hierstack.calibration;

import io.hierstack.folds.Folds;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.predictive.Predictive;
import io.hierstack.trees.Objective;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** How one kind of outcome is calibrated: what a step changes, and what judges the change. */
sealed interface Form permits NumberForm, CountForm, ClassForm {
  /** Linear terms are cut off here, so that one wild prediction cannot carry a forecast away. */
  double LARGEST_TERM = 8;

  List<Adjustment> steps();

  /** How many numbers a step gives for each row. */
  default int outputs() {
    return 1;
  }

  /** The uncorrected forecast. Its facts describe these models, which are numbered from 0. */
  Draft draft(Mix mix, int[] described);

  /**
   * The draft with any facts of its whole forecast in a panel.
   *
   * @param position how far along that forecast's path of drafts it lies, up to 1
   */
  default Draft along(Draft draft, List<Draft> path, double position) {
    return draft;
  }

  /** The terms of a linear step, for one output after another. The first is an intercept. */
  double[] terms(Adjustment step, Draft draft);

  /** Applies a step's outputs. */
  void move(Adjustment step, Draft draft, double[] outputs);

  /** Each row's score, were the step to give these outputs. */
  Objective objective(Adjustment step, List<Draft> drafts, double[] outcomes, double[] rowWeights);

  /** This form with what it learns after the steps: without each fold, and last from all rows. */
  default List<Form> finished(
      List<Draft> drafts, double[] outcomes, double[] rowWeights, Folds folds) {
    return Collections.nCopies(folds.count() + 1, this);
  }

  /** The size of a row's errors, in the units of its first fact. */
  default double width(Draft draft) {
    return 1;
  }

  Predictive forecast(Draft draft);

  Map<String, Object> toJson();

  static Form fromJson(JsonValue json) {
    return switch (json.string("kind")) {
      case "numbers" -> NumberForm.fromJson(json);
      case "counts" -> new CountForm();
      case "classes" -> new ClassForm(json.numbers("log_shares"));
      default -> throw new IllegalArgumentException("its calibration is of an unknown kind");
    };
  }

  static double limited(double term) {
    return Math.max(-LARGEST_TERM, Math.min(LARGEST_TERM, term));
  }
}
