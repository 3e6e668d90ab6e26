package io.hierstack.posterior;

import io.hierstack.common.Progress;
import io.hierstack.encoding.Grouping;
import io.hierstack.encoding.Inputs;
import io.hierstack.internal.Parallel;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Visits the weights at each distinct input, on all cores, and never holds more than a batch. */
public final class WeightPass {
  /** Each thread has its own, so it may keep scratch space. */
  public interface Visitor {
    /** The weights of these rows, as [model][draw]. The array is reused after the call. */
    void visit(int[] rows, double[][] weights);

    default Visitor andThen(Visitor next) {
      return (rows, weights) -> {
        visit(rows, weights);
        next.visit(rows, weights);
      };
    }
  }

  private WeightPass() {}

  public static void run(
      WeightSource source, Inputs inputs, Progress progress, Supplier<Visitor> perThread) {
    run(source, inputs, progress, Parallel.threads(), perThread);
  }

  static void run(
      WeightSource source,
      Inputs inputs,
      Progress progress,
      int threads,
      Supplier<Visitor> perThread) {
    Grouping distinct = inputs.distinct();
    int[][] members = distinct.members();
    int size = Math.max(1, Math.min(source.batchSize(), members.length));
    AtomicLong done = new AtomicLong();
    Parallel.forEach(
        (members.length + size - 1) / size,
        threads,
        () -> {
          Visitor visitor = perThread.get();
          double[][][] weights = new double[size][source.model().models().size()][source.draws()];
          double[][] scratch = new double[2][source.draws()];
          return batch -> {
            int from = batch * size;
            int to = Math.min(members.length, from + size);
            source.fill(
                inputs.select(Arrays.copyOfRange(distinct.firstRows(), from, to)),
                weights,
                scratch);
            for (int u = from; u < to; u++) {
              if (inputs.hasGaps()) {
                renormalise(weights[u - from], inputs.absent(), members[u][0]);
              }
              visitor.visit(members[u], weights[u - from]);
              progress.report("Weights", done.addAndGet(members[u].length), inputs.count());
            }
          };
        });
  }

  /** In each draw, the models present share all the weight; equally, if they had none. */
  static void renormalise(double[][] weights, double[][] absent, int row) {
    for (int s = 0; s < weights[0].length; s++) {
      double total = 0;
      double present = 0;
      for (int k = 0; k < weights.length; k++) {
        total += (1 - absent[k][row]) * weights[k][s];
        present += 1 - absent[k][row];
      }
      for (int k = 0; k < weights.length; k++) {
        weights[k][s] = absent[k][row] == 1 ? 0 : total > 0 ? weights[k][s] / total : 1 / present;
      }
    }
  }
}
