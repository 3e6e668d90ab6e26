package io.hierstack.encoding;

import io.hierstack.internal.io.JsonValue;
import io.hierstack.model.Cells;
import io.hierstack.model.Features;
import io.hierstack.model.Formula;
import io.hierstack.model.Gp;
import io.hierstack.model.Own;
import io.hierstack.model.Prior;
import io.hierstack.model.ScaledTerm;
import io.hierstack.model.Term;
import io.hierstack.model.Trees;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Binds a formula's terms to training data, or to what a fit saved of it. */
public final class Components {
  private Components() {}

  static List<Component> learn(Formula formula, TrainingRows rows, int logits) {
    List<Term> terms = formula.terms();
    List<Basis> bases = terms.stream().map(term -> learn(term, rows, logits)).toList();
    List<Component> components = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      int[] group = groupOf(terms, t);
      int size = IntStream.of(group).map(member -> bases.get(member).size()).sum();
      List<Term> members = IntStream.of(group).mapToObj(terms::get).toList();
      double scale = scale(members, size, rows.table().rowCount());
      components.add(new Component(t + 1, terms.get(t), bases.get(t), scale, group[0] + 1));
    }
    return List.copyOf(components);
  }

  public static List<Map<String, Object>> toJson(List<Component> components) {
    List<Map<String, Object>> saved = new ArrayList<>();
    for (Component component : components) {
      Map<String, Object> json =
          JsonValue.object("term", component.term().toString(), "scale", component.scale());
      json.putAll(component.basis().toJson());
      saved.add(json);
    }
    return saved;
  }

  public static List<Component> fromJson(Formula formula, JsonValue saved) {
    List<Term> terms = formula.terms();
    JsonValue.expect(saved.size() == terms.size(), "an encoding for each term", saved);
    List<Component> components = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      JsonValue json = saved.required(t);
      Basis basis = fromJson(terms.get(t), json);
      double scale = json.number("scale");
      components.add(new Component(t + 1, terms.get(t), basis, scale, groupOf(terms, t)[0] + 1));
    }
    return List.copyOf(components);
  }

  private static Basis learn(Term term, TrainingRows rows, int logits) {
    Table table = rows.table();
    return switch (term.kind()) {
      case INTERCEPT, AUTO -> throw new IllegalArgumentException(term + " has no basis");
      case CELLS -> CellBasis.learn((Cells) term, table);
      case FEATURES -> FeatureBasis.learn((Features) term, table);
      case GP -> GpPlan.learn((Gp) term, table);
      case OWN -> OwnBasis.learn((Own) term, rows, logits);
      case TREES -> TreeBasis.learn((Trees) term, rows, logits);
    };
  }

  private static Basis fromJson(Term term, JsonValue json) {
    return switch (term.kind()) {
      case INTERCEPT, AUTO -> throw new IllegalArgumentException(term + " has no basis");
      case CELLS -> CellBasis.fromJson((Cells) term, json);
      case FEATURES -> FeatureBasis.fromJson((Features) term, json);
      case GP ->
          json.string("kind").equals("exact_gp")
              ? ExactGpBasis.fromJson((Gp) term, json)
              : HilbertBasis.fromJson((Gp) term, json);
      case OWN -> OwnBasis.fromJson((Own) term, json);
      case TREES -> TreeBasis.fromJson((Trees) term, json);
    };
  }

  /** The terms that share a sigma with this one, itself included. */
  private static int[] groupOf(List<Term> terms, int term) {
    Optional<String> group = group(terms.get(term));
    return IntStream.range(0, terms.size())
        .filter(t -> t == term || (group.isPresent() && group.equals(group(terms.get(t)))))
        .toArray();
  }

  private static Optional<String> group(Term term) {
    return scaled(term).flatMap(ScaledTerm::group);
  }

  /** The term, if its coefficients take a choice of prior. */
  static Optional<ScaledTerm<?>> scaled(Term term) {
    return switch (term.kind()) {
      case CELLS, FEATURES -> Optional.of((ScaledTerm<?>) term);
      case INTERCEPT, GP, OWN, TREES, AUTO -> Optional.empty();
    };
  }

  private static double scale(List<Term> group, int coefficients, int rows) {
    for (ScaledTerm<?> term : group.stream().flatMap(member -> scaled(member).stream()).toList()) {
      if (term.isAutoScaled()) {
        return Math.sqrt(1.0 / coefficients);
      }
      if (term.scale().isPresent()) {
        return term.scale().getAsDouble();
      }
      if (term.prior().kind() == Prior.Kind.HORSESHOE) {
        return horseshoeScale(coefficients, rows);
      }
    }
    Term first = group.get(0);
    return switch (first.kind()) {
      case OWN -> ((Own) first).scale();
      case GP -> ((Gp) first).scale();
      case INTERCEPT, CELLS, FEATURES, TREES, AUTO -> 1;
    };
  }

  /** Piironen and Vehtari's tau_0 for a logistic model in which a tenth of the terms matter. */
  private static double horseshoeScale(int coefficients, int rows) {
    double relevant = Math.max(1, coefficients / 10.0);
    return relevant / Math.max(1, coefficients - relevant) * 2 / Math.sqrt(rows);
  }
}
