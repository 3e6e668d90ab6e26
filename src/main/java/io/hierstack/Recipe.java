package io.hierstack;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.SavedJson;
import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Every choice that a fit is made with. Its fields change only inside {@link #with}. */
final class Recipe {
  Formula formula = Formula.of();
  Method method = Method.HIERARCHICAL;
  Coding coding = Coding.REFERENCE;
  Engine engine = Engine.AUTO;
  SamplerSettings sampler = SamplerSettings.defaults();
  RowWeighting weighting = RowWeighting.NONE;
  boolean priorOnly;
  double dirichlet = 1;

  Recipe with(Consumer<Recipe> change) {
    Recipe copy = new Recipe();
    copy.formula = formula;
    copy.method = method;
    copy.coding = coding;
    copy.engine = engine;
    copy.sampler = sampler;
    copy.weighting = weighting;
    copy.priorOnly = priorOnly;
    copy.dirichlet = dirichlet;
    change.accept(copy);
    return copy;
  }

  Map<String, Object> toJson() {
    Map<String, Object> json = SavedJson.object("method", method, "formula", formula);
    json.put("coding", coding);
    json.put("engine", engine);
    json.put(
        "sampler",
        SavedJson.object(
            "chains", sampler.chains(),
            "warmup", sampler.warmup(),
            "draws", sampler.draws(),
            "seed", sampler.seed(),
            "adapt_delta", sampler.adaptDelta(),
            "max_depth", sampler.maxDepth()));
    json.put("prior_only", priorOnly);
    json.put("dirichlet", dirichlet);
    if (weighting.column() != null) {
      json.put("row_weights", weighting.column());
    }
    if (weighting.time() != null) {
      json.put("time", weighting.time());
      json.put("recency", weighting.gamma());
    }
    return json;
  }

  static Recipe fromJson(JsonNode json) {
    JsonNode sampler = json.required("sampler");
    return new Recipe()
        .with(
            recipe -> {
              recipe.method = constant(Method.values(), json, "method");
              recipe.formula = Formula.parse(SavedJson.string(json, "formula"));
              recipe.coding = constant(Coding.values(), json, "coding");
              recipe.engine = constant(Engine.values(), json, "engine");
              recipe.sampler =
                  SamplerSettings.defaults()
                      .withChains((int) SavedJson.number(sampler, "chains"))
                      .withWarmup((int) SavedJson.number(sampler, "warmup"))
                      .withDraws((int) SavedJson.number(sampler, "draws"))
                      .withSeed((long) SavedJson.number(sampler, "seed"))
                      .withAdaptDelta(SavedJson.number(sampler, "adapt_delta"))
                      .withMaxDepth((int) SavedJson.number(sampler, "max_depth"));
              recipe.priorOnly = json.required("prior_only").asBoolean();
              recipe.dirichlet = SavedJson.number(json, "dirichlet");
              recipe.weighting =
                  new RowWeighting(
                      optional(json, "row_weights"),
                      optional(json, "time"),
                      json.has("time") ? SavedJson.number(json, "recency") : 0);
            });
  }

  private static @Nullable String optional(JsonNode json, String key) {
    return json.has(key) ? SavedJson.string(json, key) : null;
  }

  private static <T> T constant(T[] constants, JsonNode json, String key) {
    String name = SavedJson.string(json, key);
    return Arrays.stream(constants)
        .filter(constant -> constant.toString().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("there is no " + key + " '" + name + "'"));
  }
}
