package io.hierstack.hub;

import io.hierstack.evaluate.Measures;
import io.hierstack.predictive.Predictive;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/** The ensemble's forecast of one task: the models' mixture, narrowed. */
final class TaskEnsemble {
  /** How it did, beside the equal mixture. Nothing is learned from this. */
  record Scores(double score, double equalScore, boolean covered) {}

  final Task task;
  final double[] weights;
  final Narrowing narrowing;
  final double[] levels;
  final double[] quantiles;
  final Optional<Scores> scores;

  TaskEnsemble(
      Task task,
      ToDoubleFunction<String> weights,
      Narrowing narrowing,
      Round round,
      OptionalDouble outcome) {
    this.task = task;
    this.weights = task.shares(weights);
    this.narrowing = narrowing;
    levels = round.levels;
    Predictive mixture = task.mixture(weights, round.support);
    quantiles = Forecast.quantiles(mixture, Arrays.stream(levels).map(narrowing::level).toArray());
    scores = outcome.stream().mapToObj(y -> judge(mixture, round, y)).findAny();
  }

  private Scores judge(Predictive mixture, Round round, double outcome) {
    double[] equal = Forecast.quantiles(task.mixture(model -> 1, round.support), levels);
    return new Scores(
        Measures.weightedIntervalScore(levels, quantiles, outcome),
        Measures.weightedIntervalScore(levels, equal, outcome),
        mixture.quantile(narrowing.level(0.05)) <= outcome
            && outcome <= mixture.quantile(narrowing.level(0.95)));
  }
}
