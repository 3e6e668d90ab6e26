package io.hierstack.experiments.wells;

import io.hierstack.internal.math.Stats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The logistic regressions, each a choice of predictors. */
enum Candidate {
  LINEAR,
  LOG,
  SPLINE_ARSENIC,
  SPLINE_DIST,
  YEARS,
  POWERS_OF_LOG_ARSENIC,
  POWERS_OF_ARSENIC;

  /** The paper's models, in its order. */
  static final List<Candidate> FIVE = List.of(LINEAR, LOG, SPLINE_ARSENIC, SPLINE_DIST, YEARS);

  /**
   * Two readings of a model that is in the authors' script but not in the paper. It takes arsenic,
   * a square and a cube, and the script does not say of what.
   */
  static final List<Candidate> SIXTH = List.of(POWERS_OF_LOG_ARSENIC, POWERS_OF_ARSENIC);

  private static final int KNOTS = 10;
  private static final double FIRST_KNOT = 0.1;
  private static final double LAST_KNOT = 0.9;

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The name of this model's column of log densities. */
  String column() {
    return "lpd_" + key();
  }

  String label() {
    return FIVE.contains(this) ? "model " + (FIVE.indexOf(this) + 1) : key().replace('_', ' ');
  }

  /** The predictors of all households, as [predictor][row]; the training rows place the knots. */
  double[][] predictors(Survey survey, int[] training) {
    double[] arsenic = survey.column("arsenic");
    double[] logArsenic = survey.column("log_arsenic");
    List<double[]> ofArsenic =
        switch (this) {
          case LINEAR -> List.of(arsenic);
          case LOG, SPLINE_DIST, YEARS -> List.of(logArsenic);
          case SPLINE_ARSENIC -> spline(logArsenic, training);
          case POWERS_OF_LOG_ARSENIC, POWERS_OF_ARSENIC -> withPowers(arsenic, survey);
        };
    return predictors(survey, training, ofArsenic);
  }

  /** What the authors' script gives a {@link #SIXTH} model on the test rows. */
  double[][] mismatchedPredictors(Survey survey) {
    return predictors(survey, new int[0], withPowers(survey.column("log_arsenic"), survey));
  }

  private double[][] predictors(Survey survey, int[] training, List<double[]> ofArsenic) {
    List<double[]> columns = new ArrayList<>();
    columns.add(IntStream.range(0, Survey.HOUSEHOLDS).mapToDouble(row -> 1).toArray());
    columns.add(survey.column("assoc"));
    double[] distance = survey.column("dist100");
    columns.addAll(this == SPLINE_DIST ? spline(distance, training) : List.of(distance));
    columns.addAll(ofArsenic);
    columns.addAll(this == YEARS ? List.of(survey.column("educ")) : survey.educationIndicators());
    return columns.toArray(double[][]::new);
  }

  private List<double[]> withPowers(double[] first, Survey survey) {
    double[] base = survey.column(this == POWERS_OF_ARSENIC ? "arsenic" : "log_arsenic");
    return List.of(
        first,
        Arrays.stream(base).map(x -> x * x).toArray(),
        Arrays.stream(base).map(x -> x * x * x).toArray());
  }

  private static List<double[]> spline(double[] x, int[] training) {
    double[] seen = Stats.pick(x, training);
    double[] knots =
        IntStream.range(0, KNOTS)
            .mapToDouble(k -> FIRST_KNOT + (LAST_KNOT - FIRST_KNOT) * k / (KNOTS - 1))
            .map(probability -> Stats.quantile(seen, probability))
            .toArray();
    return List.of(CubicSpline.basis(x, knots));
  }

  /** Names the trial that tests a sixth model as the authors' script does, on log arsenic. */
  String mismatchedLabel() {
    return label() + ", mismatched";
  }
}
