package io.hierstack.saving;

import io.hierstack.draws.Draws;
import io.hierstack.encoding.Components;
import io.hierstack.encoding.SavedJson;
import io.hierstack.encoding.WeightModel;
import io.hierstack.fitting.Fit;
import io.hierstack.fitting.Recipe;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.posterior.Predictor;
import java.util.List;
import java.util.Map;

/**
 * What a fit directory and a weigher both save in JSON: the models, and how rows become logits.
 *
 * @param densityColumns each model's column of log densities
 */
public record SavedModel(Recipe recipe, WeightModel model, List<String> densityColumns) {
  public static Map<String, Object> toJson(Fit fit) {
    WeightModel model = fit.predictor().model();
    Map<String, Object> json = SavedRecipe.toJson(fit.recipe());
    json.put("models", model.models());
    json.put("density_columns", fit.origin().densityColumns());
    json.put("encodings", Components.toJson(model.components()));
    json.put("date_columns", model.dateColumns());
    return json;
  }

  public static SavedModel fromJson(JsonValue manifest) {
    Recipe recipe = SavedRecipe.fromJson(manifest);
    List<String> models = SavedJson.strings(manifest.required("models"));
    List<String> columns = SavedJson.strings(manifest.required("density_columns"));
    SavedJson.expect(
        models.size() > 1 && columns.size() == models.size(),
        "a column for each of two or more models",
        manifest.required("models"));
    WeightModel model =
        new WeightModel(
            models,
            recipe.coding,
            recipe.formula,
            Components.fromJson(recipe.formula, manifest.required("encodings")),
            SavedJson.strings(manifest.required("date_columns")));
    return new SavedModel(recipe, model, columns);
  }

  public Predictor predictor(Draws draws) {
    return recipe.method.predictor(model, draws, recipe.sampler.seed());
  }
}
