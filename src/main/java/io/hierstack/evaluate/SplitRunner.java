package io.hierstack.evaluate;

import io.hierstack.Engine;
import io.hierstack.Stacking;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.folds.Split;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Fits every entry on every split, and joins the held-out scores in the order of the splits. */
final class SplitRunner {
  private final Stacking stacking;
  private final List<Entry> entries;
  private final HeldOut heldOut;

  SplitRunner(Stacking stacking, List<Entry> entries, HeldOut heldOut) {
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
    List<List<SplitResult>> bySplit = fitAll(splits);

    Set<Warning> warnings = new LinkedHashSet<>(stacking.densities().typedWarnings());
    warnings.addAll(heldOut.warnings());
    warnings.addAll(designWarnings);
    List<Score> scores = new ArrayList<>();
    List<Finding> findings = new ArrayList<>();
    for (Entry entry : entries) {
      List<SplitResult> trials = column(bySplit, scores.size());
      scores.add(Score.of(entry.name(), entry.kind(), rows, trials));
      if (entry.kind() == Score.Kind.FORMULA) {
        findings.add(Finding.of(entry, trials));
      }
      warnings.addAll(SplitWarnings.gather(entry, trials));
    }
    for (String model : stacking.densities().models()) {
      boolean taken = entries.stream().anyMatch(entry -> entry.name().equals(model));
      String name = taken ? model + " (model)" : model;
      scores.add(Score.of(name, Score.Kind.MODEL, rows, column(bySplit, scores.size())));
    }
    warnings.addAll(aboutImpossibleRows(scores, numbers));
    Comparison.Setup setup =
        new Comparison.Setup(
            stacking.densities().models(),
            design,
            heldOut.cellName(),
            heldOut.covariates(),
            List.copyOf(warnings),
            heldOut.warnings());
    return new Comparison(setup, rows, scores, findings);
  }

  private List<List<SplitResult>> fitAll(List<Split> splits) {
    Stacking recipe = withEngine();
    if (splits.size() == 1) {
      return List.of(fit(recipe, splits.get(0), false));
    }
    Stacking quiet = recipe.progress(notesOnce());
    AtomicInteger done = new AtomicInteger();
    return Parallel.map(
        splits.size(),
        s -> {
          List<SplitResult> trials = fit(quiet, splits.get(s), true);
          stacking.progress().report("Fitting weights", done.incrementAndGet(), splits.size());
          return trials;
        });
  }

  /** A trial for each entry, and then for each model. */
  private List<SplitResult> fit(Stacking recipe, Split split, boolean oneOfMany) {
    PreparedSplit stage =
        within(
            "scoring the models",
            split,
            () -> new PreparedSplit(recipe, heldOut, split, oneOfMany));
    List<SplitResult> trials = new ArrayList<>();
    for (Entry entry : entries) {
      trials.add(within("fitting " + entry.name(), split, () -> new SplitResult(entry, stage)));
    }
    for (int model = 0; model < stage.densities.models().size(); model++) {
      trials.add(new SplitResult(model, stage));
    }
    return trials;
  }

  private static <T> T within(String task, Split split, Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw new InputException(
          e.getMessage() + Text.format(" (While %s for %s.)", task, split.name()), e);
    }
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

  private static List<SplitResult> column(List<List<SplitResult>> bySplit, int position) {
    return bySplit.stream().map(split -> split.get(position)).toList();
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
        Warning.Kind.IMPOSSIBLE_ROWS
            .saying(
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
