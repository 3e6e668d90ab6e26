package io.hierstack;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.LogDensities;
import io.hierstack.posterior.WeightSummary;
import java.util.List;
import java.util.stream.IntStream;

/** Each model's weight in each row of a table: its posterior mean, and quantiles. Immutable. */
public final class Weights {
  private final List<String> models;
  private final WeightSummary summary;

  Weights(WeightSummary summary) {
    this.models = summary.models();
    this.summary = summary;
  }

  /** The names of the models, in the order of a row's weights. */
  public List<String> models() {
    return models;
  }

  /** The number of rows that have weights. */
  public int rowCount() {
    return summary.means()[0].length;
  }

  /** One model's mean weight in each row. */
  public double[] mean(String model) {
    return summary.means()[position(model)].clone();
  }

  /** One row's mean weights, in the order of {@link #models}. They sum to one. */
  public double[] row(int row) {
    return summary.row(row);
  }

  /** The probabilities that {@link #quantile} has. */
  public double[] probabilities() {
    return summary.probabilities().clone();
  }

  /** A posterior quantile of one model's weight in each row. */
  public double[] quantile(String model, double probability) {
    for (int q = 0; q < summary.probabilities().length; q++) {
      if (summary.probabilities()[q] == probability) {
        return summary.quantiles()[q][position(model)].clone();
      }
    }
    throw new InputException(
        "These weights have no " + probability + " quantile. Pass it to StackingFit.weights.");
  }

  /** Whether a row has a level that training did not see, so that its weights are less sure. */
  public boolean isUnseen(int row) {
    return summary.unseen().get(row);
  }

  /** The rows that {@link #isUnseen}, counted from 0. */
  public int[] unseenRows() {
    return summary.unseen().stream().toArray();
  }

  /** All of each row's weight on the model that has the most here, with no quantiles. */
  public Weights pointwiseSelection() {
    double[][] selected = new double[models.size()][rowCount()];
    for (int row = 0; row < rowCount(); row++) {
      selected[Stats.argMax(row(row))][row] = 1;
    }
    return new Weights(
        new WeightSummary(models, summary.unseen(), selected, new double[0], new double[0][][]));
  }

  /** The log density of the weighted mixture in each row. Models are matched by name. */
  public double[] stackedLpd(LogDensities densities) {
    if (densities.rowCount() != rowCount() || !densities.models().containsAll(models)) {
      throw InputException.of(
          "The weights have %s of %s, but the densities have %s of %s.",
          Text.count(rowCount(), "row"),
          Text.list(models),
          Text.count(densities.rowCount(), "row"),
          Text.list(densities.models()));
    }
    int[] places = models.stream().mapToInt(densities.models()::indexOf).toArray();
    double[] ordered = new double[densities.models().size()];
    return IntStream.range(0, rowCount())
        .mapToDouble(
            row -> {
              for (int k = 0; k < places.length; k++) {
                ordered[places[k]] = summary.means()[k][row];
              }
              return densities.mixture(row, ordered);
            })
        .toArray();
  }

  private int position(String model) {
    int position = models.indexOf(model);
    if (position < 0) {
      throw new InputException("There is no model '" + model + "'. " + Text.suggest(model, models));
    }
    return position;
  }
}
