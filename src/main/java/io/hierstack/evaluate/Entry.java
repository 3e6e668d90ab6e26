package io.hierstack.evaluate;

import io.hierstack.Method;
import io.hierstack.model.Formula;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One way of learning weights that takes part in a comparison. */
record Entry(String name, Method method, Formula formula) {
  /**
   * The formulas, then the baselines; one that uses a formula comes once for each that suits it.
   */
  static List<Entry> list(Map<String, Formula> formulas, Set<Method> baselines) {
    List<Entry> entries = new ArrayList<>();
    formulas.forEach((name, formula) -> entries.add(new Entry(name, Method.HIERARCHICAL, formula)));
    for (Method method : baselines) {
      if (!method.usesFormula()) {
        entries.add(new Entry(method.toString(), method, Formula.of()));
        continue;
      }
      formulas.forEach(
          (name, formula) -> {
            if (method == Method.NO_POOLING
                ? hasUnpooledForm(formula)
                : !formula.terms().isEmpty()) {
              String label = formulas.size() == 1 ? method.toString() : method + " " + name;
              entries.add(new Entry(label, method, formula));
            }
          });
    }
    return List.copyOf(entries);
  }

  Score.Kind kind() {
    return method == Method.HIERARCHICAL ? Score.Kind.FORMULA : Score.Kind.BASELINE;
  }

  /** Without terms it would be complete pooling, and some terms are nothing without a prior. */
  private static boolean hasUnpooledForm(Formula formula) {
    return !formula.terms().isEmpty()
        && formula.terms().stream()
            .allMatch(
                term ->
                    switch (term.kind()) {
                      case INTERCEPT, CELLS, FEATURES, OWN -> true;
                      case GP, TREES, AUTO -> false;
                    });
  }
}
