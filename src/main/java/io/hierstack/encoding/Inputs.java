package io.hierstack.encoding;

import java.util.Arrays;
import java.util.List;

/**
 * What each term needs to know of some rows.
 *
 * @param byTerm for each term, its inputs as [input][row]
 */
public record Inputs(List<double[][]> byTerm, int count) {
  /** Rows with equal inputs have equal weights, so one softmax serves them all. */
  public Grouping distinct() {
    return Grouping.of(byTerm.stream().flatMap(Arrays::stream).toList(), count);
  }

  public Inputs select(int[] rows) {
    return new Inputs(byTerm.stream().map(term -> select(term, rows)).toList(), rows.length);
  }

  /** These rows of every column. */
  public static double[][] select(double[][] columns, int[] rows) {
    double[][] selected = new double[columns.length][rows.length];
    for (int c = 0; c < columns.length; c++) {
      for (int i = 0; i < rows.length; i++) {
        selected[c][i] = columns[c][rows[i]];
      }
    }
    return selected;
  }
}
