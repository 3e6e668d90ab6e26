package io.hierstack.loo;

import io.hierstack.common.Warning;
import io.hierstack.draws.Observations;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Reason;
import io.hierstack.verdict.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Several models' held-out densities, as a {@link LooScorer} found them. Immutable. */
public final class LooResults {
  /** A lone model of this name is left unnamed in messages, tables of points and JSON. */
  public static final String UNNAMED = "model";

  /** What was left out. */
  public enum Density {
    /** Each observation in turn, by importance sampling. */
    LOO("psis-loo"),
    /** Each group in turn, by importance sampling. */
    GROUP("leave-one-group-out"),
    /** Nothing, as the observations are test data. */
    HOLDOUT("holdout"),
    /** Each fold in turn, by a fit without it. */
    FOLDS("folds");

    private final String key;

    Density(String key) {
      this.key = key;
    }
  }

  /**
   * One model's scores.
   *
   * @param chains 0 if the scores came finished
   * @param doubts about its files
   */
  public record Model(String name, Loo loo, int chains, List<Warning> doubts) {
    Model with(Loo corrected) {
      return new Model(name, corrected, chains, doubts);
    }
  }

  private final Density density;
  private final boolean joint;
  private final boolean named;
  private final List<Model> models;
  private final @Nullable Table data;
  private final Observations observations;
  private final List<Warning> warnings;

  LooResults(
      Density density,
      boolean joint,
      List<Model> models,
      @Nullable Table data,
      Observations observations,
      Collection<Warning> ofPairing) {
    this.density = density;
    this.joint = joint;
    this.named = areNamed(models);
    this.models = List.copyOf(models);
    this.data = data;
    this.observations = observations;
    List<Warning> all = new ArrayList<>(ofPairing);
    all.addAll(LooDoubts.of(models, joint));
    for (Model model : models) {
      String column = LogDensities.PREFIX + model.name;
      if (data != null && data.has(column)) {
        String message = "The new scores replace the column '%s' of %s.";
        all.add(Warning.Kind.COLUMN_REPLACED.saying(message, column, data.source()));
      }
    }
    this.warnings = List.copyOf(all);
  }

  static boolean areNamed(List<Model> models) {
    return models.size() > 1 || !models.get(0).name.equals(UNNAMED);
  }

  /** What was left out. */
  public Density density() {
    return density;
  }

  /** Whether each score is the joint density of a whole group. */
  public boolean isJoint() {
    return joint;
  }

  /** The number of scores of each model: of rows, or if they are joint, of groups. */
  public int observations() {
    return observations.size();
  }

  /** The best first. */
  public List<Model> models() {
    return models.stream().sorted(Comparator.comparingDouble(model -> -model.loo.elpd())).toList();
  }

  /** Whether the best model beats the second; empty if there is only one. */
  public Optional<Verdict> verdict() {
    if (models.size() < 2) {
      return Optional.empty();
    }
    Model best = models().get(0);
    Model second = models().get(1);
    int[] unreliable =
        Stream.of(best, second).flatMapToInt(m -> IntStream.of(m.loo.unreliableRows())).toArray();
    Gain lead =
        Gain.inElpd(
            second.name,
            best.loo.pointwise(),
            second.loo.pointwise(),
            best.loo.units(),
            unreliable);
    Verdict verdict = Verdict.of(best.name, lead);
    return Optional.of(
        warnings.stream().anyMatch(warning -> LooDoubts.spoils(warning, best.name, second.name))
            ? verdict.withheld(
                Reason.DOUBTFUL_SCORES,
                "the scores may not be held-out log densities of one outcome. Settle the warnings"
                    + " first.")
            : verdict);
  }

  /** What is doubtful about the pairing, the draws and the scores. */
  public List<Warning> typedWarnings() {
    return warnings;
  }

