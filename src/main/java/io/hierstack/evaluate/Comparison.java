package io.hierstack.evaluate;

import io.hierstack.Method;
import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import io.hierstack.verdict.Answer;
import io.hierstack.verdict.Verdict;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Formulas, baselines and single models, all scored on the same held-out rows. Immutable. */
public final class Comparison {
  private final String design;
  private final List<Warning> warnings;
  private final JudgedRows rows;
  private final List<Score> scores;
  private final Supplier<Optional<Leaderboard>> leaderboard;

  Comparison(
      String design,
      List<Warning> warnings,
      JudgedRows rows,
      List<Score> scores,
      Supplier<Optional<Leaderboard>> leaderboard) {
    this.design = design;
    this.warnings = warnings;
    this.rows = rows;
    this.scores = scores;
    this.leaderboard = leaderboard;
  }

  /** The models, in the order of every array of weights. */
  public List<String> models() {
    return rows.heldOut().densities.models();
  }

  /** How rows were held out, as a phrase: "10-fold cross-validation". */
  public String design() {
    return design;
  }

  /** Where each scored row stands in its table, counting from 0. */
  public int[] rows() {
    return rows.numbers().clone();
  }

  /** The number of rows that were held out and scored. */
  public int rowCount() {
    return rows.numbers().length;
  }

  /** The formulas as they were given, then the baselines, then the models. */
  public List<Score> scores() {
    return scores;
  }

  /** The best elpd first. */
  public List<Score> ranked() {
    record Ranked(Score score, long impossible, double rest) {}
    return scores.stream()
        .map(score -> new Ranked(score, score.impossibleRows(), score.finiteElpd()))
        .sorted(Comparator.comparingLong(Ranked::impossible).thenComparingDouble(r -> -r.rest))
        .map(Ranked::score)
        .toList();
  }

  /** By its name: a formula's, a method's such as "selection", or a model's. */
  public Score score(String name) {
    for (Score score : scores) {
      if (score.name().equals(name)) {
        return score;
      }
    }
    List<String> names = scores.stream().map(Score::name).toList();
    throw new InputException(
        "Nothing named '" + name + "' was scored. " + Text.suggest(name, names));
  }

  /** The score that varying weights must beat. It is always present. */
  public Score completePooling() {
    return score(Method.COMPLETE_POOLING.toString());
  }

  /**
   * Whether each formula helped, by its name. A yes means that it clearly beat both the best
   * constant weights and its own model with no terms.
   */
  public Map<String, Verdict> verdicts() {
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    scores.stream()
        .filter(score -> score.kind() == Score.Kind.FORMULA)
        .forEach(score -> verdicts.put(score.name(), checked(score.verdict(completePooling()))));
    return Collections.unmodifiableMap(verdicts);
  }

  /**
   * The losses of each formula's final blend, or with no formula of complete pooling's, beside the
   * usual ensembles. It needs the models' predictions, and is empty for a cell or a period.
   */
  public Optional<Leaderboard> leaderboard() {
    return leaderboard.get();
  }

  /** Whether each blend of the {@link #leaderboard} clearly beats every rival, by its name. */
  public Map<String, Verdict> blendVerdicts() {
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    leaderboard()
        .ifPresent(
            board ->
                scores.stream()
                    .filter(score -> board.blends().contains(score.name()))
                    .forEach(
                        score ->
                            verdicts.put(
                                score.name(),
                                checked(score.givenChains(board.verdict(score.name()))))));
    return Collections.unmodifiableMap(verdicts);
  }

  /** The {@link #verdicts} in words, with their figures. */
  public List<String> findings() {
    return verdicts().entrySet().stream()
        .map(verdict -> describe(verdict.getKey(), verdict.getValue()))
        .toList();
  }

  /** Whether one score is clearly above another, by the rule of {@link #verdicts}. */
  public Verdict verdict(String name, String rival) {
    return checked(
        Verdict.of(name, rows.gain(rival, score(name).pointwise(), score(rival).pointwise())));
  }

