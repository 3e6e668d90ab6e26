package io.hierstack.report;

import io.hierstack.StackingFit;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.strings.TextTable;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.loo.Loo;
import io.hierstack.model.Term;
import io.hierstack.report.page.Style;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What the parts of a fit's report all need, gathered once. Models are counted as in the fit. */
final class FitView {
  static final Style CONSTANT = Style.ink("constant weight").dashed();

  /** Bounds the memory of one batch of weights' draws, at 16 MB. */
  private static final int MOST_VALUES = 2_000_000;

  final StackingFit fit;
  final Table table;
  final double[] rowWeights;
  final double[] averageWeights;
  final double[] constantWeights;
  final ShownModels shown;

  /** The mean weights in the training rows, as [model][row]. */
  final double[][] weights;

  FitView(StackingFit fit) {
    this.fit = fit;
    table = fit.training();
    rowWeights = fit.rowWeights();
    averageWeights = array(fit.averageWeights().values());
    constantWeights = array(fit.constantWeights().values());
    shown = new ShownModels(fit.models(), averageWeights);
    weights = fit.models().stream().map(fit.trainingWeights()::mean).toArray(double[][]::new);
  }

  String heading() {
    String method =
        switch (fit.method()) {
          case POINTWISE_SELECTION -> "Pointwise selection";
          case HIERARCHICAL -> varies() ? "Hierarchical stacking" : "Bayesian stacking";
          case COMPLETE_POOLING -> "Constant weights (complete pooling)";
          case NO_POOLING -> "No pooling";
          case SELECTION -> "Selection";
          case PSEUDO_BMA -> "Pseudo-BMA";
          case PSEUDO_BMA_PLUS -> "Pseudo-BMA+";
        };
    return Text.format(
        "%s of %s on %s",
        fit.isPriorOnly() ? "The prior alone, for the weights" : method,
        Text.count(weights.length, "model"),
        Text.count(rowWeights.length, Stats.variance(rowWeights) > 0 ? "weighted row" : "row"));
  }

  /** The score and the weights of at most so many models, the heaviest, in their own order. */
  TextTable weightTable(int most) {
    List<Loo> scores = List.copyOf(fit.modelLoo().values());
    TextTable table = new TextTable("model", "elpd", "weight");
    table.add(varies() ? List.of("lowest", "highest", "if constant") : List.of());
    for (int k : Picks.largest(averageWeights, most)) {
      table.row(fit.models().get(k)).add(1, scores.get(k).elpd()).add(3, averageWeights[k]);
      if (varies()) {
        double lowest = Arrays.stream(weights[k]).min().orElseThrow();
        table.add(3, lowest, Stats.max(weights[k]), constantWeights[k]);
      }
    }
    return table;
  }

  boolean varies() {
    return fit.method().usesFormula() && !fit.formula().terms().isEmpty();
  }

  boolean hasDraws() {
    return fit.draws().size() > 1;
  }

  boolean hasTrees() {
    return fit.formula().terms().stream().anyMatch(term -> term.kind() == Term.Kind.TREES);
  }

  /** What the draws are of, for captions. */
  String distribution() {
    return fit.diagnostics().isEmpty() ? "bootstrap" : fit.isPriorOnly() ? "prior" : "posterior";
  }

  /** Whether the weights depend on nothing but these columns. */
  boolean dependsOnlyOn(List<String> columns) {
    return columns.containsAll(fit.formula().columns());
  }

  String quoted(int model) {
    return "“" + fit.models().get(model) + "”";
  }

  /**
   * This many rows to stand for the given ones in an average; a row may recur. They are lined up by
   * their leading model and its weight, and picked at equal steps of their row weights, so that
   * each model gets its due.
   */
  int[] representatives(int[] rows, IntFunction<double[]> weightsAtPlace, int count) {
    double[] keys =
        IntStream.range(0, rows.length)
            .mapToObj(weightsAtPlace)
            .mapToDouble(own -> Stats.argMax(own) + Stats.max(own))
            .toArray();
    int[] order = Picks.descending(keys);
    double[] shares = Stats.pick(shares(rows), order);
    int[] chosen = new int[count];
    double covered = shares[0];
    for (int j = 0, next = 0; j < count; j++) {
      while (covered < (j + 0.5) / count && next < rows.length - 1) {
        covered += shares[++next];
      }
      chosen[j] = rows[order[next]];
    }
    return chosen;
  }

  double[] weightsIn(int row) {
    return Arrays.stream(weights).mapToDouble(model -> model[row]).toArray();
  }

  /** The row weights of these rows, scaled to sum to one; equal if none of them counts. */
  double[] shares(int[] rows) {
    double[] shares = Stats.pick(rowWeights, rows);
    double total = Stats.sum(shares);
    for (int i = 0; i < shares.length; i++) {
      shares[i] = total > 0 ? shares[i] / total : 1.0 / shares.length;
    }
    return shares;
  }

  /**
   * The shown models' weights, averaged within each draw over consecutive blocks of rows. Averaging
   * quantiles instead would not give an interval for the average.
   *
   * @return draws as [shown model][block][draw]
   */
  double[][][] blockDraws(Table rows, int blockSize) {
    int blocks = rows.rowCount() / blockSize;
    int draws = weights.length > 50 ? 100 : blockSize == 1 ? 1000 : 400;
    int batch = Math.max(1, MOST_VALUES / (blockSize * weights.length * draws));
    double[][][] result = new double[shown.count()][blocks][];
    for (int first = 0; first < blocks; first += batch) {
      Parallel.checkInterrupt();
      int end = Math.min(blocks, first + batch);
      int[] range = IntStream.range(first * blockSize, end * blockSize).toArray();
      double[][][] byRow = fit.weightDraws(rows.rows(range), draws);
      for (int m = 0; m < shown.count(); m++) {
        for (int block = first; block < end; block++) {
          result[m][block] = average(byRow, (block - first) * blockSize, blockSize, shown.index(m));
        }
      }
    }
    return result;
  }

  private static double[] average(double[][][] byRow, int from, int count, int model) {
    double[] average = new double[byRow[from][model].length];
    for (int row = from; row < from + count; row++) {
      Vectors.addScaled(average, 1.0 / count, byRow[row][model]);
    }
    return average;
  }

  private static double[] array(Collection<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
