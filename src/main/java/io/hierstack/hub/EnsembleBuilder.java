package io.hierstack.hub;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the ensemble of each round and target, as it could have been made on the day. */
final class EnsembleBuilder {
  private final ModelOutput output;
  private final TargetData truth;
  private final Ensemble.Choices choices;
  private final List<TaskEnsemble> ensembles = new ArrayList<>();
  private final List<EnsembleResult.Review> reviews = new ArrayList<>();
  private final Mentions mentions = new Mentions();
  private final List<Warning> warnings;

  EnsembleBuilder(ModelOutput output, TargetData truth, Ensemble.Choices choices) {
    this.output = output;
    this.truth = truth;
    this.choices = choices;
    warnings = new ArrayList<>(output.typedWarnings());
  }

  EnsembleResult run() {
    List<Task> tasks =
        output.tasks.stream()
            .filter(task -> choices.target.map(task.target()::equals).orElse(true))
            .map(task -> task.without(choices.excluded))
            .filter(task -> !task.forecasts.isEmpty())
            .toList();
    tasks = Alignment.of(tasks, truth, mentions);
    check(tasks);
    OutcomeChecks.checkKeys(tasks, output, truth, warnings);
    tasks.stream()
        .collect(Collectors.groupingBy(Task::target, TreeMap::new, Collectors.toList()))
        .forEach(this::build);
    warnings.addAll(0, mentions.warnings(output));
    if (ensembles.isEmpty()) {
      throw new InputException("No forecast is left. " + warnings.get(0).message());
    }
    return new EnsembleResult(output, ensembles, reviews, warnings);
  }

  private void build(String target, List<Task> tasks) {
    List<Round> all = Round.of(tasks, truth, output.config);
    List<Round> rounds =
        all.stream().filter(round -> choices.date.map(round.date::equals).orElse(true)).toList();
    if (rounds.isEmpty()) {
      return;
    }
    WeightLearner learner =
        new WeightLearner(
            all,
            choices.columns,
            choices.formula,
            SamplerSettings.defaults().brief().withSeed(choices.seed));
    AtomicInteger count = new AtomicInteger();
    List<WeightLearner.Learned> learned =
        Parallel.map(
            rounds.size(),
            r -> {
              WeightLearner.Learned one = learner.learn(rounds.get(r));
              choices.progress.report("Fitting weights", count.incrementAndGet(), rounds.size());
              return one;
            });
    List<TaskEnsemble> own = new ArrayList<>();
    for (int r = 0; r < rounds.size(); r++) {
      own.addAll(mix(rounds.get(r), learned.get(r)));
    }
    boolean comparable = OutcomeChecks.checkUnits(tasks, output.config, truth, warnings);
    if (!own.isEmpty()) {
      ensembles.addAll(own);
      reviews.add(Evaluation.review(target, own, truth, comparable));
      warn(target, rounds, learned);
    }
  }

  private List<TaskEnsemble> mix(Round round, WeightLearner.Learned learned) {
    List<Task> sound = Outliers.screen(round.tasks, learned.weights(), truth, mentions);
    int[] kept =
        IntStream.range(0, sound.size()).filter(i -> !sound.get(i).forecasts.isEmpty()).toArray();
    return Parallel.map(
        kept.length,
        i -> {
          Task task = sound.get(kept[i]);
          return new TaskEnsemble(
              task,
              learned.weights().get(kept[i]),
              learned.narrowing(),
              round,
              truth.outcome(task, LocalDate.MAX));
        });
  }

  private void warn(String target, List<Round> rounds, List<WeightLearner.Learned> learned) {
    List<LocalDate> equal = new ArrayList<>();
    List<LocalDate> revised = new ArrayList<>();
    List<LocalDate> unsettled = new ArrayList<>();
    for (int r = 0; r < rounds.size(); r++) {
      LocalDate date = rounds.get(r).date;
      if (learned.get(r).equal()) {
        equal.add(date);
      } else if (truth.lacksVersionsOn(date)) {
        revised.add(date);
      }
      if (learned.get(r).unsettled()) {
        unsettled.add(date);
      }
    }
    String check =
        Text.format(
            " If there should be some, check that %s has the forecasts' values of: %s.",
            truth.source,
            Text.list(
                Stream.concat(truth.keyColumns.stream(), Stream.of("the target date")).toList()));
    warn(
        Warning.Kind.EQUAL_WEIGHTS,
        target,
        equal,
        "are equal, since too few earlier forecasts had a usable outcome."
            + (equal.size() < rounds.size() ? "" : check));
    warn(
        Warning.Kind.LATER_VERSION,
        target,
        revised,
        "learned from later revisions, since no version (as_of) is that old.");
    warn(
        Warning.Kind.HIGH_RHAT,
        target,
        unsettled,
        "are rough, since the chains disagree. Simplify --by.");
  }

  private void warn(Warning.Kind kind, String target, List<LocalDate> dates, String trouble) {
    if (!dates.isEmpty()) {
      String which = target.isEmpty() ? "" : " for '" + target + "'";
      warnings.add(
          kind.saying(Text.format("The weights%s on %s %s", which, Text.list(dates), trouble)));
    }
  }

  private void check(List<Task> tasks) {
    if (tasks.isEmpty()) {
      throw new InputException("Every model is left out. Keep some of them.");
    }
    List<LocalDate> dates =
        tasks.stream().map(task -> task.referenceDate).distinct().sorted().toList();
    if (choices.date.isPresent() && !dates.contains(choices.date.get())) {
      throw InputException.of(
          "No forecast has the reference date %s. The dates run from %s to %s.",
          choices.date.get(), dates.get(0), dates.get(dates.size() - 1));
    }
  }
}
