package io.hierstack;

import io.hierstack.draws.Draws;
import io.hierstack.encoding.Component;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.math.Seeds;
import io.hierstack.model.Prior;
import io.hierstack.model.Term;
import io.hierstack.posterior.PriorDraws;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.rng.UniformRandomProvider;

/** How strongly one model's logit varies with a term, before and after seeing the data. */
public final class Scale {
  private static final int PRIOR_DRAWS = 4000;
  private static final long PRIOR_STREAM = -3;

  private final String term;
  private final String name;
  private final String model;
  private final double[] prior;
  private final double[] posterior;

  private Scale(String term, String name, String model, double[] prior, double[] posterior) {
    this.term = term;
    this.name = name;
    this.model = model;
    this.prior = prior;
    this.posterior = posterior;
  }

  /** The term as the formula writes it, or all the terms of its group. */
  public String term() {
    return term;
  }

  /** {@code sigma}, {@code amplitude} or {@code length_scale}. */
  public String name() {
    return name;
  }

  /** The model whose weight this scale is about. */
  public String model() {
    return model;
  }

  /** Draws from the prior. */
  public double[] prior() {
    return prior.clone();
  }

  /** Draws from the posterior. */
  public double[] posterior() {
    return posterior.clone();
  }

  static List<Scale> of(WeightModel model, Draws draws) {
    List<Scale> scales = new ArrayList<>();
    for (Component term : model.components()) {
      String label =
          model.components().stream()
              .filter(other -> other.sigmaOwner() == term.number())
              .map(other -> other.term().toString())
              .collect(Collectors.joining(" + "));
      for (String name : names(term.term())) {
        List<String> columns = draws.columnsOf(term.name(name));
        double[] prior = priorDraws(term, name);
        for (int k = 0; k < columns.size(); k++) {
          scales.add(
              new Scale(label, name, model.models().get(k), prior, draws.column(columns.get(k))));
        }
      }
    }
    return List.copyOf(scales);
  }

  private static List<String> names(Term term) {
    return switch (term.kind()) {
      case INTERCEPT, OWN, TREES, AUTO -> List.of();
      case CELLS, FEATURES -> List.of("sigma");
      case GP -> List.of("amplitude", "length_scale");
    };
  }

  private static double[] priorDraws(Component term, String name) {
    UniformRandomProvider random = Seeds.stream(0, PRIOR_STREAM);
    if (name.equals("length_scale")) {
      return PriorDraws.inverseGamma(random, term.gp().lengthA(), term.gp().lengthB(), PRIOR_DRAWS);
    }
    return switch (term.prior().orElse(Prior.hierarchical()).kind()) {
      case HIERARCHICAL, FIXED, DECOMPOSED ->
          PriorDraws.halfNormal(random, term.scale(), PRIOR_DRAWS);
      case HORSESHOE -> PriorDraws.halfCauchy(random, term.scale(), PRIOR_DRAWS);
    };
  }
}