  /**
   * The table to stack: the data or else the labels, each model's {@code lpd_NAME}, and its {@code
   * pareto_k_NAME} if importance sampling was used. Joint densities have a row for each group.
   */
  public Table table() {
    Map<String, double[]> added = new LinkedHashMap<>();
    models.forEach(model -> added.put(LogDensities.PREFIX + model.name, model.loo.pointwise()));
    models.forEach(model -> addParetoK(model, added));
    Table table = data == null && observations.isLabelled() ? observations.toTable() : data;
    if (table != null) {
      // The k of older scores must not be taken for that of the new ones.
      List<String> kept = new ArrayList<>(table.columnNames());
      for (Model model : models) {
        kept.remove(LogDensities.PARETO_K + model.name);
        kept.remove(LogDensities.PARETO_K_LIMIT + model.name);
      }
      table = table.select(kept);
    }
    for (Map.Entry<String, double[]> column : added.entrySet()) {
      table =
          table == null
              ? Table.builder().add(column.getKey(), column.getValue()).build()
              : table.with(column.getKey(), column.getValue());
    }
    return Objects.requireNonNull(table);
  }

  /** A reader of the table must find the same rows unreliable as {@link Loo} does. */
  private static void addParetoK(Model model, Map<String, double[]> columns) {
    Loo loo = model.loo;
    double[] k = loo.paretoK();
    if (Arrays.stream(k).allMatch(value -> value == 0)) {
      return;
    }
    Arrays.setAll(k, row -> loo.isHarmlessTie(row) ? Double.NaN : k[row]);
    columns.put(LogDensities.PARETO_K + model.name, k);
    if (IntStream.of(loo.unreliableRows()).anyMatch(row -> k[row] <= Loo.kThreshold(0))) {
      double[] limit = new double[k.length];
      Arrays.fill(limit, loo.kThreshold());
      columns.put(LogDensities.PARETO_K_LIMIT + model.name, limit);
    }
  }

  /**
   * Each score with its diagnostics. Named models follow one another, and each row says whose it
   * is.
   */
  public Table pointwise() {
    Table.Builder table = Table.builder();
    if (named) {
      int count = observations();
      int total = models.size() * count;
      table.add(
          "model",
          IntStream.range(0, total)
              .mapToObj(i -> models.get(i / count).name)
              .toArray(String[]::new));
      table.add("row", IntStream.range(0, total).map(i -> i % count + 1).toArray());
    }
    table
        .add("elpd_loo", each(Loo.Point::elpd))
        .add("p_loo", each(Loo.Point::pLoo))
        .add("pareto_k", each(Loo.Point::paretoK))
        .add("r_eff", each(Loo.Point::rEff))
        .add("mcse", each(Loo.Point::mcse));
    if (observations.isLabelled()) {
      List<String> labels = observations.labels();
      table.add("label", models.stream().flatMap(model -> labels.stream()).toArray(String[]::new));
    }
    return table.build();
  }

  /** The totals, diagnostics and verdict, under the keys of the command's JSON. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("density", density.key);
    map.put("joint", joint);
    map.put("observations", observations());
    if (named) {
      List<Model> ranked = models();
      map.put("models", ranked.stream().map(model -> compared(model, ranked.get(0))).toList());
    } else {
      map.putAll(figures(models.get(0)));
    }
    verdict().ifPresent(verdict -> map.put("verdict", verdict.toMap()));
    return map;
  }

  private static Map<String, Object> compared(Model model, Model best) {
    ElpdDifference behind = model.loo.minus(best.loo);
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("name", model.name);
    map.put("elpd_diff", behind.difference());
    map.put("se_diff", behind.se());
    map.putAll(figures(model));
    return map;
  }

  private static Map<String, Object> figures(Model model) {
    Loo loo = model.loo;
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("elpd_loo", loo.elpd());
    map.put("se", loo.se());
    map.put("p_loo", loo.pLoo());
    map.put("mcse", loo.mcse());
    map.put("chains", model.chains);
    map.put("draws", loo.draws());
    map.put("max_pareto_k", Stats.max(loo.paretoK()));
    map.put("k_threshold", loo.kThreshold());
    map.put("unreliable_rows", Arrays.stream(loo.unreliableRows()).map(row -> row + 1).toArray());
    return map;
  }

  private double[] each(ToDoubleFunction<Loo.Point> figure) {
    return models.stream()
        .flatMap(model -> model.loo.points().stream())
        .mapToDouble(figure)
        .toArray();
  }
}
