package io.hierstack.experiments.wells;

import io.hierstack.StackingFit;
import io.hierstack.Weights;
import io.hierstack.experiments.Plots;
import io.hierstack.experiments.Step;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import io.hierstack.table.Table;
import java.util.List;

/**
 * One split's differences between models, row by row, above the weights learned from them.
 *
 * @param weights each candidate's mean weight in each training row
 */
record ExampleSplit(Table training, Step weights) {
  /** Two candidates that treat one input differently. */
  private record Contrast(Candidate first, Candidate second, String column, Axis x) {}

  static Step weights(StackingFit fit) {
    Weights weights = fit.trainingWeights();
    Step step = new Step();
    Candidate.FIVE.forEach(model -> step.put(model.key(), weights.mean(model.key())));
    return step;
  }

  Figure figure() {
    List<Contrast> contrasts =
        List.of(
            new Contrast(Candidate.LINEAR, Candidate.LOG, "log_arsenic", Axis.of("log arsenic")),
            new Contrast(Candidate.YEARS, Candidate.LOG, "educ", Axis.of("years of schooling")));
    Figure figure =
        new Figure(
            "wells-differences",
            Text.format(
                "The %,d training rows of the first split. Above, the difference between two models' PSIS-LOO densities: model 1 takes arsenic where model 2 takes its log, and model 5 takes years of schooling where model 2 takes four levels. Below, the posterior mean weights of the same models.",
                training.rowCount()));
    contrasts.forEach(contrast -> figure.add(differences(contrast)));
    contrasts.forEach(contrast -> figure.add(weights(contrast)));
    return figure.columns(contrasts.size()).panelHeight(220);
  }

  private Panel differences(Contrast contrast) {
    double[] differences =
        Stats.differences(numbers(contrast.first().column()), numbers(contrast.second().column()));
    String title = contrast.first().label() + " less " + contrast.second().label();
    return new Panel(title, contrast.x(), Axis.of("difference in log density"))
        .horizontalLine(Plots.TIE, 0)
        .scatter(Plots.ROWS, numbers(contrast.column()), differences);
  }

  private Panel weights(Contrast contrast) {
    Panel panel = new Panel("", contrast.x(), Axis.of("weight").range(0, Double.NaN));
    Candidate first = contrast.first();
    double[] x = numbers(contrast.column());
    return panel
        .scatter(Style.grey(contrast.second().label()), x, weights.array(contrast.second().key()))
        .scatter(
            Style.series(Candidate.FIVE.indexOf(first), first.label()),
            x,
            weights.array(first.key()));
  }

  private double[] numbers(String column) {
    return training.column(column).numbers();
  }
}
