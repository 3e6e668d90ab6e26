import io.hierstack.Engine;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.Weigher;
import io.hierstack.Weights;
import io.hierstack.table.Table;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A weigher's size, error and pace on rows that it has not seen, from one thread and from many. */
public class Serving {
  private static final long NANOS = 3_000_000_000L;
  private static volatile double sink;

  public static void main(String[] args) throws InterruptedException {
    Table wells = Table.read(Path.of("testdata/wells/train.csv"));
    Table test = Table.read(Path.of("testdata/wells/test.csv"));
    measure(wells, test, "cells(edu:assoc) + relu(dist100, log_arsenic)");
    measure(
        wells.rows(IntStream.range(0, 80).toArray()),
        test.rows(IntStream.range(0, 200).toArray()),
        "gp(dist100, basis=exact)");
  }

  private static void measure(Table train, Table test, String formula) throws InterruptedException {
    StackingFit fit = Stacking.of(train).by(formula).engine(Engine.JVM).fit();
    Weigher weigher = fit.weigher();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    weigher.write(bytes);
    List<Map<String, Object>> rows = rows(test, weigher.inputs());
    Weights exact = fit.meanWeights(test);
    double error = 0;
    for (int row = 0; row < rows.size(); row++) {
      double[] served = weigher.weights(rows.get(row));
      for (int k = 0; k < served.length; k++) {
        error += Math.abs(served[k] - exact.row(row)[k]) / served.length / rows.size();
      }
    }
    System.out.printf(
        "%s, %d rows: %d KB, %d draws, mean error %.4f (it reports %.4f)%n",
        formula, train.rowCount(), bytes.size() / 1000, weigher.draws(), error, weigher.meanError());

    serve(weigher, rows);
    var memory = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = memory.getCurrentThreadAllocatedBytes();
    long served = serve(weigher, rows);
    System.out.printf(
        "  1 thread: %.1f us and %.1f KB of garbage a row%n",
        NANOS / 1e3 / served, (memory.getCurrentThreadAllocatedBytes() - before) / 1e3 / served);
    for (int count : new int[] {Runtime.getRuntime().availableProcessors(), 16}) {
      long[] counts = new long[count];
      List<Thread> threads =
          IntStream.range(0, count)
              .mapToObj(t -> new Thread(() -> counts[t] = serve(weigher, rows)))
              .toList();
      long start = System.nanoTime();
      threads.forEach(Thread::start);
      for (Thread thread : threads) {
        thread.join();
      }
      double seconds = (System.nanoTime() - start) / 1e9;
      System.out.printf(
          "  %d threads: %,.0f rows a second%n", count, java.util.Arrays.stream(counts).sum() / seconds);
    }
  }

  private static long serve(Weigher weigher, List<Map<String, Object>> rows) {
    long count = 0;
    double total = 0;
    for (long end = System.nanoTime() + NANOS; System.nanoTime() < end; count++) {
      total += weigher.weights(rows.get((int) (count % rows.size())))[0];
    }
    sink = total;
    return count;
  }

  private static List<Map<String, Object>> rows(Table table, List<String> inputs) {
    List<Map<String, Object>> rows =
        IntStream.range(0, table.rowCount()).<Map<String, Object>>mapToObj(r -> new HashMap<>()).toList();
    for (String input : inputs) {
      String[] texts = table.column(input).texts();
      for (int row = 0; row < texts.length; row++) {
        boolean word = Character.isLetter(texts[row].charAt(0));
        rows.get(row).put(input, word ? texts[row] : (Object) Double.valueOf(texts[row]));
      }
    }
    return rows;
  }
}
