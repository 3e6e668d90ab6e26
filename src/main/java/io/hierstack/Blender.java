package io.hierstack;

import io.hierstack.blending.CompiledFit;
import io.hierstack.blending.NewRows;
import io.hierstack.blending.WeighedRows;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.MissingModels;
import io.hierstack.model.PanelColumns;
import io.hierstack.panel.Panel;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;

/** What weighs and blends new rows: a whole {@link StackingFit}, or its small {@link Weigher}. */
public abstract class Blender {
  Blender() {}

  abstract CompiledFit compiled();

  /** A copy with another choice of what to do where a new row lacks a model. */
  public abstract Blender withMissingModels(MissingModels choice);

  /** A copy whose blend is the plain mixture of the models' predictions. */
  public abstract Blender uncalibrated();

  /** The names of the models, in the order of every array of weights. */
  public List<String> models() {
    return compiled().models();
  }

  /** The weights in each row, and their score if the table has the models' log densities. */
  public Prediction predict(Table table, Progress progress) {
    return new Prediction(compiled(), table, progress);
  }

  /**
   * Each new row's final forecast, from the models' predictions in its columns. They are read as
   * those of training were.
   */
  public Blended blend(Table table) {
    return blend(table, Progress.NONE);
  }

  /** The same, reporting its progress. */
  public Blended blend(Table table, Progress progress) {
    Scoring scoring = scoring().orElse(Scoring.withoutOutcome());
    List<String> given = scoring.available(table, models());
    // With no predictions at all, reading every model says what columns are expected.
    return blend(scoring.read(table, given.isEmpty() ? models() : given), progress);
  }

  /** The same, for predictions that are already read, such as predictive draws. */
  public Blended blend(Predictions predictions) {
    return blend(predictions, Progress.NONE);
  }

  /** The same, reporting its progress. */
  public Blended blend(Predictions predictions, Progress progress) {
    List<String> given = predictions.models();
    for (String model : given) {
      if (!models().contains(model)) {
        throw new InputException(
            "The fit has no model '" + model + "'. " + Text.suggest(model, models()));
      }
    }
    WeighedRows weighed =
        new WeighedRows(
            compiled(),
            predictions.table(),
            (model, row) ->
                given.contains(model) && predictions.get(row, given.indexOf(model)).isPresent(),
            progress);
    List<String> named = panel().map(PanelColumns::all).orElse(List.of());
    List<String> keys = predictions.table().columnNames().stream().filter(named::contains).toList();
    return new Blended(
        usable(weighed),
        predictions.table().select(keys).rows(weighed.kept()),
        predictions.classes(),
        compiled()
            .forecasts(
                predictions.rows(weighed.kept()),
                weighed.table().rows(weighed.kept()),
                weighed.weights()));
  }

  /**
   * The mean weights of new rows, for mixing predictive draws or other columns by hand.
   *
   * @param predicts whether a model has a prediction for a row, which is counted from 0
   */
  public UsableRows weightsAmong(
      Table table, BiPredicate<String, Integer> predicts, Progress progress) {
    return usable(new WeighedRows(compiled(), table, predicts, progress));
  }

  /** Whether {@link #blend} corrects the mixture. It does so only if held-out rows gained by it. */
  public boolean isCalibrated() {
    return compiled().calibration().get().isPresent();
  }

  /** What it does where a model is missing: as in training, unless it was changed since. */
  public MissingModels missingModels() {
    return compiled().missing();
  }

  /**
   * How the training table's predictions were scored, if it said: how to read those of new rows.
   */
  public Optional<Scoring> scoring() {
    return compiled().scoring();
  }

  /** The columns of the panel of forecasts that this was fitted to, if it was. */
  public Optional<PanelColumns> panel() {
    return compiled().panel().map(Panel::columns);
  }

  private UsableRows usable(WeighedRows weighed) {
    List<Warning> warnings = new ArrayList<>(weighed.warnings());
    int[] unseen = weighed.weights().unseen().stream().map(row -> weighed.kept()[row]).toArray();
    warnings.addAll(NewRows.warnings(compiled(), weighed.table(), unseen));
    return new UsableRows(weighed.kept(), new Weights(weighed.weights()), List.copyOf(warnings));
  }
}
