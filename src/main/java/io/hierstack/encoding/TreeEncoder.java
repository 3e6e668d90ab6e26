package io.hierstack.encoding;

import io.hierstack.internal.io.JsonValue;
import io.hierstack.model.Input;
import io.hierstack.model.Trees;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import io.hierstack.trees.Predictors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Turns a table into what trees read. Numbers become ranks, and a missing one takes the middle
 * rank.
 *
 * @param numbers the columns of numbers or dates
 * @param gappy those that had missing values in training; each gets an indicator too
 * @param levels the commonest levels of each other column, where the empty one means missing
 * @param ranks one for each quantity that is ranked, in the order that they are needed
 * @param scaleFree whether each pattern's values count only relative to their size in the row
 */
public record TreeEncoder(
    List<String> models,
    List<String> patterns,
    List<String> numbers,
    List<String> gappy,
    Map<String, List<String>> levels,
    List<Ranks> ranks,
    boolean scaleFree) {

  public static TreeEncoder learn(Trees term, Table table, List<String> models) {
    return learn(term, table, models, false);
  }

  static TreeEncoder learn(Trees term, Table table, List<String> models, boolean scaleFree) {
    List<String> numbers = new ArrayList<>();
    Map<String, List<String>> levels = new LinkedHashMap<>();
    for (String name : term.commonColumns()) {
      if (table.column(name).kind() == Column.Kind.TEXT) {
        levels.put(name, commonest(Fields.of(table).labels(name)));
      } else {
        numbers.add(name);
      }
    }
    List<String> gappy = numbers.stream().filter(name -> table.column(name).hasMissing()).toList();
    List<Ranks> ranks = new ArrayList<>();
    TreeEncoder encoder =
        new TreeEncoder(models, term.patterns(), numbers, gappy, levels, ranks, scaleFree);
    encoder.encode(
        Fields.of(table),
        byModel -> {
          ranks.add(Ranks.learn(ByModel.pooled(byModel)));
          return ranks.get(ranks.size() - 1);
        });
    return encoder;
  }

  public static TreeEncoder fromJson(Trees term, JsonValue json) {
    Map<String, List<String>> levels = new LinkedHashMap<>();
    List<String> numbers = new ArrayList<>();
    for (String name : term.commonColumns()) {
      if (json.required("levels").has(name)) {
        levels.put(name, json.required("levels").strings(name));
      } else {
        numbers.add(name);
      }
    }
    List<Ranks> ranks = new ArrayList<>();
    json.required("ranks").forEach(saved -> ranks.add(Ranks.fromJson(saved)));
    List<String> models = json.strings("models");
    List<String> gappy = json.strings("had_gaps");
    int expected = numbers.size() + gappy.size() + term.patterns().size() * (2 * models.size() + 4);
    JsonValue.expect(ranks.size() == expected, expected + " sets of ranks", json.required("ranks"));
    return new TreeEncoder(
        models,
        term.patterns(),
        numbers,
        gappy,
        levels,
        ranks,
        json.has("scale_free") && json.required("scale_free").asBoolean());
  }

  public Map<String, Object> toJson() {
    return JsonValue.object(
        "models",
        models,
        "had_gaps",
        gappy,
        "scale_free",
        scaleFree,
        "levels",
        levels,
        "ranks",
        ranks.stream().map(Ranks::toJson).toList());
  }

  int featureCount() {
    return ranks.size() - 2 * patterns.size() + levels.size();
  }

  int outputCount() {
    return models.size() + 2 * patterns.size();
  }

  public Predictors encode(Table table) {
    return encode(Fields.of(table));
  }

  public Predictors encode(Fields rows) {
    var saved = ranks.iterator();
    return encode(rows, values -> saved.next());
  }

  private Predictors encode(Fields rows, Function<double[][], Ranks> ranksFor) {
    List<double[]> quantities = new ArrayList<>();
    numbers.forEach(name -> quantities.add(rows.numbers(Input.of(name))));
    gappy.forEach(name -> quantities.add(Gaps.indicator(rows.numbers(Input.of(name)))));
    List<double[][]> own = new ArrayList<>();
    for (String pattern : patterns) {
      double[][] values = ByModel.read(rows, Input.of(pattern), models);
      values = scaleFree ? ByModel.relative(values) : values;
      ByModel family = ByModel.of(values);
      double[] spread = family.spread();
      quantities.add(family.average());
      quantities.add(spread);
      quantities.addAll(List.of(values));
      double[][] distances = new double[values.length][];
      for (int k = 0; k < values.length; k++) {
        double[] offsets = family.offsets()[k];
        double[] relative = new double[offsets.length];
        Arrays.setAll(relative, row -> spread[row] > 0 ? offsets[row] / spread[row] : 0);
        quantities.add(relative);
        distances[k] = new double[offsets.length];
        Arrays.setAll(distances[k], row -> Math.abs(offsets[row]));
      }
      for (double[][] byModel : List.of(family.offsets(), distances)) {
        Ranks pooled = ranksFor.apply(byModel);
        own.add(Arrays.stream(byModel).map(x -> ranked(x, pooled)).toArray(double[][]::new));
      }
    }
    quantities.replaceAll(values -> ranked(values, ranksFor.apply(new double[][] {values})));
    List<int[]> categories = new ArrayList<>();
    levels.forEach((name, known) -> categories.add(codes(rows.labels(name), known)));
    return Predictors.of(models.size(), quantities, categories, own);
  }

  private static double[] ranked(double[] values, Ranks ranks) {
    return Gaps.filled(ranks.of(values), Ranks.MIDDLE);
  }

  /** Rare and unseen levels share the last code. */
  private static int[] codes(List<String> labels, List<String> known) {
    int[] codes = new int[labels.size()];
    Arrays.setAll(codes, row -> Math.floorMod(known.indexOf(labels.get(row)), Predictors.LEVELS));
    return codes;
  }

  private static List<String> commonest(List<String> labels) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    labels.forEach(label -> counts.merge(label, 1, Integer::sum));
    return counts.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(Predictors.LEVELS - 1)
        .map(Map.Entry::getKey)
        .toList();
  }
}