  /** A verdict counts only the scored rows, so the warnings must name theirs by those positions. */
  private Verdict checked(Verdict verdict) {
    List<Warning> renumbered = new ArrayList<>();
    for (Warning warning : warnings) {
      Set<Integer> named =
          rows.heldOut().warnings.contains(warning) ? Set.copyOf(warning.rows()) : Set.of();
      IntStream positions = IntStream.range(0, rowCount());
      renumbered.add(
          warning.inRows(positions.filter(p -> named.contains(rows.numbers()[p])).toArray()));
    }
    return verdict.givenWarnings(renumbered);
  }

  /** The columns behind {@link #byCell}, as in "edu:assoc"; empty if there are none. */
  public String cellName() {
    return rows.heldOut().cellName;
  }

  /** The same comparison within each cell, the largest cell first. */
  public Map<String, Comparison> byCell() {
    Map<String, List<Integer>> positions = new LinkedHashMap<>();
    List<String> labels = rows.heldOut().cells;
    for (int p = 0; p < rowCount() && !labels.isEmpty(); p++) {
      positions.computeIfAbsent(labels.get(rows.numbers()[p]), cell -> new ArrayList<>()).add(p);
    }
    Map<String, Comparison> cells = new LinkedHashMap<>();
    positions.entrySet().stream()
        .sorted(Comparator.comparingInt(cell -> -cell.getValue().size()))
        .forEach(
            cell ->
                cells.put(cell.getKey(), at(cell.getValue().stream().mapToInt(p -> p).toArray())));
    return Collections.unmodifiableMap(cells);
  }

  /**
   * The scored rows' covariates, with an {@code lpd_NAME} column for each formula and for complete
   * pooling in place of the models' own. Stacking this table stacks the stacks.
   */
  public Table pointwiseTable() {
    Table table = rows.heldOut().covariates().rows(rows.numbers());
    Score constant = completePooling();
    for (Score score : scores) {
      if (score.kind() == Score.Kind.FORMULA || score.equals(constant)) {
        table = table.with(LogDensities.PREFIX + score.name(), score.pointwise());
      }
    }
    return table;
  }

  /** Doubts about the input, and the warnings of all the fits gathered into a few lines. */
  public List<Warning> typedWarnings() {
    return warnings;
  }

  /** The messages of {@link #typedWarnings}. */
  public List<String> warnings() {
    return Warning.messages(warnings);
  }

  Comparison inTableOrder() {
    Comparison sorted =
        at(
            IntStream.range(0, rowCount())
                .boxed()
                .sorted(Comparator.comparingInt(position -> rows.numbers()[position]))
                .mapToInt(position -> position)
                .toArray());
    return new Comparison(design, warnings, sorted.rows, sorted.scores, leaderboard);
  }

  Comparison only(String first, String second) {
    return new Comparison(
        design, warnings, rows, List.of(score(first), score(second)), Optional::empty);
  }

  Comparison at(int[] positions) {
    JudgedRows part = rows.at(positions);
    return new Comparison(
        design,
        warnings,
        part,
        scores.stream().map(score -> score.on(part)).toList(),
        Optional::empty);
  }

  /** The verdict, then the figures behind it. */
  private static String describe(String formula, Verdict verdict) {
    String gains =
        verdict.comparisons().stream()
            .filter(gain -> Double.isFinite(gain.se()))
            .map(g -> Text.format("%+.1f (SE %.1f) over %s", g.difference(), g.se(), g.rival()))
            .map(gain -> gain.replace("-0.0 ", "+0.0 "))
            .collect(Collectors.joining(", and "));
    // A withheld verdict does not name its subject.
    String subject = verdict.answer() == Answer.WITHHELD ? "The elpd of " + formula : "Its elpd";
    return gains.isEmpty()
        ? verdict.toString()
        : Text.format("%s %s is %s.", verdict, subject, gains);
  }
}
