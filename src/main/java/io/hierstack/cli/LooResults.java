package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.Stats;
import io.hierstack.internal.Text;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.loo.Loo;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The models that {@code loo} has scored, and the tables and JSON made of them. */
final class LooResults {
  static final String LPD = "lpd_";

  /** Below this r_eff, chains have hardly mixed. */
  private static final double POOR_EFFICIENCY = 0.02;

  /** What was left out. */
  enum Density {
    LOO("psis-loo", "PSIS-LOO"),
    GROUP("leave-one-group-out", "Leave-one-group-out scores"),
    HOLDOUT("holdout", "Holdout scores");

    final String key;
    final String title;

    Density(String key, String title) {
      this.key = key;
      this.title = title;
    }
  }

  record Model(String name, Loo loo, int chains) {}

  private final Density density;
  private final boolean named;
  private final List<Model> models = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** Results are {@code named} when they come from --model, even from a single one. */
  LooResults(Density density, boolean named) {
    this.density = density;
    this.named = named;
  }

  void requireSameObservations(String name, int count) {
    if (!models.isEmpty() && count != observations()) {
      throw new InputException(
          Text.format(
              "Model '%s' has %s, but '%s' has %,d. All models must score the same observations,"
                  + " in the same order.",
              name, Text.count(count, "observation"), models.get(0).name, observations()));
    }
  }

  void add(String name, Loo loo, VariableDraws logLik) {
    List<String> doubts = new ArrayList<>(logLik.warnings());
    doubts.addAll(loo.warnings());
    long slow = loo.points().stream().filter(point -> point.rEff() < POOR_EFFICIENCY).count();
    if (slow > 0) {
      doubts.add(
          Text.format(
              "r_eff is below %s for %s: the chains have not mixed, or are not of one fit. Check the files and the model's R-hat.",
              POOR_EFFICIENCY, Text.count(slow, "observation")));
    }
    if (Double.isInfinite(loo.elpd())) {
      doubts.add("Some observations have zero density under every draw, so the elpd is -Inf.");
    }
    for (Model other : models) {
      if (Arrays.equals(other.loo.pointwise(), loo.pointwise())) {
        doubts.add(
            "Its scores equal those of '" + other.name + "'. Check that their files differ.");
      }
    }
    doubts.forEach(doubt -> warnings.add(named ? name + ": " + doubt : doubt));
    models.add(new Model(name, loo, logLik.chains()));
  }

  Density density() {
    return density;
  }

  boolean named() {
    return named;
  }

  int observations() {
    return models.get(0).loo.points().size();
  }

  /** The best first. */
  List<Model> models() {
    return models.stream().sorted(Comparator.comparingDouble(model -> -model.loo.elpd())).toList();
  }

  List<String> warnings() {
    return warnings;
  }

  boolean hasUnreliableRows() {
    return models.stream().anyMatch(model -> model.loo.unreliableRows().length > 0);
  }

  /** The covariates, then each model's densities in the order given. */
  Table table(@Nullable Table covariates) {
    Table table = covariates;
    for (Model model : models) {
      String column = LPD + model.name;
      if (covariates != null && covariates.has(column)) {
        warnings.add(
            Text.format(
                "The new scores replace the column '%s' of %s.", column, covariates.source()));
      }
      double[] scores = model.loo.pointwise();
      table =
          table == null ? Table.builder().add(column, scores).build() : table.with(column, scores);
    }
    return Objects.requireNonNull(table);
  }

  /** With --model, the models follow one another and each row says whose it is. */
  Table pointwise() {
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
    return table
        .add("elpd_loo", each(Loo.Point::elpd))
        .add("p_loo", each(Loo.Point::pLoo))
        .add("pareto_k", each(Loo.Point::paretoK))
        .add("r_eff", each(Loo.Point::rEff))
        .add("mcse", each(Loo.Point::mcse))
        .build();
  }

  Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("density", density.key);
    map.put("observations", observations());
    if (named) {
      List<Model> ranked = models();
      map.put("models", ranked.stream().map(model -> compared(model, ranked.get(0))).toList());
    } else {
      map.putAll(figures(models.get(0)));
    }
    map.put("warnings", warnings);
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
