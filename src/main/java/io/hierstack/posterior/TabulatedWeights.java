package io.hierstack.posterior;

import io.hierstack.draws.Draws;
import io.hierstack.encoding.Design;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * Weights stored as they are, so that a zero stays exact: {@code weight[model]} overall and, if the
 * model has its one cells term, {@code cell_weight[model, cell]}. Unseen cells take the former.
 */
public final class TabulatedWeights implements WeightSource {
  private static final String OVERALL = "weight";
  private static final String BY_CELL = "cell_weight";

  private final WeightModel model;
  private final double[][] overall;
  private final double[][][] byCell;

  public TabulatedWeights(WeightModel model, Thinned draws) {
    int models = model.models().size();
    int cells = model.components().isEmpty() ? 0 : model.components().get(0).basis().size();
    this.model = model;
    this.overall = draws.vector(OVERALL, models);
    this.byCell = draws.matrix(BY_CELL, models, cells);
  }

  public static boolean areIn(Draws draws) {
    return draws.has(OVERALL + ".1");
  }

  /** Constant weights, given as [draw][model]. */
  public static Draws constant(double[]... draws) {
    return Draws.of(names(draws[0].length, 0), new double[][][] {Stats.transpose(draws)});
  }

  /** One set of weights overall, and one for each cell. */
  public static Draws byCell(double[] overall, List<double[]> cells) {
    double[] all = new double[overall.length * (1 + cells.size())];
    Vectors.copy(overall, all);
    for (int j = 0; j < cells.size(); j++) {
      System.arraycopy(cells.get(j), 0, all, (j + 1) * overall.length, overall.length);
    }
    double[][] columns = Stats.transpose(new double[][] {all});
    return Draws.of(names(overall.length, cells.size()), new double[][][] {columns});
  }

  private static List<String> names(int models, int cells) {
    List<String> names = new ArrayList<>();
    for (int j = 0; j <= cells; j++) {
      for (int k = 1; k <= models; k++) {
        names.add(j == 0 ? OVERALL + "." + k : BY_CELL + "." + k + "." + j);
      }
    }
    return names;
  }

  @Override
  public WeightModel model() {
    return model;
  }

  @Override
  public int draws() {
    return overall[0].length;
  }

  @Override
  public void fill(Inputs inputs, double[][][] weights, double[][] scratch) {
    for (int i = 0; i < inputs.count(); i++) {
      int cell = byCell.length == 0 ? Design.Indexed.UNSEEN : (int) inputs.byTerm().get(0)[0][i];
      double[][] source = cell == Design.Indexed.UNSEEN ? overall : byCell[cell];
      for (int k = 0; k < source.length; k++) {
        Vectors.copy(source[k], weights[i][k]);
      }
    }
  }
}
