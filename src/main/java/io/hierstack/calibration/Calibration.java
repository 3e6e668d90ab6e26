package io.hierstack.calibration;

import io.hierstack.encoding.Fields;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.predictive.Predictive;
import io.hierstack.trees.CrossFit;
import io.hierstack.trees.Predictors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** Turns a row's predictions and weights into its calibrated forecast. Immutable. */
public final class Calibration {
  private final Form form;
  private final int[] described;
  private final Optional<ForecastPaths> paths;
  private final Features features;
  private final List<Correction> corrections;

  Calibration(
      Form form,
      int[] described,
      Optional<ForecastPaths> paths,
      Features features,
      List<Correction> corrections) {
    this.paths = paths;
    this.form = form;
    this.described = described;
    this.features = features;
    this.corrections = List.copyOf(corrections);
  }

  /** The inverse of {@link #toJson}. */
  public static Calibration fromJson(JsonValue json) {
    List<Correction> corrections = new ArrayList<>();
    json.required("steps").forEach(step -> corrections.add(Correction.fromJson(step)));
    return new Calibration(
        Form.fromJson(json.required("form")),
        Arrays.stream(json.numbers("described")).mapToInt(k -> (int) k).toArray(),
        json.optional("paths").map(ForecastPaths::fromJson),
        Features.fromJson(json),
        corrections);
  }

  /** The forecast of each new row. */
  public IntFunction<Predictive> forecasts(Rows rows) {
    List<Draft> drafts = drafts(form, described, paths, rows);
    correct(drafts, Fields.of(rows.table()));
    return row -> form.forecast(drafts.get(row));
  }

  /** The forecast of a single row. In a panel, it is taken for a forecast of one horizon. */
  public Predictive forecast(Mix mix, Fields row) {
    Draft alone = form.draft(mix, described);
    Draft draft = paths.isPresent() ? form.along(alone, List.of(alone), 1) : alone;
    correct(List.of(draft), row);
    return form.forecast(draft);
  }

  /** The columns that its trees read. */
  public List<String> inputs() {
    return isLinear() ? List.of() : features.columns();
  }

  /** This calibration with each step's forest changed. */
  public Calibration withForests(UnaryOperator<CrossFit> change) {
    List<Correction> changed =
        corrections.stream()
            .map(c -> new Correction(c.step(), c.coefficients(), change.apply(c.trees())))
            .toList();
    return new Calibration(form, described, paths, features, changed);
  }

  /** Everything that {@link #forecasts} needs, as maps, lists and arrays. */
  public Map<String, Object> toJson() {
    Map<String, Object> json = JsonValue.object("form", form.toJson(), "described", described);
    paths.ifPresent(known -> json.put("paths", known.toJson()));
    json.putAll(features.toJson());
    json.put("steps", corrections.stream().map(Correction::toJson).toList());
    return json;
  }

  static List<Draft> drafts(Form form, int[] described, Optional<ForecastPaths> paths, Rows rows) {
    List<Draft> alone = Parallel.map(rows.count(), row -> form.draft(rows.mix(row), described));
    return paths.map(known -> known.extend(alone, rows.table(), form)).orElse(alone);
  }

  private void correct(List<Draft> drafts, Fields rows) {
    Predictors x = isLinear() ? Features.NONE : features.of(rows, drafts, form.outputs());
    corrections.forEach(correction -> correction.apply(form, drafts, x));
  }

  private boolean isLinear() {
    return corrections.stream().allMatch(correction -> correction.step().isLinear());
  }
}
