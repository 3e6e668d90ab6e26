package io.hierstack.saving;

import io.hierstack.auto.AutoFormula;
import io.hierstack.common.Warning;
import io.hierstack.fitting.Fit;
import io.hierstack.fitting.Training;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.loo.Loo;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A fit's choices and headline figures, for {@code fit --json} and the saved manifest. */
public final class FitJson {
  private FitJson() {}

  public static Map<String, Object> summary(Fit fit) {
    Map<String, Object> json = SavedRecipe.toJson(fit.recipe());
    Training training = fit.training();
    Loo loo = training.loo();
    ElpdDifference gain = loo.minus(training.constantLoo());
    json.put("models", fit.predictor().model().models());
    json.put("rows", training.problem().densities().rowCount());
    json.put("weights", training.averageWeights());
    if (AutoFormula.isAutomatic(fit.recipe().formula)) {
      json.put("inputs", fit.recipe().formula.columns());
      json.put("importance", fit.importance());
    }
    json.put("elpd_loo", loo.elpd());
    json.put("elpd_loo_se", loo.se());
    json.put("elpd_method", training.method());
    training
        .groups()
        .ifPresent(
            groups ->
                json.put(
                    "groups",
                    JsonValue.object(
                        "count", groups.count(), "refitted", training.refittedGroups())));
    if (loo.draws() > 0) {
      json.put("p_loo", loo.pLoo());
      json.put("high_pareto_k", loo.unreliableRows().length);
      json.put(
          "unreliable_rows", IntStream.of(training.unreliableRows()).map(row -> row + 1).toArray());
    }
    Map<String, Double> modelElpd = new LinkedHashMap<>();
    training.modelLoo().forEach((model, single) -> modelElpd.put(model, single.elpd()));
    json.put("model_elpd", modelElpd);
    json.put(
        "constant",
        JsonValue.object(
            "weights", training.constantWeights(), "elpd", training.constantLoo().elpd()));
    json.put("gain", JsonValue.object("elpd", gain.difference(), "se", gain.se()));
    json.put("verdict", fit.verdict().toMap());
    json.put("calibrated", fit.calibration().isPresent());
    fit.leaderboard().ifPresent(board -> json.put("leaderboard", board.toList()));
    fit.blendVerdict().ifPresent(verdict -> json.put("blend_verdict", verdict.toMap()));
    json.put("idle_models", fit.idleModels().toMap());
    fit.priorSensitivity().ifPresent(prior -> json.put("prior_sensitivity", prior.toMap()));
    fit.diagnostics().ifPresent(diagnostics -> json.put("diagnostics", diagnostics.toMap()));
    List<Warning> warnings = new ArrayList<>(fit.allWarnings());
    // The printed summary says this in its own text, so only the JSON lists it as a warning.
    fit.priorSensitivity()
        .filter(prior -> prior.restsOnPrior() && !fit.recipe().priorOnly)
        .map(p -> Warning.Kind.RESTS_ON_PRIOR.saying(p.toString()).forModels(List.of(p.model())))
        .ifPresent(warnings::add);
    json.put("warnings", Warning.messages(warnings));
    json.put("typed_warnings", SavedWarnings.toJson(warnings));
    return json;
  }
}
