package io.hierstack.model;

import io.hierstack.common.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** How the weights vary: a sum of terms, such as {@code cells(edu:assoc) + relu(dist100)}. */
public final class Formula {
  private static final int MOST_TERMS = 200;

  private final Intercept intercept;
  private final List<Term> terms;

  private Formula(Intercept intercept, List<Term> terms) {
    this.intercept = intercept;
    this.terms = List.copyOf(terms);
  }

  /** Reads a formula; {@code 1} is the one with no term. */
  public static Formula parse(String text) {
    return FormulaReader.read(text);
  }

  /** The sum of these terms. With none, the weights are constant. */
  public static Formula of(Term... terms) {
    return of(List.of(terms));
  }

  /** The sum of the terms in a list. */
  public static Formula of(List<? extends Term> terms) {
    if (terms.size() > MOST_TERMS) {
      throw InputException.of("A formula may have %d terms, not %d.", MOST_TERMS, terms.size());
    }
    Intercept intercept = Intercept.DEFAULT;
    List<Term> varying = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (Term term : terms) {
      String identity =
          term.kind() == Term.Kind.INTERCEPT
              ? "intercept()"
              : term.kind() == Term.Kind.AUTO ? "auto" : term.toString();
      if (!seen.add(identity)) {
        throw new InputException("The formula has " + identity + " twice. Remove one.");
      }
      if (term instanceof Intercept given) {
        intercept = given;
      } else {
        varying.add(term);
      }
    }
    checkGroups(varying);
    return new Formula(intercept, varying);
  }

  /** The intercept that was given, or else the default one. */
  public Intercept intercept() {
    return intercept;
  }

  /** The terms that vary with the inputs: all but the intercept. */
  public List<Term> terms() {
    return terms;
  }

  /** The same formula, knowing which columns a pattern such as {@code mean_*} stands for. */
  public Formula forModels(List<String> models) {
    return new Formula(intercept, terms.stream().map(term -> forModels(term, models)).toList());
  }

  /** The table columns that the terms read. */
  public List<String> columns() {
    return terms.stream().flatMap(term -> term.columns().stream()).distinct().toList();
  }

  /** Those of the {@link #columns} that describe the row, and not one model. */
  public List<String> commonColumns() {
    return terms.stream()
        .filter(term -> !(term instanceof Own))
        .flatMap(term -> (term instanceof Trees t ? t.commonColumns() : term.columns()).stream())
        .distinct()
        .toList();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Formula && toString().equals(other.toString());
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  /** Text that {@link #parse} reads back. */
  @Override
  public String toString() {
    List<Term> written = new ArrayList<>(terms);
    if (!intercept.toString().equals(Intercept.DEFAULT.toString())) {
      written.add(0, intercept);
    }
    return written.isEmpty()
        ? "1"
        : written.stream().map(Term::toString).collect(Collectors.joining(" + "));
  }

  private static Term forModels(Term term, List<String> models) {
    return switch (term.kind()) {
      case OWN -> ((Own) term).forModels(models);
      case TREES -> ((Trees) term).forModels(models);
      case INTERCEPT, CELLS, FEATURES, GP, AUTO -> term;
    };
  }

  private static void checkGroups(List<Term> terms) {
    Map<String, ScaledTerm<?>> setsScale = new HashMap<>();
    for (Term any : terms) {
      if (!(any instanceof ScaledTerm<?> term) || term.group().isEmpty()) {
        continue;
      }
      boolean hasSigma =
          switch (term.prior().kind()) {
            case HIERARCHICAL, DECOMPOSED -> true;
            case FIXED, HORSESHOE -> false;
          };
      if (!hasSigma) {
        throw new InputException(
            term + ": this prior has no half-normal sigma to share. Remove group= or prior=.");
      }
      if (term.isAutoScaled() || term.scale().isPresent()) {
        ScaledTerm<?> first = setsScale.computeIfAbsent(term.group().get(), name -> term);
        if (!first.scale().equals(term.scale())) {
          throw new InputException(
              first + " and " + term + " share a sigma but differ in scale=. Give it once.");
        }
      }
    }
  }
}
