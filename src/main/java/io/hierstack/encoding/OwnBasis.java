package io.hierstack.encoding;

import io.hierstack.internal.io.JsonValue;
import io.hierstack.model.Input;
import io.hierstack.model.Own;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The features of an {@code own} term: each model's value less the row's average. */
final class OwnBasis extends SharedBasis {
  private record Slope(Input pattern, @Nullable Ranks ranks, Standardiser standardiser) {}

  private static final Standardiser UNCHANGED = new Standardiser(0, 1);

  private final List<Slope> slopes;

  private OwnBasis(List<String> models, int logits, List<Slope> slopes) {
    super(models, logits);
    this.slopes = List.copyOf(slopes);
  }

  static OwnBasis learn(Own term, TrainingRows rows, int logits) {
    List<String> models = rows.densities().models();
    List<Slope> slopes = new ArrayList<>();
    for (Input pattern : term.patterns()) {
      double[][] values = ByModel.read(Fields.of(rows.table()), pattern, models);
      Ranks ranks = term.isRanked(pattern) ? Ranks.learn(ByModel.pooled(values)) : null;
      Standardiser standardiser =
          term.isStandardised()
              ? Standardiser.learn(pattern, ByModel.pooled(offsets(values, ranks)))
              : UNCHANGED;
      slopes.add(new Slope(pattern, ranks, standardiser));
    }
    return new OwnBasis(models, logits, slopes);
  }

  static OwnBasis fromJson(Own term, JsonValue json) {
    List<Slope> slopes = new ArrayList<>();
    for (Input pattern : term.patterns()) {
      JsonValue saved = json.required("features").required(slopes.size());
      Ranks ranks = term.isRanked(pattern) ? Ranks.fromJson(saved) : null;
      slopes.add(new Slope(pattern, ranks, Standardiser.fromJson(saved)));
    }
    return new OwnBasis(json.strings("models"), (int) json.number("logits"), slopes);
  }

  @Override
  public boolean isNonNegative() {
    return false;
  }

  @Override
  public int size() {
    return slopes.size();
  }

  @Override
  public double[][] inputs(Fields rows) {
    List<double[]> inputs = new ArrayList<>();
    for (Slope slope : slopes) {
      double[][] offsets = offsets(ByModel.read(rows, slope.pattern, models), slope.ranks);
      Arrays.setAll(offsets, k -> slope.standardiser.apply(offsets[k]));
      inputs.addAll(List.of(byLogit(offsets)));
    }
    return inputs.toArray(double[][]::new);
  }

  @Override
  public Map<String, Object> toJson() {
    List<Map<String, Object>> saved = new ArrayList<>();
    for (Slope slope : slopes) {
      Map<String, Object> json = slope.standardiser.toJson(slope.pattern);
      if (slope.ranks != null) {
        json.putAll(slope.ranks.toJson());
      }
      saved.add(json);
    }
    return JsonValue.object("kind", "own", "models", models, "logits", logits, "features", saved);
  }

  @Override
  public List<String> warnings() {
    return slopes.stream()
        .filter(slope -> slope.standardiser.isConstant())
        .map(slope -> slope.pattern + " is the same for all models, so it has no effect.")
        .toList();
  }

  private static double[][] offsets(double[][] values, @Nullable Ranks ranks) {
    return ByModel.of(
            ranks == null ? values : Arrays.stream(values).map(ranks::of).toArray(double[][]::new))
        .offsets();
  }
}
