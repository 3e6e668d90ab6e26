package io.hierstack.evaluate;

import io.hierstack.Engine;
import io.hierstack.Stacking;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.folds.Split;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.predictive.Predictions;
import io.hierstack.table.Table;
import io.hierstack.verdict.Units;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Fits every entry on every split, and joins the held-out scores in the order of the splits. */
final class SplitRunner {
  private final Stacking stacking;
  private final List<Entry> entries;
  final HeldOut heldOut;

  SplitRunner(Stacking stacking, List<Entry> entries, HeldOut heldOut) {
    this.stacking = stacking;
    this.entries = entries;
    this.heldOut = heldOut;
  }

  /** The units are those of all rows of the scored table. */
  Comparison run(List<Split> splits, String design, Units units, List<Warning> designWarnings) {
    int count = heldOut.table.rowCount();
    List<int[]> scored = splits.stream().map(split -> split.scoredRows(count)).toList();
    int[] numbers = scored.stream().flatMapToInt(IntStream::of).toArray();
    Units weighted = heldOut.weighted(units, numbers);
    JudgedRows rows = new JudgedRows(heldOut, numbers, weighted.only(numbers));
    List<Results> all = emptyResults();
    Optional<Predictions> predictions = joined(fitAll(splits, all), scored);

    Set<Warning> warnings = new LinkedHashSet<>(stacking.densities().typedWarnings());
    warnings.addAll(heldOut.warnings);
    warnings.addAll(designWarnings);
    all.forEach(results -> warnings.addAll(results.doubts.gather(results.name, results.kind)));
    List<Score> scores =
        all.stream()
            .map(results -> new Score(results, rows, checks(results, predictions)))
            .toList();
    warnings.addAll(aboutImpossibleRows(scores, numbers));
    List<Results> ranked = all.subList(0, rankedCount());
    return new Comparison(
        design,
        List.copyOf(warnings),
        rows,
        scores,
        new Lazy<>(
            () -> predictions.flatMap(known -> leaderboard(known, splits, weighted, ranked))));
  }

  /** The formulas, which come first, or else complete pooling. */
  private int rankedCount() {
    return (int) Math.max(1, entries.stream().filter(e -> e.kind() == Score.Kind.FORMULA).count());
  }

  /** One for each entry, and then for each model. */
  private List<Results> emptyResults() {
    int rows = heldOut.table.rowCount();
    List<Results> all = new ArrayList<>();
    entries.forEach(
        e -> all.add(new Results(e.name(), e.kind(), !e.formula().terms().isEmpty(), rows)));
    for (String model : stacking.densities().models()) {
      boolean taken = entries.stream().anyMatch(entry -> entry.name().equals(model));
      all.add(new Results(taken ? model + " (model)" : model, Score.Kind.MODEL, false, rows));
    }
    return all;
  }

  /** Gives each split's predictions of the rows that it scored. */
  private List<Optional<Predictions>> fitAll(List<Split> splits, List<Results> all) {
    Stacking recipe = splits.size() == 1 ? withEngine() : withEngine().progress(notesOnce());
    // The whole panel is described first, which silences the description of each split's part.
    heldOut
        .panel
        .filter(panel -> splits.size() > 1)
        .ifPresent(panel -> recipe.progress().note(panel.description(heldOut.table)));
    AtomicInteger done = new AtomicInteger();
    return Parallel.map(
        splits.size(),
        s -> {
          PreparedSplit split =
              within(
                  "scoring the models",
                  splits.get(s),
                  () -> new PreparedSplit(recipe, heldOut, splits, s));
          for (int e = 0; e < entries.size(); e++) {
            int at = e;
            within(
                "fitting " + entries.get(e).name(),
                splits.get(s),
                () -> split.score(entries.get(at), at < rankedCount(), all.get(at)));
          }
          for (int k = entries.size(); k < all.size(); k++) {
            split.score(k - entries.size(), all.get(k));
          }
          stacking.progress().report("Fitting weights", done.incrementAndGet(), splits.size());
          return split.predictions;
        });
  }

  /** Each row's predictions as its split read them, or if none scored it, as the table does. */
  private Optional<Predictions> joined(List<Optional<Predictions>> bySplit, List<int[]> scored) {
    List<Optional<Predictions>> parts = new ArrayList<>(bySplit);
    List<int[]> rows = new ArrayList<>(scored);
    parts.add(0, recordedIn(heldOut.table).or(() -> heldOut.predictions));
    rows.add(0, IntStream.range(0, heldOut.table.rowCount()).toArray());
    return parts.stream().allMatch(Optional::isPresent)
        ? Optional.of(
            Predictions.joined(
                heldOut.table, parts.stream().map(Optional::orElseThrow).toList(), rows))
        : Optional.empty();
  }

  private Optional<Checks> checks(Results results, Optional<Predictions> predictions) {
    return predictions
        .map(known -> Checks.of(known, row -> results.weights[row]))
        .or(
            () ->
                Optional.of(heldOut.outcomes)
                    .filter(y -> y.length > 0)
                    .map(y -> Checks.ofBinary(results.lpd, y)));
  }

  private Optional<Leaderboard> leaderboard(
      Predictions scored, List<Split> splits, Units units, List<Results> ranked) {
    return heldOut.table.equals(stacking.table())
        ? Optional.of(Ranking.of(stacking, scored, splits, units, ranked))
        : recordedIn(stacking.table())
            .map(training -> Ranking.ofTest(stacking, training, scored, units, ranked));
  }

  private Optional<Predictions> recordedIn(Table table) {
    return Predictions.recordedIn(table, stacking.densities().models());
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
        if (said.add(message.replaceAll("\\d.*", ""))) {
          stacking.progress().note(message);
        }
      }
    };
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
