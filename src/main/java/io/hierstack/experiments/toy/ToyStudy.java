package io.hierstack.experiments.toy;

import static io.hierstack.experiments.toy.ToyFigure.GAIN;
import static io.hierstack.experiments.toy.ToyFigure.GAIN_BOUND;
import static io.hierstack.experiments.toy.ToyFigure.PSEUDO_BMA_WEIGHT;
import static io.hierstack.experiments.toy.ToyFigure.SEPARATION;
import static io.hierstack.experiments.toy.ToyFigure.STACKING_WEIGHT;
import static io.hierstack.experiments.toy.ToyFigure.WINNING_SHARE;
import static io.hierstack.experiments.toy.ToyFigure.ZERO_WEIGHT_BOUND;

import io.hierstack.experiments.Checkpoints;
import io.hierstack.experiments.Claim;
import io.hierstack.experiments.Plots;
import io.hierstack.experiments.StudyResult;
import io.hierstack.experiments.StudySettings;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.strings.Text;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Two wrong models of a uniform: what stacking does as they grow alike. */
public final class ToyStudy {
  private static final double TOLERANCE = 0.01;
  private static final double THIRD = 1.0 / 3;

  private record Design(int replicates, int rows) {}

  private ToyStudy() {}

  public static StudyResult run(StudySettings settings) {
    settings.refuseData("The toy study simulates its data.");
    Design design = settings.quick() ? new Design(6, 400) : new Design(100, 2000);
    ToyCurves curves =
        new ToyCurves(
            Checkpoints.open(settings, design.toString(), ToyCurves.GRID.toString())
                .steps(
                    "data sets",
                    design.replicates(),
                    r ->
                        ToyCurves.measure(
                            Toy.simulate(design.rows(), Seeds.stream(settings.seed(), r)))));
    String setup =
        Text.format(
            "The data are uniform(-3, 1). Model 1 is (1 - d) uniform(-4, 0) + d uniform(0, 2), and model 2"
                + " swaps the two shares. Figures are means over %d independent data sets of %,d rows;"
                + " pseudo-BMA sees the first %d. A figure matches a stated value if it is within %s.",
            design.replicates(), design.rows(), ToyFigure.PSEUDO_BMA_ROWS, TOLERANCE);
    return new StudyResult(
        "Two mixtures of uniforms",
        setup,
        claims(curves),
        List.of(curves.table()),
        List.of(),
        page -> addFigures(page, curves),
        List.of());
  }

  private static List<Claim> claims(ToyCurves curves) {
    return List.of(
        curves
            .at(STACKING_WEIGHT, 0.01)
            .near(
                "At d = 0.01, stacking gives model 1 a weight of 0.755",
                "weight",
                0.755,
                TOLERANCE),
        curves
            .at(WINNING_SHARE, 0.01)
            .near("Model 1 wins 0.75 of the rows", "winning share", 0.75, TOLERANCE),
        curves
            .allWeightFrom()
            .near(
                "The weight of model 1 changes strictly up to d = 1/3",
                "the d at which it reaches 1 and stops",
                THIRD,
                TOLERANCE),
        curves
            .weightRangeFrom(THIRD)
            .below("It stays flat from d = 1/3 on", "range of the weight", TOLERANCE),
        curves
            .difference(PSEUDO_BMA_WEIGHT, 0.01, PSEUDO_BMA_WEIGHT, 0.49)
            .positive("Its pseudo-BMA weight falls as d grows", "fall from d = 0.01 to 0.49"),
        curves
            .zeroWeightSlack()
            .positive(
                "A model with no weight wins no more rows than its bound",
                "bound less share, where closest"),
        curves
            .difference(GAIN, 0.01, GAIN_BOUND, 0.01)
            .positive(
                "Stacking gains at least its bound over selection",
                "gain less bound, at d = 0.01"));
  }

  private static void addFigures(Page page, ToyCurves curves) {
    Axis d = Axis.of("d").range(0, 0.5);
    Panel weights = new Panel("", d, Axis.of("weight of model 1").range(0.5, 1));
    draw(weights, curves, STACKING_WEIGHT, Style.series(0, "stacking"));
    draw(weights, curves, PSEUDO_BMA_WEIGHT, Style.series(1, "pseudo-BMA"));
    draw(weights, curves, WINNING_SHARE, Style.grey("winning share"));
    weights.verticalLine(Style.ink("d = 1/3").dotted(), THIRD);

    Panel separation = new Panel("Separation", d, Axis.of("L"));
    draw(separation, curves, SEPARATION, Style.series(0, "observed"));
    Panel gain = new Panel("Gain over selection", d, Axis.of("log density per row"));
    draw(gain, curves, GAIN, Style.series(0, "observed"));
    draw(gain, curves, GAIN_BOUND, Style.series(1, "the paper's bound"));
    Panel share = new Panel("Winning share of model 2", d, Axis.of("share of rows"));
    share.horizontalLine(Style.series(0, "observed"), 1 - curves.at(WINNING_SHARE, THIRD).mean());
    draw(share, curves, ZERO_WEIGHT_BOUND, Style.series(1, "the paper's bound"));

    page.section("Against d")
        .paragraph(
            "Lines are closed forms. Points are what the library measures, ± 2 standard errors.")
        .figure(
            new Figure(
                    "toy-weights",
                    "The stacking weight of model 1 is (3/4 - d) / (1 - 2d) until that reaches 1, at d = 1/4. Pseudo-BMA moves the other way.")
                .add(weights))
        .figure(
            new Figure(
                    "toy-bounds",
                    "The margin L by which each row's winner leads; the gain of stacking beside its lower bound; and the share that model 2 wins, which must lie below the bound before its weight can be zero.")
                .add(separation)
                .add(gain)
                .add(share));
  }

  private static void draw(Panel panel, ToyCurves curves, ToyFigure quantity, Style style) {
    double[] fine = IntStream.range(2, 100).mapToDouble(step -> step / 200.0).toArray();
    panel.line(style, fine, Arrays.stream(fine).map(d -> quantity.exact(new Toy(d))).toArray());
    Plots.estimates(
        panel,
        style,
        Plots.positions(ToyCurves.GRID),
        ToyCurves.GRID.stream().map(d -> curves.at(quantity, d)).toList());
  }
}
