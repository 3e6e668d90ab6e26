package io.hierstack.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.hierstack.Weigher;
import io.hierstack.common.InputException;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.functions;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs on a local Spark with Java's serialiser. {@link ClusterIT} uses Kryo. */
class HierarchicalStackingTest {
  private static final List<String> SUMMARIES = List.of("mean", "sd", "q05", "q50", "q95");

  @TempDir static Path folder;

  private static SparkSession spark;
  private static Dataset<Row> train;
  private static Dataset<Row> fresh;

  @BeforeAll
  static void start() throws IOException {
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
            .getOrCreate();
    train = read(Stores.write(folder.resolve("train.csv"), 1, 200, 200, 20, 80));
    fresh = read(Stores.write(folder.resolve("new.csv"), 2, 30, 30, 5, 5, 5));
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @Test
  void aSavedPipelineGivesWhatTheCommandLineDoes() throws Exception {
    HierarchicalStacking stacking = stacking().setQuantiles(0.025, 0.9).setWithWeights(true);
    String saved = folder.resolve("pipeline").toString();
    new Pipeline().setStages(new PipelineStage[] {stacking}).save(saved);
    Pipeline.load(saved).fit(train).write().overwrite().save(saved);
    Dataset<Row> blended = PipelineModel.load(saved).transform(fresh);

    Java.hierstack(folder, "fit train.csv --outcome sales --by auto --draws 100 --out fit");
    Java.hierstack(folder, "export fit --out weigher");
    Java.hierstack(folder, "blend weigher new.csv --quantiles 0.025,0.9 --out blended.csv");
    Table expected = Table.read(folder.resolve("blended.csv"));
    assertThat(blended.columns())
        .startsWith(fresh.columns())
        .endsWith("mean", "sd", "q02.5", "q90", "w_a", "w_b")
        .hasSize(fresh.columns().length + 6);
    for (String name : expected.columnNames()) {
      assertThat(numbers(blended, name))
          .containsExactly(expected.column(name).numbers(), within(1e-9));
    }
  }

  @Test
  void eachSegmentHasItsOwnStackOrIsReportedToFallBack() throws IOException {
    // A negative sd spoils both s3's stack and any pooled stack that includes s3.
    Dataset<Row> spoiled = train.withColumn("sd_a", expr("if(store = 's3', -1, sd_a)"));
    HierarchicalStacking stacking = stacking().setBy("linear(price)").setWithWeights(true);
    String saved = folder.resolve("segments").toString();
    stacking.setSegmentCol("store").fit(spoiled).save(saved);
    HierarchicalStackingModel model = HierarchicalStackingModel.load(saved);

    List<Row> report = model.report().collectAsList();
    assertThat(report)
        .extracting(row -> row.get(0), row -> row.get(1), row -> row.isNullAt(3))
        .containsExactly(
            tuple(null, 400L, true),
            tuple("s0", 200L, true),
            tuple("s1", 200L, true),
            tuple("s2", 20L, false),
            tuple("s3", 80L, false));
    assertThat(report.get(3).getString(3)).contains("too small");
    assertThat(report.get(4).getString(3)).contains("sd_a");
    assertThat(model.toString()).contains("2 of 4 segments", "'s2'", "'s3'");

    Dataset<Row> blended = model.transform(fresh);
    assertThat(blended.where("pooled").select("store").distinct().collectAsList())
        .extracting(row -> row.getString(0))
        .containsExactlyInAnyOrder("s2", "s3", "s4");
    assertThat(numbers(blended.where("store = 's0' and price < 0.3"), "w_a")[0]).isGreaterThan(0.8);
    assertThat(numbers(blended.where("store = 's1' and price < 0.3"), "w_a")[0]).isLessThan(0.2);

    Dataset<Row> alone =
        stacking.setSegmentCol("").fit(train.where("store = 's1'")).transform(fresh);
    for (String name : SUMMARIES) {
      assertThat(numbers(blended.where("store = 's1'"), name))
          .containsExactly(numbers(alone.where("store = 's1'"), name));
    }
  }

  @Test
  void aLargeDataSetIsSampledBySeedAndSaysSo() {
    HierarchicalStacking stacking = stacking().setBy("1").setMaxRows(100);
    HierarchicalStackingModel model = stacking.fit(train);
    assertThat(model.toString()).contains("a seeded sample of 100 of 500 rows");
    double[] means = numbers(model.transform(fresh), "mean");
    assertThat(numbers(stacking.fit(train).transform(fresh), "mean")).containsExactly(means);
    assertThat(numbers(stacking.setSeed(2).fit(train).transform(fresh), "mean"))
        .isNotEqualTo(means);
  }

  @Test
  void itStacksClassifiersVectorsWhenOneIsMissing() {
    Dataset<Row> rows =
        train.select(
            col("price"), expr("double(sales > 10)").as("label"), chances("a"), chances("b"));
    HierarchicalStackingModel model =
        new HierarchicalStacking()
            .setBy("1")
            .setDraws(100)
            .setRenormalise(true)
            .setOutputPrefix("blend_")
            .fit(rows);
    Row first = model.transform(rows.withColumn("p_b", when(lit(false), col("p_b")))).first();
    double chance = first.<Vector>getAs("p_a").apply(1);
    assertThat(first.<Double>getAs("blend_p_1")).isCloseTo(chance, within(1e-12));
    assertThat(first.<String>getAs("blend_class")).isEqualTo(chance > 0.5 ? "1" : "0");
  }

  @Test
  void mistakesAreNamedBeforeAnyRowIsBlended() {
    assertThatThrownBy(() -> stacking().setLabelCol("sale").fit(train))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("'sales'");
    assertThatThrownBy(() -> stacking().fit(train.withColumn("sd", col("price"))))
        .hasMessageContaining("setOutputPrefix");
    assertThatThrownBy(() -> stacking().fit(train.where("false"))).hasMessageContaining("no rows");
    assertThatThrownBy(() -> stacking().setBy("cells(town)").fit(train))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("'town'");
  }

  @Test
  void aPlainKryoCarriesAWeigher() {
    Weigher weigher = stacking().setBy("linear(price)").fit(train).weigher();
    Output bytes = new Output(1 << 10, -1);
    new Kryo().writeClassAndObject(bytes, weigher);
    Weigher shipped = (Weigher) new Kryo().readClassAndObject(new Input(bytes.toBytes()));
    Map<String, Object> row = Map.of("price", 0.2, "mean_a", 9, "sd_a", 1, "mean_b", 12, "sd_b", 1);
    assertThat(shipped.blend(row).quantile(0.9)).isEqualTo(weigher.blend(row).quantile(0.9));
  }

  private static Column chances(String model) {
    String chance = "1 / (1 + exp(10 - mean_" + model + "))";
    return functions
        .array_to_vector(expr("array(1 - " + chance + ", " + chance + ")"))
        .as("p_" + model);
  }

  private static HierarchicalStacking stacking() {
    return new HierarchicalStacking().setLabelCol("sales").setDraws(100);
  }

  private static Dataset<Row> read(Path file) {
    return spark.read().option("header", true).option("inferSchema", true).csv(file.toString());
  }

  private static double[] numbers(Dataset<Row> rows, String name) {
    return rows.collectAsList().stream().mapToDouble(row -> row.<Double>getAs(name)).toArray();
  }
}
