package io.hierstack.cli;

import io.hierstack.common.Warning;
import io.hierstack.draws.Observations;
import io.hierstack.draws.Pairing;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.loo.Loo;
import io.hierstack.table.Table;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Reason;
import io.hierstack.verdict.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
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

/** The models that {@code loo} has scored, and the tables and JSON made of them. */
final class LooResults {
  static final String LPD = "lpd_";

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

  /**
   * One model's scores.
   *
   * @param chains 0 if the scores came finished
   * @param doubts about its files
   */
  record Model(String name, Loo loo, int chains, List<Warning> doubts) {
    Model with(Loo corrected) {
      return new Model(name, corrected, chains, doubts);
    }
  }

  private final Density density;
  private final boolean named;
  private final List<Model> models;
  private final Observations observations;
  private final List<Warning> warnings = new ArrayList<>();

  /** Results are {@code named} when they come from --model, even from a single one. */
  LooResults(Density density, boolean named, List<Model> models, Pairing pairing) {
    this.density = density;
    this.named = named;
    this.models = List.copyOf(models);
    this.observations = pairing.observations();
    warnings.addAll(pairing.typedWarnings());
    warnings.addAll(LooDoubts.of(models, named));
  }

  Density density() {
    return density;
  }

  boolean named() {
    return named;
  }

  int observations() {
    return observations.size();
  }

  /** The best first. */
  List<Model> models() {
    return models.stream().sorted(Comparator.comparingDouble(model -> -model.loo.elpd())).toList();
  }

  /** Whether the best model beats the second; empty if there is only one. */
  Optional<Verdict> verdict() {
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

  List<Warning> warnings() {
    return warnings;
  }

  boolean hasUnreliableRows() {
    return models.stream().anyMatch(model -> model.loo.unreliableRows().length > 0);
  }

  /** The covariates or else the labels, then each model's densities in the order given. */
  Table table(@Nullable Table covariates) {
    Table table =
        covariates == null && observations.isLabelled() ? observations.toTable() : covariates;
    for (Model model : models) {
      String column = LPD + model.name;
      if (covariates != null && covariates.has(column)) {
        warnings.add(
            Warning.of(
                "column-replaced",
                Text.format(
                    "The new scores replace the column '%s' of %s.", column, covariates.source())));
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
