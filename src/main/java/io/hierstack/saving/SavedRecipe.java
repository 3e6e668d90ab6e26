package io.hierstack.saving;

import io.hierstack.draws.SamplerSettings;
import io.hierstack.fitting.EngineChoice;
import io.hierstack.fitting.Estimator;
import io.hierstack.fitting.Recipe;
import io.hierstack.fitting.RowWeighting;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import io.hierstack.model.MissingModels;
import io.hierstack.panel.Panel;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The choices of a fit, as JSON. */
final class SavedRecipe {
  private SavedRecipe() {}

  static Map<String, Object> toJson(Recipe recipe) {
    SamplerSettings sampler = recipe.sampler;
    RowWeighting weighting = recipe.weighting;
    Map<String, Object> json =
        JsonValue.object("method", Text.label(recipe.method), "formula", recipe.formula);
    json.put("coding", recipe.coding);
    json.put("engine", Text.label(recipe.engine));
    json.put(
        "sampler",
        JsonValue.object(
            "chains", sampler.chains(),
            "warmup", sampler.warmup(),
            "draws", sampler.draws(),
            "seed", sampler.seed(),
            "adapt_delta", sampler.adaptDelta(),
            "max_depth", sampler.maxDepth()));
    json.put("prior_only", recipe.priorOnly);
    json.put("dirichlet", recipe.dirichlet);
    if (recipe.missing != MissingModels.REFUSE) {
      json.put("missing_models", recipe.missing);
    }
    if (recipe.group != null) {
      json.put("group", recipe.group);
    }
    if (!recipe.outcome.isEmpty()) {
      json.put("outcome", recipe.outcome);
    }
    if (recipe.calibrate != null) {
      json.put("calibrate", recipe.calibrate);
    }
    if (recipe.metric != null) {
      json.put("metric", recipe.metric);
    }
    if (recipe.panel != null) {
      json.put("panel", recipe.panel.toJson());
    }
    if (!weighting.repeats().isEmpty()) {
      json.put("repeats", weighting.repeats());
    }
    if (weighting.column() != null) {
      json.put("row_weights", weighting.column());
    }
    if (weighting.time() != null) {
      json.put("time", weighting.time());
      json.put("recency", weighting.gamma());
    }
    return json;
  }

  static Recipe fromJson(JsonValue json) {
    JsonValue sampler = json.required("sampler");
    return new Recipe()
        .with(
            recipe -> {
              recipe.method = json.constant("method", Estimator.values());
              recipe.formula =
                  Formula.parse(json.string("formula")).forModels(json.strings("models"));
              recipe.coding = json.constant("coding", Coding.values());
              recipe.engine = json.constant("engine", EngineChoice.values());
              recipe.sampler =
                  SamplerSettings.defaults()
                      .withChains((int) sampler.number("chains"))
                      .withWarmup((int) sampler.number("warmup"))
                      .withDraws((int) sampler.number("draws"))
                      .withSeed((long) sampler.number("seed"))
                      .withAdaptDelta(sampler.number("adapt_delta"))
                      .withMaxDepth((int) sampler.number("max_depth"));
              if (json.has("missing_models")) {
                recipe.missing = json.constant("missing_models", MissingModels.values());
              }
              recipe.group = optional(json, "group");
              if (json.has("outcome")) {
                recipe.outcome = json.strings("outcome");
              }
              recipe.calibrate = json.has("calibrate") ? json.path("calibrate").asBoolean() : null;
              recipe.metric = optional(json, "metric");
              recipe.priorOnly = json.required("prior_only").asBoolean();
              recipe.dirichlet = json.number("dirichlet");
              recipe.weighting =
                  new RowWeighting(
                      optional(json, "row_weights"),
                      optional(json, "time"),
                      json.has("time") ? json.number("recency") : 0,
                      json.has("repeats") ? json.strings("repeats") : List.of());
              recipe.panel = json.has("panel") ? Panel.fromJson(json.path("panel")) : null;
            });
  }

  private static @Nullable String optional(JsonValue json, String key) {
    return json.has(key) ? json.string(key) : null;
  }
}
