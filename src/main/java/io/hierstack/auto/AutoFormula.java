package io.hierstack.auto;

import io.hierstack.common.Warning;
import io.hierstack.encoding.Gaps;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Formula;
import io.hierstack.model.Intercept;
import io.hierstack.model.LogDensities;
import io.hierstack.model.Term;
import io.hierstack.model.Terms;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A formula with its {@code auto} spelled out.
 *
 * @param formula knows its models
 * @param warnings name the columns that were left out
 */
public record AutoFormula(Formula formula, List<Warning> warnings) {
  /** The default scale of 1 would keep a far better model from getting all the weight. */
  private static final double INTERCEPT_SCALE = 3;

  /** The most patterns such as {@code mean_*} to use. More add little, and slow the trees. */
  private static final int MOST_FAMILIES = 5;

  /**
   * Any other formula is unchanged.
   *
   * @param outcome the outcome's columns; if there are none, it is looked for
   * @param reserved columns with another job, such as the group and the row weights
   */
  public static AutoFormula resolve(
      Formula asked,
      Table table,
      LogDensities densities,
      Collection<String> outcome,
      Collection<String> reserved) {
    Optional<Term> auto = asked.terms().stream().filter(t -> t.kind() == Term.Kind.AUTO).findAny();
    if (auto.isEmpty()) {
      return warningOfMarks(asked.forModels(densities.models()), table, List.of());
    }
    List<Warning> warnings = new ArrayList<>();
    ModelPatterns ofModels = new ModelPatterns(densities.models());
    List<String> inputs = new ArrayList<>();
    for (String name : auto.get().columns()) {
      boolean isPattern = name.contains("*") && !table.has(name);
      inputs.addAll(isPattern ? ofModels.members(name) : List.of(name));
    }
    if (inputs.isEmpty()) {
      Candidates candidates = Candidates.of(table, densities, outcome, reserved);
      warnings.addAll(candidates.warnings());
      inputs.addAll(candidates.inputs());
    }
    List<Term> terms = new ArrayList<>(asked.terms());
    terms.remove(auto.get());
    terms.add(intercept(asked.intercept()));
    if (inputs.isEmpty()) {
      warnings.add(
          Warning.Kind.NO_INPUTS.saying(
              "%s has no column that the weights could depend on, so they are constant. Add"
                  + " inputs, or the models' predictions as mean_NAME.",
              table.source()));
    } else {
      terms.add(trees(inputs, table, ofModels));
    }
    return warningOfMarks(Formula.of(terms).forModels(densities.models()), table, warnings);
  }

  /** Names the marks, such as "?", that are read as gaps in numbers. Cells keep them as levels. */
  private static AutoFormula warningOfMarks(Formula formula, Table table, List<Warning> earlier) {
    List<Warning> warnings = new ArrayList<>(earlier);
    for (String name : formula.columns()) {
      if (table.has(name)
          && table.column(name).hasMissing()
          && formula.terms().stream()
              .anyMatch(t -> t.kind() != Term.Kind.CELLS && t.columns().contains(name))) {
        Column column = table.column(name);
        String[] texts = column.texts();
        int[] rows =
            IntStream.range(0, texts.length)
                .filter(i -> column.isMissing(i) && !texts[i].isEmpty())
                .toArray();
        List<String> marks =
            IntStream.of(rows).mapToObj(i -> "'" + texts[i] + "'").distinct().toList();
        if (rows.length > 0) {
          warnings.add(
              Warning.Kind.MARKS_AS_MISSING
                  .saying(
                      "Column '%s' is read as numbers, and %s as missing in %s. If it is a category, put it in cells().",
                      name, Text.list(marks), Text.count(rows.length, "row"))
                  .inRows(rows));
        }
      }
    }
    return new AutoFormula(formula, List.copyOf(warnings));
  }

  /** Whether the formula has {@code auto}, or the trees that it stands for. */
  public static boolean isAutomatic(Formula formula) {
    return formula.terms().stream()
        .anyMatch(term -> term.kind() == Term.Kind.AUTO || term.kind() == Term.Kind.TREES);
  }

  private static boolean isText(Table table, String name) {
    return table.column(name).kind() == Column.Kind.TEXT && Gaps.filledRows(table, name).length > 0;
  }

  private static Intercept intercept(Intercept asked) {
    boolean given = !asked.toString().equals(Terms.intercept().toString());
    return given ? asked.symmetric() : asked.scale(INTERCEPT_SCALE).symmetric();
  }

  private static Term trees(List<String> inputs, Table table, ModelPatterns ofModels) {
    List<String> families =
        ofModels.families(inputs.stream().filter(name -> !isText(table, name)).toList());
    List<String> common = new ArrayList<>(inputs);
    families.forEach(pattern -> common.removeAll(ofModels.members(pattern)));
    int kept = Math.min(MOST_FAMILIES, families.size());
    return Terms.trees(
        common,
        IntStream.range(0, kept)
            .mapToObj(j -> families.get(j * (families.size() - 1) / Math.max(1, kept - 1)))
            .toList());
  }
}
