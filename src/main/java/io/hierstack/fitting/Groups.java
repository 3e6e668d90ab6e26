package io.hierstack.fitting;

import io.hierstack.encoding.Grouping;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;

/**
 * Rows that agree in some columns, and so may not be independent.
 *
 * @param groupOfRow each row's group
 * @param members each group's rows
 */
public record Groups(List<String> columns, int[] groupOfRow, int[][] members) {
  /** Tempering lets a large group of identical rows count as this many. */
  private static final double MOST_COPIES = 3;

  /**
   * A one-way analysis of variance.
   *
   * @param ratio the mean square between groups, over that within them
   * @param correlation between two rows of a group, from 0 to 1
   */
  record Likeness(double ratio, double correlation) {}

  static Groups of(Table table, List<String> columns) {
    Grouping grouping = Grouping.of(table, columns);
    return new Groups(columns, grouping.groupOfRow(), grouping.members());
  }

  public int count() {
    return members.length;
  }

  /**
   * Lowers each row's power in the likelihood to 3 / (2 + its group's design effect). Dividing by
   * the whole design effect predicts worse: part of the likeness is what the inputs explain, and an
   * input that varies within groups does not suffer from it.
   */
  Problem tempered(Problem problem) {
    double correlation = likeness(shares(problem.densities())).correlation;
    double[] powers = problem.rowWeights().clone();
    for (int[] rows : members) {
      long counted = Arrays.stream(rows).filter(row -> powers[row] > 0).count();
      double designEffect = 1 + Math.max(0, counted - 1) * correlation;
      for (int row : rows) {
        powers[row] *= MOST_COPIES / (MOST_COPIES - 1 + designEffect);
      }
    }
    return RowWeighting.given(problem, powers);
  }

  /** How alike the rows of a group are, pooled over some figures given as [figure][row]. */
  Likeness likeness(double[]... figures) {
    int rows = groupOfRow.length;
    double between = 0;
    double total = 0;
    for (double[] figure : figures) {
      double mean = Stats.mean(figure);
      total += (rows - 1) * Stats.variance(figure);
      for (int[] group : members) {
        double sum = Arrays.stream(group).mapToDouble(row -> figure[row] - mean).sum();
        between += sum * sum / group.length;
      }
    }
    if (count() < 2 || count() == rows || !(total > 0)) {
      return new Likeness(1, 0);
    }
    double within = Math.max(0, total - between) / (rows - count());
    double excess = between / (count() - 1) - within;
    double squares = Arrays.stream(members).mapToDouble(g -> (double) g.length * g.length).sum();
    double typicalSize = (rows - squares / rows) / (count() - 1);
    return new Likeness(
        1 + excess / within, excess > 0 ? excess / (excess + typicalSize * within) : 0);
  }

  /** Each model's share of each row's total density, as [model][row]: what moves the weights. */
  static double[][] shares(LogDensities densities) {
    double[][] byRow = Stats.transpose(densities.byModel());
    Arrays.setAll(byRow, row -> Stats.softmax(byRow[row]));
    return Stats.transpose(byRow);
  }
}
