package io.hierstack.experiments.gp;

import static io.hierstack.experiments.gp.Replicate.MCMC_SCORES;

import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.Plots;
import io.hierstack.experiments.gp.GpRegression.Prediction;
import io.hierstack.experiments.gp.Replicate.Kept;
import io.hierstack.internal.strings.Text;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;

/** The sections of the Gaussian-process page. */
record GpFigures(GpDesign design, GpData data, Modes modes, GpScores scores) {
  private static final String LEAD = "lead over MCMC";
  private static final Style MCMC = Style.grey("full MCMC").dashed();

  /** Outliers differ by far more, and would flatten the other rows. */
  private static final double LARGEST_GAP = 1.2;

  void addTo(Page page) {
    page.section("The modes and their weights")
        .figure(fits())
        .figure(weights())
        .section("On fresh data")
        .paragraph(control())
        .figure(bulk())
        .figure(shift());
  }

  private String control() {
    List<String> leads = new ArrayList<>();
    for (Approximation approximation : Approximation.values()) {
      Estimate lead =
          scores.lead(
              Kept.SCORES.of(approximation, GpMethod.GP_STACKING),
              Kept.SCORES.of(approximation, GpMethod.EQUAL),
              design.bulk());
      leads.add(approximation.label + " " + lead);
    }
    return "Equal weights, which the paper does not try, show what learning the weights adds. The lead of gp(x) stacking over them in the bulk, by approximation: "
        + Text.list(leads)
        + ".";
  }

  private Figure fits() {
    Figure figure =
        new Figure(
            "gp-modes", "The training rows, and each mode's prediction ± 2 standard deviations.");
    Axis x = xAxis();
    Axis y = Axis.of("y");
    double[] grid = design.shiftInputs();
    GpData training = data.firstHalf();
    GpRegression regression = GpRegression.withoutJacobian(training);
    for (int m = 0; m < modes.pair().size(); m++) {
      double[] logs = modes.pair().get(m).centre();
      double[] at = regression.constrain(logs);
      regression.condition(logs);
      List<Prediction> predictions = Arrays.stream(grid).mapToObj(regression::predict).toList();
      Style style = Style.series(0, "prediction");
      figure.add(
          new Panel(
                  Text.format("Mode %d: rho %.3f, a %.3f, sigma %.3f", m + 1, at[0], at[1], at[2]),
                  x,
                  y)
              .band(style, grid, shifted(predictions, -2), shifted(predictions, 2))
              .line(style, grid, shifted(predictions, 0))
              .line(
                  Style.ink("true mean").dashed(),
                  grid,
                  Arrays.stream(grid).map(GpData::trueMean).toArray())
              .scatter(Plots.ROWS, training.x(), training.y()));
    }
    return figure;
  }

  private Figure weights() {
    Figure figure =
        new Figure(
            "gp-weights",
            "Above, the difference between the modes in each row that weights them; a ring at the edge stands for a row beyond it. Below, the weight of mode 1. Both are averaged over the replicates. The band is the 90% posterior interval of gp(x) stacking. For the mode itself, importance weights are the mode heights.");
    Axis x = xAxis();
    Axis gap = Axis.of("log density, mode 1 less 2").range(-LARGEST_GAP, LARGEST_GAP);
    for (Approximation approximation : Approximation.values()) {
      figure.add(differences(approximation, x, gap));
    }
    Axis y = Axis.of("weight of mode 1").range(0, 1);
    double[] grid = design.shiftInputs();
    int[] inputs = design.shift();
    for (Approximation approximation : Approximation.values()) {
      Panel panel =
          new Panel("", x, y)
              .band(
                  style(GpMethod.GP_STACKING),
                  grid,
                  scores.curve(Kept.LOWER.of(approximation), inputs),
                  scores.curve(Kept.UPPER.of(approximation), inputs));
      for (GpMethod weighting : GpMethod.values()) {
        panel.line(
            style(weighting),
            grid,
            scores.curve(Kept.WEIGHTS.of(approximation, weighting), inputs));
      }
      figure.add(panel);
    }
    return figure.columns(Approximation.values().length);
  }

  private Panel differences(Approximation approximation, Axis x, Axis y) {
    double[] at = data.secondHalf().x();
    double[] gaps =
        scores.curve(Kept.DIFFERENCES.of(approximation), IntStream.range(0, at.length).toArray());
    double[] inside = Arrays.stream(gaps).map(gap -> isShown(gap) ? gap : Double.NaN).toArray();
    double[] beyond =
        Arrays.stream(gaps)
            .map(gap -> isShown(gap) ? Double.NaN : Math.copySign(LARGEST_GAP, gap))
            .toArray();
    return new Panel(approximation.label, x, y)
        .horizontalLine(Plots.TIE, 0)
        .scatter(Plots.ROWS, at, inside)
        .points(Plots.ROWS.hollow(), at, beyond);
  }

  private static boolean isShown(double gap) {
    return Math.abs(gap) <= LARGEST_GAP;
  }

  private Figure bulk() {
    Axis approximations =
        Axis.categories("", Arrays.stream(Approximation.values()).map(each -> each.label).toList());
    Panel panel = new Panel("", Axis.of(LEAD), approximations).verticalLine(MCMC, 0);
    for (GpMethod weighting : GpMethod.values()) {
      List<Estimate> leads =
          Arrays.stream(Approximation.values())
              .map(approximation -> lead(approximation, weighting, design.bulk()))
              .toList();
      Plots.estimates(
          panel,
          style(weighting),
          approximations.positions(weighting.position(), GpMethod.values().length),
          leads);
    }
    String caption =
        Text.format(
            "Mean log density where x is standard normal, as in training, less that of full MCMC (%.3f), ± 2 standard errors.",
            scores.mean(MCMC_SCORES, design.bulk()).mean());
    return new Figure("gp-bulk", caption).add(panel).panelHeight(270);
  }

  private Figure shift() {
    Figure figure =
        new Figure(
            "gp-shift",
            "Under covariate shift: the same lead in ten bins of x from -3 to 3, ± 2 standard errors. Each panel has its own scale.");
    Axis x = xAxis();
    for (Approximation approximation : Approximation.values()) {
      Panel panel = new Panel(approximation.label, x, Axis.of(LEAD)).horizontalLine(MCMC, 0);
      for (GpMethod weighting : EnumSet.complementOf(EnumSet.of(GpMethod.EQUAL))) {
        List<Estimate> leads =
            IntStream.range(0, GpDesign.BINS)
                .mapToObj(bin -> lead(approximation, weighting, design.bin(bin)))
                .toList();
        Plots.curve(panel, style(weighting), GpDesign.binCentres(), leads);
      }
      figure.add(panel);
    }
    return figure.panelHeight(280);
  }

  private Estimate lead(Approximation approximation, GpMethod weighting, int[] inputs) {
    return scores.lead(Kept.SCORES.of(approximation, weighting), MCMC_SCORES, inputs);
  }

  private static double[] shifted(List<Prediction> predictions, int sds) {
    return predictions.stream().mapToDouble(each -> each.mean() + sds * each.sd()).toArray();
  }

  private static Axis xAxis() {
    return Axis.of("x").range(-GpDesign.REACH, GpDesign.REACH);
  }

  private static Style style(GpMethod weighting) {
    Style style = Style.series(weighting.position(), weighting.label);
    // These two often lie on top of another line.
    return weighting == GpMethod.IMPORTANCE || weighting == GpMethod.EQUAL ? style.dashed() : style;
  }
}
