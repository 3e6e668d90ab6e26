import static org.apache.spark.sql.functions.broadcast;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.monotonically_increasing_id;

import com.sun.management.OperatingSystemMXBean;
import io.hierstack.spark.HierarchicalStacking;
import io.hierstack.spark.HierarchicalStackingModel;
import java.lang.management.ManagementFactory;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The CPU time of a local Spark, with its compiler and collector, to blend many rows and to fit many
 * segments. Both are made of copies of the flights. The arguments are the numbers of each.
 */
public class SparkTiming {
  private static final int ROWS_IN_A_SEGMENT = 200;

  public static void main(String[] args) {
    SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "error")
            .getOrCreate();
    Dataset<Row> train = read(spark, "train");
    long rows = Long.parseLong(args[0]);
    long segments = Long.parseLong(args[1]);
    if (rows > 0) {
      blend(train, read(spark, "test"), rows);
    }
    if (segments > 0) {
      fitSegments(train, segments);
    }
    spark.stop();
  }

  private static void blend(Dataset<Row> train, Dataset<Row> test, long rows) {
    HierarchicalStackingModel model = new HierarchicalStacking().setLabelCol("y").fit(train);
    Dataset<Row> many = copies(test, rows).drop("copy");
    double start = cpuSeconds();
    model.transform(many).write().format("noop").mode("overwrite").save();
    double seconds = cpuSeconds() - start;
    System.out.printf(
        "%,d rows in %.0f s of CPU: %,.0f rows a second for each core%n",
        rows, seconds, rows / seconds);
  }

  private static void fitSegments(Dataset<Row> train, long segments) {
    long size = train.count();
    // Each copy is cut into segments at another offset, so that no two have the same rows.
    Dataset<Row> many =
        copies(train.withColumn("i", monotonically_increasing_id()), segments * ROWS_IN_A_SEGMENT)
            .withColumn(
                "store",
                expr("(copy * %d + (i + copy) %% %1$d) div %d".formatted(size, ROWS_IN_A_SEGMENT)))
            .drop("copy", "i");
    double start = cpuSeconds();
    HierarchicalStackingModel model =
        new HierarchicalStacking()
            .setLabelCol("y")
            .setSegmentCol("store")
            .setMaxRows((int) size)
            .fit(many);
    System.out.printf("%,d segments in %.0f s of CPU. %s%n", segments, cpuSeconds() - start, model);
  }

  private static Dataset<Row> copies(Dataset<Row> table, long rows) {
    return table.sparkSession().range(rows / table.count()).toDF("copy").crossJoin(broadcast(table));
  }

  private static Dataset<Row> read(SparkSession spark, String part) {
    String file = "scripts/benchmarks/flights-" + part + ".csv.gz";
    return spark.read().option("header", true).option("inferSchema", true).csv(file);
  }

  private static double cpuSeconds() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime() / 1e9;
  }
}
