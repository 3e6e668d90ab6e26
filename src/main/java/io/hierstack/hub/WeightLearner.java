package io.hierstack.hub;

import io.hierstack.Engine;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.Weights;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.model.MissingModels;
import io.hierstack.model.Term;
import io.hierstack.model.Terms;
import io.hierstack.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns a round's weights by stacking. Each model's logit follows its {@link RecentRanks}, under
 * slopes that all models share: a season has too few independent weeks to learn more.
 */
final class WeightLearner {
  private static final int FEWEST_OUTCOMES = 5;

  /** Brief chains often pass the usual 1.01, which does no harm to mean weights. */
  private static final double HIGHEST_RHAT = 1.1;

  /** At this slope, a model that beats 10% more of the others has four times the weight. */
  private static final double SLOPE_SCALE = 14;

  /** Holds the intercepts near zero, since unlike the standings they never forget old rounds. */
  private static final Term NO_INTERCEPT = Terms.intercept().scale(0.02);

  /** Until the standings have been put to a test, the weights lean a little on the scores. */
  private static final Term MILD_INTERCEPT = Terms.intercept().scale(0.3);

  /**
   * What a round's weights came to.
   *
   * @param weights for each task, each model's
   * @param unsettled whether the chains disagreed
   */
  record Learned(
      List<ToDoubleFunction<String>> weights,
      Narrowing narrowing,
      boolean equal,
      boolean unsettled) {}

  private final List<String> scopes;
  private final Formula further;
  private final SamplerSettings sampler;
  private final Map<LocalDate, RecentRanks> standings = new HashMap<>();

  /** The rounds are those of one target. */
  WeightLearner(
      List<Round> rounds, List<String> columns, Formula further, SamplerSettings sampler) {
    scopes = Stream.concat(Stream.of(RecentRanks.OVERALL), columns.stream()).toList();
    this.further = further;
    this.sampler = sampler;
    rounds.forEach(round -> standings.put(round.date, new RecentRanks(round, scopes)));
  }

  Learned learn(Round round) {
    List<Round.PastTask> tested =
        round.past.stream().filter(earlier -> !standings(earlier.task()).isEmpty()).toList();
    boolean byStanding = tested.size() >= FEWEST_OUTCOMES;
    List<Round.PastTask> known = byStanding ? tested : round.past;
    List<Task> past = known.stream().map(Round.PastTask::task).toList();
    List<String> models =
        Stream.concat(past.stream(), round.tasks.stream())
            .flatMap(task -> task.models().stream())
            .distinct()
            .sorted()
            .toList();
    if (known.size() < FEWEST_OUTCOMES || models.size() < 2) {
      return new Learned(
          Collections.nCopies(round.tasks.size(), model -> 1),
          Narrowing.NONE,
          known.size() < FEWEST_OUTCOMES,
          false);
    }
    Table training =
        table(
            past,
            models,
            (row, forecast) -> forecast.on(round.support).logDensity(known.get(row).outcome()));
    StackingFit fit =
        Stacking.of(training, MissingModels.RENORMALISE)
            .by(formula(byStanding))
            .coding(Coding.SYMMETRIC)
            .engine(Engine.JVM)
            .sampler(sampler)
            .fit();
    Table today = table(round.tasks, models, (row, forecast) -> 0);
    return new Learned(
        byTask(fit, today),
        Narrowing.of(round, known, byTask(fit, training)),
        false,
        fit.diagnostics().filter(chains -> chains.maxRhat() > HIGHEST_RHAT).isPresent());
  }

  private static List<ToDoubleFunction<String>> byTask(StackingFit fit, Table table) {
    Weights weights = fit.meanWeights(table);
    List<String> models = fit.models();
    return IntStream.range(0, table.rowCount())
        .mapToObj(weights::row)
        .<ToDoubleFunction<String>>map(row -> model -> row[models.indexOf(model)])
        .toList();
  }

  private Formula formula(boolean byStanding) {
    List<Term> terms = new ArrayList<>(further.terms());
    boolean ownIntercept = !Formula.of(further.intercept()).equals(Formula.of());
    terms.add(ownIntercept ? further.intercept() : byStanding ? NO_INTERCEPT : MILD_INTERCEPT);
    if (byStanding) {
      String[] inputs = scopes.stream().map(scope -> input(scope) + "_*").toArray(String[]::new);
      terms.add(Terms.own(inputs).scale(SLOPE_SCALE).unstandardised());
    }
    return Formula.of(terms);
  }

  private interface Scoring {
    double logDensity(int row, Forecast forecast);
  }

  /** The columns that the formula reads, and a log density wherever a model has a forecast. */
  private Table table(List<Task> tasks, List<String> models, Scoring scoring) {
    Table.Builder table = Table.builder().source("the hub's tasks");
    for (String column : further.columns()) {
      table.add(column, tasks.stream().map(task -> task.cell(column)).toArray(String[]::new));
    }
    for (String model : models) {
      double[] lpd = new double[tasks.size()];
      Arrays.setAll(
          lpd,
          row -> {
            Forecast forecast = tasks.get(row).forecasts.get(model);
            return forecast == null ? Double.NaN : scoring.logDensity(row, forecast);
          });
      table.add(LogDensities.PREFIX + model, lpd);
      for (String scope : scopes) {
        table.add(
            input(scope) + "_" + model,
            tasks.stream().mapToDouble(task -> standings(task).of(model, task, scope)).toArray());
      }
    }
    return table.build();
  }

  private String input(String scope) {
    return "standing" + scopes.indexOf(scope);
  }

  /** As they stood when the task was forecast. */
  private RecentRanks standings(Task task) {
    return Objects.requireNonNull(standings.get(task.referenceDate));
  }
}
