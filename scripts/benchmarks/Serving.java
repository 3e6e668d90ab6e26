import com.sun.management.ThreadMXBean;
import io.hierstack.Blended;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.Weigher;
import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The size, error and pace of an automatic fit's weigher, on rows that it has not seen. The data are
 * flights from nycflights13 (Hadley Wickham, CC0), with five models' held-out predictions of y,
 * which is log(1 + arrival delay in minutes / 100).
 */
public class Serving {
  private static final int TIMED_ROWS = 200_000;
  private static volatile double sink;

  public static void main(String[] args) {
    Table train = Table.read(Path.of("scripts/benchmarks/flights-train.csv.gz"));
    Table test = Table.read(Path.of("scripts/benchmarks/flights-test.csv.gz"));
    measure("Means and sds", train, test);
    List<String> names = train.columnNames().stream().filter(n -> !n.startsWith("sd_")).toList();
    measure("Point forecasts", train.select(names), test.select(names));
  }

  private static void measure(String title, Table train, Table test) {
    StackingFit fit = Stacking.of(train, Scoring.of("y")).by("auto").fit();
    Weigher weigher = fit.weigher();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    weigher.write(bytes);
    List<Map<String, Object>> rows = rows(test);
    Blended whole = fit.blend(test);
    double[] errors = new double[rows.size()];
    Arrays.setAll(
        errors,
        i -> Math.abs(weigher.blend(rows.get(i)).mean() - whole.get(i).mean()) / whole.get(i).sd());
    Arrays.sort(errors);
    System.out.printf(
        "%s: %d KB; its mean is off by %.3f sds on average, %.3f in 95%% of rows, %.3f at most%n",
        title,
        bytes.size() / 1000,
        Arrays.stream(errors).average().orElseThrow(),
        errors[errors.length * 95 / 100],
        errors[errors.length - 1]);

    serve(weigher, rows);
    ThreadMXBean thread = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    long garbage = thread.getCurrentThreadAllocatedBytes();
    long nanos = thread.getCurrentThreadCpuTime();
    serve(weigher, rows);
    System.out.printf(
        "  %.1f us of CPU and %.1f KB of garbage for a row's mean and 90%% interval%n",
        (thread.getCurrentThreadCpuTime() - nanos) / 1e3 / TIMED_ROWS,
        (thread.getCurrentThreadAllocatedBytes() - garbage) / 1e3 / TIMED_ROWS);
  }

  private static void serve(Weigher weigher, List<Map<String, Object>> rows) {
    for (int i = 0; i < TIMED_ROWS; i++) {
      Predictive forecast = weigher.blend(rows.get(i % rows.size()));
      sink = forecast.mean() + forecast.quantile(0.05) + forecast.quantile(0.95);
    }
  }

  private static List<Map<String, Object>> rows(Table table) {
    List<Map<String, Object>> rows =
        IntStream.range(0, table.rowCount()).<Map<String, Object>>mapToObj(r -> new HashMap<>()).toList();
    for (String name : table.columnNames()) {
      boolean isText = table.column(name).kind() == Column.Kind.TEXT;
      String[] texts = table.column(name).texts();
      for (int row = 0; row < texts.length; row++) {
        rows.get(row).put(name, isText ? texts[row] : (Object) Double.valueOf(texts[row]));
      }
    }
    return rows;
  }
}
