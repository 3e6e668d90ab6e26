package io.hierstack.experiments.wells;

import io.hierstack.internal.Stats;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The five logistic regressions, each a choice of predictors. */
enum Candidate {
  LINEAR,
  LOG,
  SPLINE_ARSENIC,
  SPLINE_DIST,
  YEARS;

  private static final int KNOTS = 10;
  private static final double FIRST_KNOT = 0.1;
  private static final double LAST_KNOT = 0.9;

  /** The name of this model's column of log densities. */
  String column() {
    return "lpd_" + name().toLowerCase(Locale.ROOT);
  }

  /** The predictors of all households, as [predictor][row]; the training rows place the knots. */
  double[][] predictors(Survey survey, int[] training) {
    List<double[]> columns = new ArrayList<>();
    columns.add(IntStream.range(0, survey.size()).mapToDouble(row -> 1).toArray());
    columns.add(survey.column("assoc"));
    double[] distance = survey.column("dist100");
    columns.addAll(this == SPLINE_DIST ? spline(distance, training) : List.of(distance));
    double[] arsenic = survey.column(this == LINEAR ? "arsenic" : "log_arsenic");
    columns.addAll(this == SPLINE_ARSENIC ? spline(arsenic, training) : List.of(arsenic));
    columns.addAll(this == YEARS ? List.of(survey.column("educ")) : survey.educationIndicators());
    return columns.toArray(double[][]::new);
  }

  private static List<double[]> spline(double[] x, int[] training) {
    double[] seen = Survey.pick(x, training);
    double[] knots =
        IntStream.range(0, KNOTS)
            .mapToDouble(k -> FIRST_KNOT + (LAST_KNOT - FIRST_KNOT) * k / (KNOTS - 1))
            .map(probability -> Stats.quantile(seen, probability))
            .toArray();
    return List.of(CubicSpline.basis(x, knots));
  }
}
