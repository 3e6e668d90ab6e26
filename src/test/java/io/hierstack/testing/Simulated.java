package io.hierstack.testing;

import io.hierstack.encoding.Problem;
import io.hierstack.encoding.TrainingRows;
import io.hierstack.encoding.WeightModel;
import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Small seeded tables for tests of weight models. */
public final class Simulated {
  /** Every term under every prior, for {@link #table}. */
  public static final List<String> EVERY_TERM =
      List.of(
          "intercept(mean=learned, scale=0.7)",
          "cells(a, group=\"g\", scale=0.6)",
          "linear(x, log(y), group=\"g\", prior=decomposed(a=4, b=1.5))",
          "cells(region, corr=\"testdata/correlated/omega.csv\", scale=auto)",
          "cells(a:b, prior=fixed, scale=0.4)",
          "relu(x, y, t, prior=horseshoe(slab_scale=1.5, slab_df=5))",
          "gp(t, b)",
          "gp(x, rank(y), basis=3)",
          "relu(rank(gappy), missing=allow)",
          "own(mean_*, rank(sd_*), scale=0.8)",
          "trees(x, a, own(mean_*))");

  private Simulated() {}

  /**
   * Levels a, b and region, numbers x, y and t, numbers with gaps, row weights w, and models m1, m2
   * and so on with their means and sds.
   */
  public static Table table(int rows, int models, long seed) {
    Random random = new Random(seed);
    Table.Builder table =
        Table.builder()
            .add("a", levels(random, rows, "north", "south", "east"))
            .add("region", levels(random, rows, "r01", "r02", "r07", "r16"))
            .add("b", random.ints(rows, 0, 2).toArray())
            .add("x", column(rows, i -> random.nextGaussian()))
            .add("y", column(rows, i -> Math.exp(random.nextGaussian() / 2)))
            .add("t", random.ints(rows, 0, 5).toArray())
            .add("w", column(rows, i -> i % 7 == 0 ? 0 : random.nextExponential()));
    for (int k = 1; k <= models; k++) {
      table.add("lpd_m" + k, column(rows, i -> -2 * random.nextExponential()));
    }
    for (int k = 1; k <= models; k++) {
      table.add("mean_m" + k, column(rows, i -> random.nextGaussian()));
      table.add("sd_m" + k, column(rows, i -> random.nextExponential()));
    }
    return table
        .add("gappy", column(rows, i -> i % 5 == 0 ? Double.NaN : random.nextGaussian()))
        .build();
  }

  /** Adds two models: each row is won by "one" with the given log odds, else by "two". */
  public static Table withWinners(Table inputs, IntToDoubleFunction logOdds, Random random) {
    int rows = inputs.rowCount();
    double[] first =
        column(
            rows, i -> random.nextDouble() * (1 + Math.exp(-logOdds.applyAsDouble(i))) < 1 ? 1 : 0);
    return inputs
        .with("lpd_one", column(rows, i -> first[i] == 1 ? -1 : Double.NEGATIVE_INFINITY))
        .with("lpd_two", column(rows, i -> first[i] == 1 ? Double.NEGATIVE_INFINITY : -1));
  }

  public static Problem problem(Table table, String formula, Coding coding, boolean weighted) {
    LogDensities densities = LogDensities.of(table);
    double[] weights = weighted ? table.column("w").numbers() : column(table.rowCount(), i -> 1);
    WeightModel model =
        WeightModel.learn(
            coding,
            Formula.parse(formula),
            new TrainingRows(table, densities, weights, List.of(), false));
    return new Problem(model, model.trainingInputs(table), densities, weights, false);
  }

  public static double[] column(int rows, IntToDoubleFunction value) {
    double[] column = new double[rows];
    Arrays.setAll(column, value);
    return column;
  }

  private static String[] levels(Random random, int rows, String... levels) {
    return IntStream.range(0, rows)
        .mapToObj(i -> levels[random.nextInt(levels.length)])
        .toArray(String[]::new);
  }
}
