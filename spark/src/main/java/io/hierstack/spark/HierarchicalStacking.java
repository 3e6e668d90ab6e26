package io.hierstack.spark;

import io.hierstack.Engine;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.common.InputException;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Formula;
import io.hierstack.model.MissingModels;
import io.hierstack.predictive.Family;
import io.hierstack.predictive.ScoredTable;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * Learns where each model is good, from held-out predictions in columns that are named as for the
 * command line: {@code mean_NAME}, {@code sd_NAME}, {@code q05_NAME} or {@code p_NAME}.
 *
 * <pre>{@code
 * new HierarchicalStacking().setLabelCol("y").setSegmentCol("store").fit(heldOut).transform(rows)
 * }</pre>
 */
public final class HierarchicalStacking extends Estimator<HierarchicalStackingModel>
    implements StackingParams, DefaultParamsWritable {
  private final String uid;

  /** Makes an estimator with the default parameters. */
  public HierarchicalStacking() {
    this(Identifiable.randomUID("hierstack"));
  }

  /** Makes an estimator with this identifier. */
  public HierarchicalStacking(String uid) {
    this.uid = uid;
    Output.setDefaults(this);
    setDefault(labelCol(), "label");
    setDefault(by(), "auto");
    setDefault(models(), new String[0]);
    setDefault(groupCol(), "");
    setDefault(weightCol(), "");
    setDefault(family(), "");
    setDefault(positive(), "");
    setDefault(renormalise(), false);
    setDefault(maxRows(), 50_000);
    setDefault(minSegmentRows(), 50);
    setDefault(draws(), SamplerSettings.defaults().draws());
    setDefault(seed(), SamplerSettings.defaults().seed());
  }

  /** Opens an estimator that was saved by itself, outside a pipeline. */
  public static HierarchicalStacking load(String path) {
    return read().load(path);
  }

  /** The reader of saved estimators, which a pipeline looks for under this name. */
  public static MLReader<HierarchicalStacking> read() {
    return new DefaultParamsReader<>();
  }

  /** Sets the column of observed outcomes: {@code label} by default. */
  public HierarchicalStacking setLabelCol(String value) {
    set(labelCol(), value);
    return this;
  }

  /**
   * Sets how the weights vary: {@code auto}, the default, or a formula such as {@code cells(a)}.
   */
  public HierarchicalStacking setBy(String value) {
    set(by(), value);
    return this;
  }

  /** Sets the column whose values, such as stores, each get a stack of their own. */
  public HierarchicalStacking setSegmentCol(String value) {
    set(segmentCol(), value);
    return this;
  }

  /** Sets the models to stack, by name: by default, all that have columns of predictions. */
  public HierarchicalStacking setModels(String... value) {
    set(models(), value.clone());
    return this;
  }

  /** Sets the site or subject that rows share, so that it is never split between folds. */
  public HierarchicalStacking setGroupCol(String value) {
    set(groupCol(), value);
    return this;
  }

  /** Sets the column that says how much each row counts. */
  public HierarchicalStacking setWeightCol(String value) {
    set(weightCol(), value);
    return this;
  }

  /** Sets the distribution that the means and sds describe, such as {@code poisson}. */
  public HierarchicalStacking setFamily(String value) {
    set(family(), value);
    return this;
  }

  /** Sets the class whose chance {@code p_NAME} gives. */
  public HierarchicalStacking setPositive(String value) {
    set(positive(), value);
    return this;
  }

  /** Sets whether the other models share the weight of one that is null in a row. */
  public HierarchicalStacking setRenormalise(boolean value) {
    set(renormalise(), value);
    return this;
  }

  /**
   * Sets the size of the sample that a stack learns from if it has more rows: 50,000 by default.
   */
  public HierarchicalStacking setMaxRows(int value) {
    set(maxRows(), value);
    return this;
  }

  /** Sets the fewest rows with which a segment gets a stack of its own: 50 by default. */
  public HierarchicalStacking setMinSegmentRows(int value) {
    set(minSegmentRows(), value);
    return this;
  }

  /** Sets the draws in each of the sampler's chains. */
  public HierarchicalStacking setDraws(int value) {
    set(draws(), value);
    return this;
  }

  /** Sets the seed of the sample and the sampler. */
  public HierarchicalStacking setSeed(long value) {
    set(seed(), value);
    return this;
  }

  /** Sets the quantiles that are appended: 0.05, 0.5 and 0.95 by default. */
  public HierarchicalStacking setQuantiles(double... value) {
    set(quantiles(), value.clone());
    return this;
  }

  /** Sets whether each model's weight is appended too, as {@code w_NAME}. */
  public HierarchicalStacking setWithWeights(boolean value) {
    set(withWeights(), value);
    return this;
  }

  /** Sets the text before the name of each appended column. */
  public HierarchicalStacking setOutputPrefix(String value) {
    set(outputPrefix(), value);
    return this;
  }

  /** The parameter that {@link #setLabelCol} sets. */
  public Param<String> labelCol() {
    return new Param<>(this, "labelCol", "the column of observed outcomes");
  }

  /** The parameter that {@link #setBy} sets. */
  public Param<String> by() {
    return new Param<>(this, "by", "how the weights vary: auto, or a formula");
  }

  /** The parameter that {@link #setModels} sets. */
  public StringArrayParam models() {
    return new StringArrayParam(this, "models", "the models to stack");
  }

  /** The parameter that {@link #setGroupCol} sets. */
  public Param<String> groupCol() {
    return new Param<>(this, "groupCol", "the site or subject that rows share");
  }

  /** The parameter that {@link #setWeightCol} sets. */
  public Param<String> weightCol() {
    return new Param<>(this, "weightCol", "how much each row counts");
  }

  /** The parameter that {@link #setFamily} sets. */
  public Param<String> family() {
    return new Param<>(this, "family", "the distribution that mean_ and sd_ describe");
  }

  /** The parameter that {@link #setPositive} sets. */
  public Param<String> positive() {
    return new Param<>(this, "positive", "the class whose chance p_NAME gives");
  }

  /** The parameter that {@link #setRenormalise} sets. */
  public BooleanParam renormalise() {
    return new BooleanParam(
        this, "renormalise", "whether the others share a missing model's weight");
  }

  /** The parameter that {@link #setMaxRows} sets. */
  public IntParam maxRows() {
    return new IntParam(
        this, "maxRows", "the size of the sample that a stack learns from", ParamValidators.gt(0));
  }

  /** The parameter that {@link #setMinSegmentRows} sets. */
  public IntParam minSegmentRows() {
    return new IntParam(
        this,
        "minSegmentRows",
        "the fewest rows that get a stack of their own",
        ParamValidators.gt(0));
  }

  /** The parameter that {@link #setDraws} sets. */
  public IntParam draws() {
    return new IntParam(
        this, "draws", "the draws in each of the sampler's chains", ParamValidators.gt(0));
  }

  /** The parameter that {@link #setSeed} sets. */
  public LongParam seed() {
    return new LongParam(this, "seed", "the seed of the sample and the sampler");
  }

  @Override
  public HierarchicalStackingModel fit(Dataset<?> data) {
    transformSchema(data.schema());
    String segmentCol = getOrDefault(segmentCol());
    Trainer trainer =
        new Trainer(this, (int) getOrDefault(maxRows()), (int) getOrDefault(minSegmentRows()));
    Dataset<Row> rows = Trainer.prepare(data, segmentCol, (long) getOrDefault(seed()));
    List<Stack> stacks = new ArrayList<>(segmentCol.isEmpty() ? List.of() : trainer.segments(rows));
    stacks.add(trainer.pooled(rows, stacks));
    HierarchicalStackingModel model = new HierarchicalStackingModel(uid).with(stacks);
    Stack pooled = stacks.get(stacks.size() - 1);
    log().warn(model.toString());
    pooled.warnings().forEach(log()::warn);
    return copyValues(model, ParamMap.empty()).setParent(this);
  }

  /** The classes and the models are known only once it is fitted, so their columns are left out. */
  @Override
  public StructType transformSchema(StructType schema) {
    requireColumns(
        schema,
        getOrDefault(labelCol()),
        getOrDefault(segmentCol()),
        getOrDefault(groupCol()),
        getOrDefault(weightCol()));
    Formula.parse(getOrDefault(by()));
    boolean numbers =
        Arrays.stream(schema.fieldNames()).anyMatch(name -> name.matches("(mean|q\\d+)_.+"));
    return numbers ? Output.of(this, List.of(), List.of()).appendedTo(schema) : schema;
  }

  @Override
  public HierarchicalStacking copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** Fits one table, as {@code hierstack fit --outcome} does. Executors have no CmdStan. */
  StackingFit learn(Table table) {
    Scoring scoring = Scoring.of(getOrDefault(labelCol()));
    if (!getOrDefault(family()).isEmpty()) {
      scoring = scoring.family(Family.named(getOrDefault(family())));
    }
    if (!getOrDefault(positive()).isEmpty()) {
      scoring = scoring.positive(getOrDefault(positive()));
    }
    ScoredTable scored = ScoredTable.of(table, scoring, List.of(getOrDefault(models())));
    boolean gaps = (boolean) getOrDefault(renormalise());
    Stacking stacking =
        Stacking.of(scored, gaps ? MissingModels.RENORMALISE : MissingModels.REFUSE)
            .by(getOrDefault(by()))
            .engine(Engine.JVM)
            .sampler(SamplerSettings.defaults().withDraws((int) getOrDefault(draws())))
            .seed((long) getOrDefault(seed()));
    if (!getOrDefault(groupCol()).isEmpty()) {
      stacking = stacking.group(getOrDefault(groupCol()));
    }
    if (!getOrDefault(weightCol()).isEmpty()) {
      stacking = stacking.rowWeights(getOrDefault(weightCol()));
    }
    return stacking.fit();
  }

  /** Refuses a schema that lacks one of these columns; an empty name stands for none. */
  static void requireColumns(StructType schema, String... names) {
    List<String> present = List.of(schema.fieldNames());
    for (String name : names) {
      if (!name.isEmpty() && !present.contains(name)) {
        throw new InputException(
            "The data set has no column '" + name + "'. " + Text.suggest(name, present));
      }
    }
  }
}
