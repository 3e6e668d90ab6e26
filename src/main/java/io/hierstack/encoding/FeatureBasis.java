package io.hierstack.encoding;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.internal.Stats;
import io.hierstack.model.Features;
import io.hierstack.model.Input;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The standardised features of a {@code linear} or {@code relu} term. */
public final class FeatureBasis implements Basis {
  private enum Part {
    WHOLE,
    ABOVE,
    BELOW;

    double[] of(double[] values, double median) {
      return switch (this) {
        case WHOLE -> values;
        case ABOVE -> Arrays.stream(values).map(x -> Math.max(x - median, 0)).toArray();
        case BELOW -> Arrays.stream(values).map(x -> Math.min(x - median, 0)).toArray();
      };
    }
  }

  private record Feature(int input, Part part, double median, Standardiser standardiser) {}

  private final List<Input> inputs;
  private final List<Feature> features;

  private FeatureBasis(Features term, List<Feature> features) {
    this.inputs = term.inputs();
    this.features = List.copyOf(features);
  }

  static FeatureBasis learn(Features term, Table table) {
    List<Feature> features = new ArrayList<>();
    for (int i = 0; i < term.inputs().size(); i++) {
      Input input = term.inputs().get(i);
      double[] values = input.values(table);
      double median = Stats.quantile(values, 0.5);
      for (Part part : parts(term)) {
        features.add(
            new Feature(i, part, median, Standardiser.learn(input, part.of(values, median))));
      }
    }
    return new FeatureBasis(term, features);
  }

  static FeatureBasis fromJson(Features term, JsonNode json) {
    List<Feature> features = new ArrayList<>();
    for (int i = 0; i < term.inputs().size(); i++) {
      for (Part part : parts(term)) {
        JsonNode saved = json.required("features").required(features.size());
        features.add(
            new Feature(i, part, SavedJson.number(saved, "median"), Standardiser.fromJson(saved)));
      }
    }
    return new FeatureBasis(term, features);
  }

  private static List<Part> parts(Features term) {
    return term.isRelu() ? List.of(Part.ABOVE, Part.BELOW) : List.of(Part.WHOLE);
  }

  @Override
  public <R> R match(
      Function<CellBasis, R> cells,
      Function<FeatureBasis, R> features,
      Function<ExactGpBasis, R> exactGp,
      Function<HilbertBasis, R> hilbertGp) {
    return features.apply(this);
  }

  @Override
  public int size() {
    return features.size();
  }

  @Override
  public double[][] inputs(Table table) {
    return inputs.stream().map(input -> input.values(table)).toArray(double[][]::new);
  }

  @Override
  public Design.Dense design(double[][] values) {
    double[][] columns = new double[size()][];
    for (int m = 0; m < columns.length; m++) {
      Feature feature = features.get(m);
      columns[m] =
          feature.standardiser.apply(feature.part.of(values[feature.input], feature.median));
    }
    return new Design.Dense(columns);
  }

  @Override
  public Map<String, Object> toJson() {
    List<Map<String, Object>> saved = new ArrayList<>();
    for (Feature feature : features) {
      Map<String, Object> json = feature.standardiser.toJson(inputs.get(feature.input));
      json.put("part", feature.part.name().toLowerCase(Locale.ROOT));
      json.put("median", feature.median);
      saved.add(json);
    }
    return SavedJson.object("kind", "features", "features", saved);
  }

  @Override
  public List<String> warnings() {
    // One constant half, as of a 0/1 column, is harmless: the other half is then the slope.
    return IntStream.range(0, inputs.size())
        .filter(i -> features.stream().allMatch(f -> f.input != i || f.standardiser.isConstant()))
        .mapToObj(i -> Standardiser.constantWarning(inputs.get(i)))
        .toList();
  }
}
