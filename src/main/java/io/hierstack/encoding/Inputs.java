package io.hierstack.encoding;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What each term needs to know of some rows.
 *
 * @param byTerm for each term, its inputs as [input][row]
 * @param absent as [model][row], 1 where the model is missing and so gets no weight; empty if none
 *     ever is
 */
public record Inputs(List<double[][]> byTerm, int count, double[][] absent) {
  public Inputs(List<double[][]> byTerm, int count) {
    this(byTerm, count, new double[0][]);
  }

  public Inputs without(double[][] absentModels) {
    return new Inputs(byTerm, count, absentModels);
  }

  public boolean hasGaps() {
    return absent.length > 0;
  }

  /** Rows with equal inputs have equal weights, so one softmax serves them all. */
  public Grouping distinct() {
    return Grouping.of(
        Stream.concat(byTerm.stream(), Stream.<double[][]>of(absent))
            .flatMap(Arrays::stream)
            .toList(),
        count);
  }

  public Inputs select(int[] rows) {
    return new Inputs(
        byTerm.stream().map(term -> select(term, rows)).toList(),
        rows.length,
        select(absent, rows));
  }

  /** At most so many rows, evenly spaced, from an offset that is less than one space. */
  public Inputs spaced(int most, double offset) {
    int kept = Math.min(most, count);
    return select(IntStream.range(0, kept).map(i -> (int) ((i + offset) * count / kept)).toArray());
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
