package io.hierstack.posterior;

import io.hierstack.common.Progress;
import io.hierstack.encoding.Design;
import io.hierstack.encoding.Inputs;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.kernel.Simd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Visits the weights at each distinct input, on all cores, and never holds more than a batch. */
public final class WeightPass {
  /** Each thread has its own, so it may keep scratch space. */
  public interface Visitor {
    /** The weights of these rows, as [model][draw]. The array is reused after the call. */
    void visit(int[] rows, double[][] weights);

    /** The same, from the vector loops. */
    default void visit(int[] rows, WeightFloats weights) {
      visit(rows, weights.widened());
    }

    default Visitor andThen(Visitor next) {
      return new Both(this, next);
    }
  }

  private record Both(Visitor first, Visitor second) implements Visitor {
    @Override
    public void visit(int[] rows, double[][] weights) {
      first.visit(rows, weights);
      second.visit(rows, weights);
    }

    @Override
    public void visit(int[] rows, WeightFloats weights) {
      first.visit(rows, weights);
      second.visit(rows, weights);
    }
  }

  /** With fewer weights than this, the pass is over before vector loops are compiled. */
  private static final long FEWEST_FOR_VECTORS = 150_000_000;

  private static final int FEWEST_DRAWS_FOR_VECTORS = 32;
  private static final int VECTOR_BATCH = 128;
  private static final int BATCHES_FOR_A_THREAD = 8;
  private static final int MOST_ROWS_IN_A_VISIT = 1024;

  private WeightPass() {}

  public static void run(
      WeightSource source, Inputs inputs, Progress progress, Supplier<Visitor> perThread) {
    int threads = Parallel.threads();
    int[][] members = inPieces(inputs.distinct().members());
    long work = (long) inputs.count() * source.draws() * source.model().models().size();
    Optional<SoftmaxDraws> linear =
        work >= FEWEST_FOR_VECTORS && source.draws() >= FEWEST_DRAWS_FOR_VECTORS
            ? source.linear()
            : Optional.empty();
    int size =
        linear.isPresent()
            ? Math.min(VECTOR_BATCH, 1 + members.length / threads / BATCHES_FOR_A_THREAD)
            : Math.max(1, Math.min(source.batchSize(), members.length));
    linear.ifPresent(draws -> WeightOrder.sort(members, inputs, threads));
    AtomicLong done = new AtomicLong();
    Parallel.forEach(
        (members.length + size - 1) / size,
        threads,
        () -> {
          Worker worker = new Worker(source, linear, size, perThread.get());
          return batch -> {
            int from = batch * size;
            int to = Math.min(members.length, from + size);
            int[][] rows = Arrays.copyOfRange(members, from, to);
            int[] firstRows = new int[rows.length];
            long count = 0;
            for (int i = 0; i < rows.length; i++) {
              firstRows[i] = rows[i][0];
              count += rows[i].length;
            }
            worker.visit(inputs.select(firstRows), rows);
            progress.report("Weights", done.addAndGet(count), inputs.count());
          };
        });
  }

  /** A visitor may have work for each row, which one common input must not keep to one core. */
  private static int[][] inPieces(int[][] groups) {
    List<int[]> pieces = new ArrayList<>(groups.length);
    for (int[] rows : groups) {
      for (int from = 0; from < rows.length; from += MOST_ROWS_IN_A_VISIT) {
        int to = Math.min(rows.length, from + MOST_ROWS_IN_A_VISIT);
        pieces.add(to - from == rows.length ? rows : Arrays.copyOfRange(rows, from, to));
      }
    }
    return pieces.toArray(int[][]::new);
  }

  /** One thread's share of a pass. */
  private static final class Worker {
    private final WeightSource source;
    private final Optional<SoftmaxDraws.Softmax> softmax;
    private final Visitor visitor;
    private final double[][][] weights;
    private final double[][] scratch;

    Worker(WeightSource source, Optional<SoftmaxDraws> linear, int size, Visitor visitor) {
      this.source = source;
      this.softmax = linear.map(draws -> draws.new Softmax(Simd.loops()));
      this.visitor = visitor;
      int models = source.model().models().size();
      this.weights = new double[linear.isPresent() ? 1 : size][models][source.draws()];
      this.scratch = new double[2][source.draws()];
    }

    /** Takes some inputs, and the rows that have each. */
    void visit(Inputs batch, int[][] rows) {
      if (softmax.isEmpty()) {
        visitInDoubles(batch, rows);
        return;
      }
      List<Design> designs = source.model().designs(batch);
      for (int i = 0; i < rows.length; i++) {
        Optional<WeightFloats> found = softmax.get().at(batch, designs, i);
        if (found.isPresent()) {
          visitor.visit(rows[i], found.get());
        } else {
          visitInDoubles(batch.select(new int[] {i}), new int[][] {rows[i]});
        }
      }
    }

    private void visitInDoubles(Inputs batch, int[][] rows) {
      source.fill(batch, weights, scratch);
      for (int i = 0; i < rows.length; i++) {
        if (batch.hasGaps()) {
          renormalise(weights[i], batch.absent(), i);
        }
        visitor.visit(rows[i], weights[i]);
      }
    }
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
