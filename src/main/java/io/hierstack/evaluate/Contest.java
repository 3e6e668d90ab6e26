package io.hierstack.evaluate;

import io.hierstack.Engine;
import io.hierstack.Stacking;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.internal.Parallel;
import io.hierstack.internal.Stats;
import io.hierstack.internal.Text;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Fits every entry on every split, and joins the held-out scores in the order of the splits. */
final class Contest {
  private final Stacking stacking;
  private final List<Entry> entries;
  private final HeldOut heldOut;

  Contest(Stacking stacking, List<Entry> entries, HeldOut heldOut) {
    this.stacking = stacking;
    this.entries = entries;
    this.heldOut = heldOut;
  }

  Comparison run(
      List<Split> splits, String design, Clusters clusters, List<Warning> designWarnings) {
    int[] numbers =
        splits.stream()
            .flatMapToInt(split -> IntStream.of(split.scoredRows(heldOut.table().rowCount())))
            .toArray();
    ScoredRows rows = heldOut.rows(numbers, clusters);
    List<List<Trial>> bySplit = fitAll(splits);

    Set<Warning> warnings =
        new LinkedHashSet<>(Warning.ofEach("log-densities", stacking.densities().warnings()));
    warnings.addAll(heldOut.warnings());
    warnings.addAll(designWarnings);
    List<Score> scores = new ArrayList<>();
    List<Finding> findings = new ArrayList<>();
    for (int e = 0; e < entries.size(); e++) {
      int position = e;
      List<Trial> trials = bySplit.stream().map(split -> split.get(position)).toList();
      scores.add(join(entries.get(e), trials, rows));
      if (entries.get(e).kind() == Score.Kind.FORMULA) {
        findings.add(Finding.of(entries.get(e), trials));
      }
      warnings.addAll(TrialWarnings.gather(entries.get(e), trials));
    }
    scores.addAll(singleModels(rows));
    warnings.addAll(aboutImpossibleRows(scores, numbers));
    Comparison.Setup setup =
        new Comparison.Setup(
            stacking.densities().models(),
            design,
            heldOut.cellName(),
            heldOut.covariates(),
            List.copyOf(warnings));
    return new Comparison(setup, rows, scores, findings);
  }

  private List<List<Trial>> fitAll(List<Split> splits) {
    Stacking recipe = withEngine();
    if (splits.size() == 1) {
      return List.of(fit(recipe, splits.get(0)));
    }
    Stacking quiet = recipe.progress(notesOnce());
    AtomicInteger done = new AtomicInteger();
    return Parallel.map(
        splits.size(),
        s -> {
          List<Trial> trials = fit(quiet, splits.get(s));
          stacking.progress().report("Fitting weights", done.incrementAndGet(), splits.size());
          return trials;
        });
  }

  private List<Trial> fit(Stacking recipe, Split split) {
    Table rows = heldOut.table().rows(split.scoredRows(heldOut.table().rowCount()));
    LogDensities densities = recipe.on(rows).densities();
    Stacking training =
        recipe.on(recipe.table().rows(split.trainingRows(recipe.table().rowCount())));
    List<Trial> trials = new ArrayList<>();
    for (Entry entry : entries) {
      try {
        trials.add(new Trial(training.method(entry.method()).by(entry.formula()), rows, densities));
      } catch (InputException e) {
        String place = Text.format(" (While fitting %s for %s.)", entry.name(), split.name());
        throw new InputException(e.getMessage() + place, e);
      }
    }
    return trials;
  }

  private Stacking withEngine() {
    if (stacking.engine() != Engine.AUTO) {
      return stacking;
    }
    if (entries.stream().anyMatch(entry -> entry.kind() == Score.Kind.FORMULA)) {
      stacking
          .progress()
          .note("Sampling with the embedded JVM sampler. Add --engine cmdstan to use CmdStan.");
    }
    return stacking.engine(Engine.JVM);
  }

  /** Many fits at once would garble one progress bar, and repeat each other's notes. */
  private Progress notesOnce() {
    Set<String> said = ConcurrentHashMap.newKeySet();
    return new Progress() {
      @Override
      public void report(String stage, long done, long total) {}

      @Override
      public void note(String message) {
        if (said.add(message.replaceAll("\\d+", "#"))) {
          stacking.progress().note(message);
        }
      }
    };
  }

  private static Score join(Entry entry, List<Trial> trials, ScoredRows rows) {
    return new Score(
        entry.name(),
        entry.kind(),
        rows,
        Trial.join(trials, trial -> trial.lpd),
        trials.stream().flatMap(trial -> Arrays.stream(trial.weights)).toArray(double[][]::new));
  }

  private List<Score> singleModels(ScoredRows rows) {
    List<String> models = heldOut.densities().models();
    double[][] lpd = heldOut.densities().byModel();
    List<Score> scores = new ArrayList<>();
    for (int k = 0; k < lpd.length; k++) {
      String model = models.get(k);
      boolean taken = entries.stream().anyMatch(entry -> entry.name().equals(model));
      double[] alone = new double[lpd.length];
      alone[k] = 1;
      double[][] weights = new double[rows.numbers().length][];
      int own = k;
      Arrays.setAll(
          weights,
          p ->
              heldOut.densities().isPresent(rows.numbers()[p], own)
                  ? alone
                  : others(rows.numbers()[p]));
      double[] scored = ScoredRows.pick(lpd[k], rows.numbers());
      scores.add(
          new Score(taken ? model + " (model)" : model, Score.Kind.MODEL, rows, scored, weights));
    }
    return scores;
  }

  /** Where a model is missing, the equal mixture of the others stands in for it. */
  private double[] others(int row) {
    LogDensities densities = heldOut.densities();
    double[] present =
        IntStream.range(0, densities.models().size())
            .mapToDouble(k -> densities.isPresent(row, k) ? 1 : 0)
            .toArray();
    double count = Stats.sum(present);
    return Arrays.stream(present).map(one -> one / count).toArray();
  }

  private static List<Warning> aboutImpossibleRows(List<Score> scores, int[] numbers) {
    List<Score> affected = scores.stream().filter(score -> score.impossibleRows() > 0).toList();
    if (affected.isEmpty()) {
      return List.of();
    }
    List<String> counts =
        affected.stream()
            .map(score -> score.name() + " (" + Text.count(score.impossibleRows(), "row") + ")")
            .toList();
    IntStream rows =
        affected.stream()
            .map(Score::pointwise)
            .flatMapToInt(
                lpd -> IntStream.range(0, lpd.length).filter(p -> Double.isInfinite(lpd[p])));
    return List.of(
        Warning.of(
                "impossible-rows",
                "These give some held-out rows no density, so they score -Inf and rank by how often: "
                    + Text.list(counts)
                    + ".")
            .inRows(rows.map(p -> numbers[p]).distinct().sorted().toArray())
            .forModels(
                affected.stream()
                    .filter(score -> score.kind() == Score.Kind.MODEL)
                    .map(Score::name)
                    .toList()));
  }
}
