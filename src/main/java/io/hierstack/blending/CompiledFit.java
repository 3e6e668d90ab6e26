package io.hierstack.blending;

import io.hierstack.calibration.Calibration;
import io.hierstack.calibration.Rows;
import io.hierstack.draws.Draws;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.model.MissingModels;
import io.hierstack.panel.Panel;
import io.hierstack.posterior.Predictor;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.predictive.PredictionColumns;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * All that new rows need of a fit. It knows nothing of engines or of training rows, so a weigher is
 * one of these with fewer draws and trees.
 *
 * @param densityColumns each model's column of log densities
 * @param summaries of the training columns; a fit makes them only when they are asked for
 * @param calibration empty for the plain mixture; a fit learns it only when it is asked for
 */
public record CompiledFit(
    Predictor predictor,
    MissingModels missing,
    Optional<Panel> panel,
    List<String> densityColumns,
    Optional<Scoring> scoring,
    Supplier<ColumnSummaries> summaries,
    Supplier<Optional<Calibration>> calibration) {
  private static final String SELECTING = "pointwise-selection";

  /** Reads a fit's manifest or a weigher's header, of any format. */
  public static CompiledFit fromJson(JsonValue json, Draws draws) {
    WeightModel model = WeightModel.fromJson(json);
    List<String> columns = json.strings("density_columns");
    JsonValue.expect(
        columns.size() == model.models().size()
            && model.coefficientCount() <= (long) model.logits() * draws.names().size(),
        "a column for each model, and draws of each coefficient",
        json.required("density_columns"));
    Predictor predictor =
        new Predictor(model, draws, (long) json.required("sampler").number("seed"));
    ColumnSummaries summaries = ColumnSummaries.fromJson(json.path("column_summaries"));
    Optional<Calibration> calibration = json.optional("calibration").map(Calibration::fromJson);
    return new CompiledFit(
        json.path("method").asText().equals(SELECTING) ? predictor.selecting() : predictor,
        json.has("missing_models")
            ? json.constant("missing_models", MissingModels.values())
            : MissingModels.REFUSE,
        json.optional("panel").map(Panel::fromJson),
        columns,
        json.optional("scoring").map(text -> Scoring.parse(text.asText())),
        () -> summaries,
        () -> calibration);
  }

  /** All but the draws, under the keys of a fit's manifest. */
  public Map<String, Object> toJson() {
    Map<String, Object> json = predictor.model().toJson();
    json.put("density_columns", densityColumns);
    json.put("sampler", Map.of("seed", predictor.seed()));
    if (predictor.selects()) {
      json.put("method", SELECTING);
    }
    if (missing != MissingModels.REFUSE) {
      json.put("missing_models", missing);
    }
    panel.ifPresent(it -> json.put("panel", it.toJson()));
    scoring.ifPresent(it -> json.put("scoring", it.toString()));
    calibration.get().ifPresent(it -> json.put("calibration", it.toJson()));
    json.put("column_summaries", summaries.get().toJson());
    return json;
  }

  public CompiledFit with(Predictor weights, Optional<Calibration> correction) {
    return new CompiledFit(
        weights, missing, panel, densityColumns, scoring, summaries, () -> correction);
  }

  public CompiledFit with(MissingModels choice) {
    return new CompiledFit(
        predictor, choice, panel, densityColumns, scoring, summaries, calibration);
  }

  public List<String> models() {
    return predictor.model().models();
  }

  /** The table, with a panel's horizons if the weights depend on them. */
  public Table withHorizon(Table table) {
    return panel
        .filter(it -> predictor.model().formula().columns().contains(Panel.HORIZON))
        .map(it -> it.withHorizon(table))
        .orElse(table);
  }

  /** What the weights need to know of some new rows. */
  public Inputs inputs(Table table) {
    double[][] absent =
        missing == MissingModels.RENORMALISE
            ? predictionColumns(table.columnNames()).absent(table, densityColumns)
            : new double[0][];
    return predictor.model().checkedInputs(completed(table, absent)).without(absent);
  }

  /**
   * The table with its horizons, and an empty column for each input of a model that no row has.
   *
   * @param absent as in {@link Inputs}
   */
  Table completed(Table table, double[][] absent) {
    double[] empty = new double[table.rowCount()];
    Arrays.fill(empty, Double.NaN);
    Table filled = withHorizon(table);
    for (int k = 0; k < absent.length; k++) {
      if (Arrays.stream(absent[k]).allMatch(flag -> flag == 1)) {
        for (String name : predictor.model().columnsOf(models().get(k))) {
          filled = filled.has(name) ? filled : filled.with(name, empty);
        }
      }
    }
    return filled;
  }

  /** Which of these columns hold the models' predictions, read as those of training were. */
  public PredictionColumns predictionColumns(Collection<String> names) {
    return scoring.orElse(Scoring.withoutOutcome()).columns(names, models());
  }

  /** Makes each row's weights and predictions one distribution. */
  public IntFunction<Predictive> forecasts(
      Predictions predictions, Table table, WeightSummary weights) {
    Rows rows = new Rows(predictions, table, weights.models(), weights::row);
    return calibration
        .get()
        .map(learned -> learned.forecasts(rows))
        .orElse(row -> rows.mix(row).mixture());
  }
}
