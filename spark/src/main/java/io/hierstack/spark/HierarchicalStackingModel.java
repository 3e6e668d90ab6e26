package io.hierstack.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import io.hierstack.Weigher;
import io.hierstack.internal.strings.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.StructType;

/**
 * Fitted stacks, which append each row's blended forecast: {@code mean}, {@code sd} and quantiles,
 * or {@code p_CLASS} and {@code class}. With segments, {@code pooled} is true in the rows whose
 * segment has no stack of its own.
 */
public final class HierarchicalStackingModel extends Model<HierarchicalStackingModel>
    implements StackingParams, MLWritable {
  /** No segment has this name, since it is that of a null. */
  private static final String POOLED = "";

  private static final String BLEND = "hierstack_blend";

  private final String uid;

  /** The pooled stack and then the segments'. */
  private List<Stack> stacks = List.of();

  private Map<String, Weigher> weighers = Map.of();

  /** Makes a model with no stacks; only Spark's loader needs this. */
  public HierarchicalStackingModel(String uid) {
    this.uid = uid;
    Output.setDefaults(this);
  }

  /** Opens a model that was saved by itself, outside a pipeline. */
  public static HierarchicalStackingModel load(String path) {
    return read().load(path);
  }

  /** The reader of saved models, which a pipeline looks for under this name. */
  public static MLReader<HierarchicalStackingModel> read() {
    return new MLReader<>() {
      @Override
      public HierarchicalStackingModel load(String path) {
        var reader = new DefaultParamsReader<HierarchicalStackingModel>();
        reader.session(sparkSession());
        List<Row> saved = sparkSession().read().parquet(path + "/data").collectAsList();
        return reader.load(path).with(saved.stream().map(Stack::of).toList());
      }
    };
  }

  @Override
  public MLWriter write() {
    return new MLWriter() {
      @Override
      public void saveImpl(String path) {
        try {
          new DefaultParamsWriter(HierarchicalStackingModel.this)
              .session(sparkSession())
              .save(path);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
        frame(sparkSession()).write().parquet(path + "/data");
      }
    };
  }

  /** Sets the quantiles that are appended: 0.05, 0.5 and 0.95 by default. */
  public HierarchicalStackingModel setQuantiles(double... levels) {
    set(quantiles(), levels.clone());
    return this;
  }

  /** Sets whether each model's weight is appended too, as {@code w_NAME}. */
  public HierarchicalStackingModel setWithWeights(boolean value) {
    set(withWeights(), value);
    return this;
  }

  /** Sets the text before the name of each appended column. */
  public HierarchicalStackingModel setOutputPrefix(String prefix) {
    set(outputPrefix(), prefix);
    return this;
  }

  /** The pooled stack's weigher, to serve outside Spark. */
  public Weigher weigher() {
    return Objects.requireNonNull(weighers.get(POOLED), "The model was neither fitted nor loaded");
  }

  /** The weigher that blends a segment's rows, which is the pooled one if it has none. */
  public Weigher weigher(String segment) {
    return weighers.getOrDefault(Cells.segment(segment), weigher());
  }

  /**
   * A row for each stack: its {@code segment} (null for the pooled one), its {@code rows}, how many
   * were {@code sampled}, the {@code problem} that made it fall back, and its {@code warnings}.
   */
  public Dataset<Row> report() {
    return frame(SparkSession.active()).drop("weigher");
  }

  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    transformSchema(data.schema());
    Output output = output();
    Broadcast<Map<String, Weigher>> shipped =
        JavaSparkContext.fromSparkContext(data.sparkSession().sparkContext()).broadcast(weighers);
    UDF2<String, Row, Row> blend =
        (name, cells) -> {
          String segment = Cells.segment(name);
          boolean pooled = segment.isEmpty() || !shipped.value().containsKey(segment);
          Weigher weigher = Objects.requireNonNull(shipped.value().get(pooled ? POOLED : segment));
          return output.row(weigher, Cells.values(cells), pooled);
        };
    Set<String> inputs = inputs();
    List<String> models = weigher().models();
    String segmentCol = getOrDefault(segmentCol());
    Column blended =
        udf(blend, output.schema())
            .apply(
                segmentCol.isEmpty() ? lit(POOLED) : Cells.named(segmentCol).cast("string"),
                Cells.of(
                    data.schema(),
                    name -> inputs.contains(name) || models.stream().anyMatch(name::contains)));
    return data.withColumn(BLEND, blended).select(col("*"), col(BLEND + ".*")).drop(BLEND);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    HierarchicalStacking.requireColumns(schema, getOrDefault(segmentCol()));
    return output().appendedTo(schema);
  }

  @Override
  public HierarchicalStackingModel copy(ParamMap extra) {
    HierarchicalStackingModel copy = new HierarchicalStackingModel(uid);
    copy.stacks = stacks;
    copy.weighers = weighers;
    return copyValues(copy, extra).setParent(parent());
  }

  @Override
  public String uid() {
    return uid;
  }

  /** Says how many rows were sampled, and which segments fell back on the pooled stack. */
  @Override
  public String toString() {
    if (stacks.isEmpty()) {
      return uid;
    }

    Stack pooled = stacks.get(0);
    String text =
        Text.format(
            "The pooled stack of %s learned from %s %,d rows.",
            Text.list(weigher().models()),
            pooled.sampled() < pooled.rows()
                ? Text.format("a seeded sample of %,d of", pooled.sampled())
                : "all",
            pooled.rows());
    List<String> fallen =
        stacks.stream().filter(s -> s.problem() != null).map(s -> "'" + s.segment() + "'").toList();
    if (stacks.size() > 1) {
      text +=
          Text.format(
              " %,d of %,d segments have their own.", weighers.size() - 1, stacks.size() - 1);
    }
    return fallen.isEmpty()
        ? text
        : text + " It stands in for " + Text.list(fallen) + "; report() says why.";
  }

  /**
   * Takes the stacks, in any order. A segment with other columns than the pooled one falls back.
   */
  HierarchicalStackingModel with(List<Stack> fitted) {
    List<Stack> sorted = new ArrayList<>(fitted);
    sorted.sort(Comparator.comparing(Stack::segment, Comparator.nullsFirst(String::compareTo)));
    Weigher pooled = sorted.get(0).open().orElseThrow();
    stacks = new ArrayList<>();
    weighers = new HashMap<>();
    for (Stack stack : sorted) {
      Weigher own = stack.open().orElse(null);
      if (own != null
          && !(own.classes().equals(pooled.classes()) && own.models().equals(pooled.models()))) {
        String problem = "Its models or classes are not those of the pooled rows.";
        stacks.add(Stack.failed(stack.segment(), stack.rows(), problem));
        continue;
      }
      stacks.add(stack);
      if (own != null) {
        weighers.put(Cells.segment(stack.segment()), own);
      }
    }
    return this;
  }

  private Dataset<Row> frame(SparkSession spark) {
    return spark.createDataFrame(stacks.stream().map(Stack::toRow).toList(), Stack.SCHEMA);
  }

  private Output output() {
    return Output.of(this, weigher().classes(), weigher().models());
  }

  private Set<String> inputs() {
    Set<String> inputs = new HashSet<>();
    weighers.values().forEach(weigher -> inputs.addAll(weigher.inputs()));
    return inputs;
  }
}
