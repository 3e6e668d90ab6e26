package io.hierstack.posterior;

import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.kernel.Simd;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The mean and some quantiles of each row's weights, filled in by a {@link WeightPass}.
 *
 * @param unseen the rows with a level that training did not see
 * @param means as [model][row]
 * @param quantiles as [probability][model][row]
 */
public record WeightSummary(
    List<String> models,
    BitSet unseen,
    double[][] means,
    double[] probabilities,
    double[][][] quantiles) {
  /** The quantiles that are reported unless others are asked for. */
  public static double[] interval() {
    return new double[] {0.05, 0.95};
  }

  public static WeightSummary empty(WeightModel model, Inputs inputs, double[] probabilities) {
    int models = model.models().size();
    return new WeightSummary(
        model.models(),
        model.unseenRows(inputs),
        new double[models][inputs.count()],
        probabilities,
        new double[probabilities.length][models][inputs.count()]);
  }

  /** One row's mean weights. */
  public double[] row(int row) {
    return Arrays.stream(means).mapToDouble(column -> column[row]).toArray();
  }

  public WeightPass.Visitor visitor(int draws) {
    QuantileFinder finder = new QuantileFinder(draws, probabilities);
    // One for each model and probability, as each remembers its last answer.
    Lazy<List<QuantileSearch>> searches =
        new Lazy<>(
            () ->
                Stream.generate(() -> new QuantileSearch(Simd.loops(), draws))
                    .limit((long) means.length * probabilities.length)
                    .toList());
    return new WeightPass.Visitor() {
      @Override
      public void visit(int[] rows, double[][] weights) {
        for (int k = 0; k < weights.length; k++) {
          assign(means[k], rows, Vectors.sum(weights[k], 0, draws) / draws);
          double[] found = finder.find(weights[k]);
          for (int q = 0; q < found.length; q++) {
            assign(quantiles[q][k], rows, found[q]);
          }
        }
      }

      @Override
      public void visit(int[] rows, WeightFloats weights) {
        Iterator<QuantileSearch> search = searches.get().iterator();
        for (int k = 0; k < means.length; k++) {
          double mean = weights.means()[k];
          assign(means[k], rows, mean);
          for (int q = 0; q < probabilities.length; q++) {
            double found =
                search.next().find(weights.values()[k], mean, weights.sds()[k], probabilities[q]);
            assign(quantiles[q][k], rows, WeightFloats.rounded(found));
          }
        }
      }
    };
  }

  private static void assign(double[] column, int[] rows, double value) {
    for (int row : rows) {
      column[row] = value;
    }
  }
}
