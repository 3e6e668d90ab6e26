package io.hierstack.experiments.shift;

import static io.hierstack.experiments.shift.ShiftMethod.CONSTANT;
import static io.hierstack.experiments.shift.ShiftMethod.CONSTANT_WITH_RATIOS;
import static io.hierstack.experiments.shift.ShiftMethod.VARYING;
import static io.hierstack.experiments.shift.ShiftMethod.VARYING_WITH_RATIOS;
import static io.hierstack.experiments.shift.ShiftScores.FARTHEST;
import static io.hierstack.experiments.shift.ShiftScores.TARGETS;

import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.Plots;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The section of the covariate-shift page. */
record ShiftFigures(ShiftScores scores) {
  /** Keeps the intervals of two series at one shift apart. */
  private static final double NUDGE = 0.02;

  void addTo(Page page) {
    page.section("As the inputs move").figure(losses()).figure(weights());
  }

  private Figure losses() {
    Axis x = Axis.of("shift of x, in standard deviations");
    Panel all = new Panel("All four", x, Axis.of("loss per row"));
    Panel close =
        new Panel("Varying weights, closer up", x, Axis.of("loss per row").range(0, Double.NaN));
    double[] fine =
        IntStream.rangeClosed(0, 40).mapToDouble(i -> FARTHEST.shift() * i / 40).toArray();
    for (ShiftMethod weighting : ShiftMethod.values()) {
      double nudge = !weighting.method.usesFormula() ? 0 : weighting.reweights ? NUDGE : -NUDGE;
      double[] at = TARGETS.stream().mapToDouble(target -> target.shift() + nudge).toArray();
      List<Estimate> losses = TARGETS.stream().map(each -> scores.loss(weighting, each)).toList();
      if (weighting.method.usesFormula()) {
        Plots.estimates(close, weighting.style(), at, losses);
      } else {
        all.line(
            weighting.style(),
            fine,
            Arrays.stream(fine)
                .mapToObj(Population::new)
                .mapToDouble(weighting::limitingLoss)
                .toArray());
      }
      Plots.estimates(all, weighting.style(), at, losses);
    }
    return new Figure(
            "shift-losses",
            "The loss against the truth, ± 2 standard errors. Lines are the closed forms for constant weights learned from endless rows.")
        .add(all)
        .add(close);
  }

  private Figure weights() {
    Figure figure =
        new Figure(
            "shift-weights",
            Text.format(
                "The weights learned for a shift of %s: their mean over the training sets, and a band that holds 90%% of those. Density ratios move a constant to where the new inputs lie; varying weights were right there already.",
                FARTHEST.shift()));
    Axis x = Axis.of("x").range(-3, 4);
    Axis y = Axis.of("weight of model 1").range(0, 1);
    double[] grid = Population.grid();
    for (List<ShiftMethod> pair :
        List.of(List.of(CONSTANT, CONSTANT_WITH_RATIOS), List.of(VARYING, VARYING_WITH_RATIOS))) {
      Panel panel = new Panel("", x, y);
      for (ShiftMethod weighting : pair) {
        double[][] weights = scores.weights(weighting, FARTHEST);
        panel
            .band(weighting.style(), grid, quantiles(weights, 0.05), quantiles(weights, 0.95))
            .line(
                weighting.style(), grid, Arrays.stream(weights).mapToDouble(Stats::mean).toArray());
      }
      figure.add(panel.line(Style.ink("truth").dashed(), grid, Population.trueWeights()));
    }
    return figure;
  }

  private static double[] quantiles(double[][] weights, double probability) {
    return Arrays.stream(weights).mapToDouble(at -> Stats.quantile(at, probability)).toArray();
  }
}
