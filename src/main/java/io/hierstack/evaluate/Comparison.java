package io.hierstack.evaluate;

import io.hierstack.Method;
import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import io.hierstack.verdict.Verdict;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Formulas, baselines and single models, all scored on the same held-out rows. Immutable. */
public final class Comparison {
  /** What stays the same in every part of a comparison. */
  record Setup(
      List<String> models,
      String design,
      String cellName,
      Table covariates,
      List<Warning> warnings,
      List<Warning> ofScoredTable) {}

  private final Setup setup;
  private final ScoredRows rows;
  private final List<Score> scores;
  private final List<Finding> findings;

  Comparison(Setup setup, ScoredRows rows, List<Score> scores, List<Finding> findings) {
    this.setup = setup;
    this.rows = rows;
    this.scores = List.copyOf(scores);
    this.findings = List.copyOf(findings);
  }

  /** The models, in the order of every array of weights. */
  public List<String> models() {
    return setup.models;
  }

  /** How rows were held out, as a phrase: "10-fold cross-validation". */
  public String design() {
    return setup.design;
  }

  /** Where each scored row stands in its table, counting from 0. */
  public int[] rows() {
    return rows.numbers().clone();
  }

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
    for (Finding finding : findings) {
      String name = finding.formula();
      verdicts.put(name, checked(finding.verdict(score(name), completePooling(), rows)));
    }
    return Collections.unmodifiableMap(verdicts);
  }

  /** The {@link #verdicts} in words, with their figures. */
  public List<String> findings() {
    return verdicts().entrySet().stream()
        .map(verdict -> Finding.describe(verdict.getKey(), verdict.getValue()))
        .toList();
  }

  /** Whether one score is clearly above another, by the rule of {@link #verdicts}. */
  public Verdict verdict(String name, String rival) {
    return checked(
        Verdict.of(name, Finding.gain(rival, score(name), score(rival).pointwise(), rows)));
  }

  /** A verdict counts only the scored rows, so the warnings must name theirs by those positions. */
  private Verdict checked(Verdict verdict) {
    List<Warning> renumbered = new ArrayList<>();
    for (Warning warning : setup.warnings) {
      Set<Integer> named =
          setup.ofScoredTable.contains(warning) ? Set.copyOf(warning.rows()) : Set.of();
      IntStream positions = IntStream.range(0, rowCount());
      renumbered.add(
          warning.inRows(positions.filter(p -> named.contains(rows.numbers()[p])).toArray()));
    }
    return verdict.givenWarnings(renumbered);
  }

  /** The columns behind {@link #byCell}, as in "edu:assoc"; empty if there are none. */
  public String cellName() {
    return setup.cellName;
  }

  /** The same comparison within each cell, the largest cell first. */
  public Map<String, Comparison> byCell() {
    Map<String, List<Integer>> positions = new LinkedHashMap<>();
    for (int p = 0; p < rows.cells().size(); p++) {
      positions.computeIfAbsent(rows.cells().get(p), cell -> new ArrayList<>()).add(p);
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
    Table table = setup.covariates.rows(rows.numbers());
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
    return setup.warnings;
  }

  /** The messages of {@link #typedWarnings}. */
  public List<String> warnings() {
    return Warning.messages(setup.warnings);
  }

  Comparison inTableOrder() {
    return at(
        IntStream.range(0, rowCount())
            .boxed()
            .sorted(Comparator.comparingInt(position -> rows.numbers()[position]))
            .mapToInt(position -> position)
            .toArray());
  }

  Comparison only(String first, String second) {
    return new Comparison(setup, rows, List.of(score(first), score(second)), List.of());
  }

  Comparison at(int[] positions) {
    ScoredRows part = rows.at(positions);
    return new Comparison(
        setup,
        part,
        scores.stream().map(s -> s.at(positions, part)).toList(),
        findings.stream().map(finding -> finding.at(positions)).toList());
  }
}
