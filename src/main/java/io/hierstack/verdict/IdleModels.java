package io.hierstack.verdict;

import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The models that get no real weight in any training row, and what leaving them all out would cost.
 * None is named if the scores, the chains or the number of rows are in doubt.
 *
 * @param limit no weight of theirs reaches this: 0.05, or half of an equal share if that is less
 * @param cost the elpd lost on the training rows if the others share their weight; below zero, a
 *     gain
 * @param se its standard error
 */
public record IdleModels(List<String> models, double limit, double cost, double se) {
  /** Keeps a copy of the list of models. */
  public IdleModels {
    models = List.copyOf(models);
  }

  /** The JSON key {@code idle_models}. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("models", models);
    map.put("limit", limit);
    map.put("cost", cost);
    map.put("se", se);
    return map;
  }

  @Override
  public String toString() {
    if (models.isEmpty()) {
      return "No model was found to be idle.";
    }
    String them = models.size() == 1 ? "it" : "them";
    String idle =
        Text.format(
            "No row gives %s a weight of %s or more. ",
            Text.list(models.stream().map(model -> "'" + model + "'").toList()),
            Numbers.format(Math.floor(limit * 1e4) / 1e4));
    if (!Double.isFinite(cost)) {
      return idle + "Keep " + them + " all the same: no other model can explain some row.";
    }
    return idle
        + Text.format(
            "Leaving %s out would %s %.1f in elpd (SE %.1f)%s.",
            them,
            cost < 0 ? "gain" : "cost",
            Math.abs(cost),
            se,
            cost + 2 * se < Gain.SMALL_ELPD ? ", so you can stop running " + them : "");
  }
}
