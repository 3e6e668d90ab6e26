package io.hierstack.encoding;

import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Features;
import io.hierstack.model.Input;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** The standardised features of a {@code linear} or {@code relu} term. */
public final class FeatureBasis implements Basis {
  private enum Part {
    WHOLE,
    ABOVE,
    BELOW,
    MISSING;

    double[] of(double[] values, double median) {
      double[] part = new double[values.length];
      for (int i = 0; i < part.length; i++) {
        double x = Double.isNaN(values[i]) ? median : values[i];
        part[i] =
            switch (this) {
              case MISSING -> Double.isNaN(values[i]) ? 1 : 0;
              case WHOLE -> x;
              case ABOVE -> Math.max(x - median, 0);
              case BELOW -> Math.min(x - median, 0);
            };
      }
      return part;
    }
  }

  private record Feature(int input, Part part, double median, Standardiser standardiser) {}

  private final List<Reading> readings;
  private final List<Feature> features;

  private FeatureBasis(List<Reading> readings, List<Feature> features) {
    this.readings = List.copyOf(readings);
    this.features = List.copyOf(features);
  }

  static FeatureBasis learn(Features term, Table table) {
    List<Reading> readings = new ArrayList<>();
    List<Feature> features = new ArrayList<>();
    for (int i = 0; i < term.inputs().size(); i++) {
      Input input = term.inputs().get(i);
      readings.add(Reading.learn(term, input, term.allowsMissing(), table));
      double[] values = readings.get(i).values(Fields.of(table));
      double[] known = Gaps.known(values);
      double median = known.length == 0 ? 0 : Stats.quantile(known, 0.5);
      for (Part part : parts(term, readings.get(i))) {
        Standardiser learned = Standardiser.learn(input, part.of(values, median));
        boolean raw = !term.isStandardised() && !learned.isConstant();
        features.add(new Feature(i, part, median, raw ? new Standardiser(0, 1) : learned));
      }
    }
    return new FeatureBasis(readings, features);
  }

  static FeatureBasis fromJson(Features term, JsonValue json) {
    List<Reading> readings = Reading.fromJson(term, term.allowsMissing(), json);
    List<Feature> features = new ArrayList<>();
    for (int i = 0; i < term.inputs().size(); i++) {
      for (Part part : parts(term, readings.get(i))) {
        JsonValue saved = json.required("features").required(features.size());
        features.add(new Feature(i, part, saved.number("median"), Standardiser.fromJson(saved)));
      }
    }
    return new FeatureBasis(readings, features);
  }

  private static List<Part> parts(Features term, Reading reading) {
    List<Part> parts =
        new ArrayList<>(term.isRelu() ? List.of(Part.ABOVE, Part.BELOW) : List.of(Part.WHOLE));
    if (reading.hadGaps()) {
      parts.add(Part.MISSING);
    }
    return parts;
  }

  @Override
  public int size() {
    return features.size();
  }

  @Override
  public double[][] inputs(Fields rows) {
    double[][] values = new double[readings.size()][];
    Arrays.setAll(values, i -> readings.get(i).values(rows));
    return values;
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

  /** Each feature's value where its part is zero, as one half of a relu is in every row. */
  public double[] restingValues() {
    return features.stream().mapToDouble(f -> f.standardiser.apply(new double[1])[0]).toArray();
  }

  @Override
  public Map<String, Object> toJson() {
    List<Map<String, Object>> saved = new ArrayList<>();
    for (Feature feature : features) {
      Map<String, Object> json = feature.standardiser.toJson(readings.get(feature.input).input());
      json.put("part", feature.part.name().toLowerCase(Locale.ROOT));
      json.put("median", feature.median);
      saved.add(json);
    }
    return JsonValue.object(
        "kind", "features", "features", saved, "readings", Reading.toJson(readings));
  }

  @Override
  public List<String> warnings() {
    // One constant half, as of a 0/1 column, is harmless: the other half is then the slope.
    return IntStream.range(0, readings.size())
        .filter(i -> features.stream().allMatch(f -> f.input != i || f.standardiser.isConstant()))
        .mapToObj(i -> Standardiser.constantWarning(readings.get(i).input()))
        .toList();
  }
}
