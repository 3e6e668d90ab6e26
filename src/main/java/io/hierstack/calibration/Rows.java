package io.hierstack.calibration;

import io.hierstack.internal.math.Stats;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import io.hierstack.table.Table;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Rows of predictions, with the weights of a fit's models in each.
 *
 * @param table the same rows, with the inputs that the fit reads
 * @param models the fit's, of which the predictions may lack some
 * @param weightsOfRow in the order of those models
 */
public record Rows(
    Predictions predictions, Table table, List<String> models, IntFunction<double[]> weightsOfRow) {
  /** One row's predictions and weights. */
  public Mix mix(int row) {
    Predictive[] parts = new Predictive[models.size()];
    List<String> given = predictions.models();
    for (int k = 0; k < given.size(); k++) {
      int place =
          given.size() == parts.length && given.get(k).equals(models.get(k))
              ? k
              : models.indexOf(given.get(k));
      parts[place] = predictions.get(row, k).orElse(null);
    }
    return new Mix(parts, weightsOfRow.apply(row));
  }

  /** These rows, counted from 0. */
  public Rows select(int[] picked) {
    return new Rows(
        predictions.rows(picked),
        table.rows(picked),
        models,
        row -> weightsOfRow.apply(picked[row]));
  }

  int count() {
    return table.rowCount();
  }

  /** At most so many row numbers, evenly spaced. */
  public int[] sample(int most) {
    return Stats.evenlySpaced(count(), most);
  }
}
