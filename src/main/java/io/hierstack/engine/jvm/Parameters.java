package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Collects a model's parameters, in the order in which its Stan program declares them. */
final class Parameters {
  private final int logits;
  private final List<Parameter> declared = new ArrayList<>();
  private final Map<String, Parameter> sigmas = new HashMap<>();

  Parameters(int logits) {
    this.logits = logits;
  }

  int logits() {
    return logits;
  }

  Parameter vector(String name, int size, Hyperprior prior) {
    return declare(Parameter.vector(name, size, prior));
  }

  /** One value for each logit. */
  Parameter perLogit(String name, Hyperprior prior) {
    return vector(name, logits, prior);
  }

  /** One value for each of a term's coefficients in each logit. */
  Parameter perCoefficient(Component term, String stem, Hyperprior prior) {
    return declare(Parameter.matrix(term.name(stem), term.basis().size(), logits, prior));
  }

  /** A term's half-normal scales, declared by the first term of its group. */
  Parameter sigma(Component term) {
    return sigmas.computeIfAbsent(
        term.sigma(), name -> perLogit(name, Hyperprior.Normal.half(term.scale())));
  }

  List<Parameter> all() {
    return List.copyOf(declared);
  }

  private Parameter declare(Parameter parameter) {
    declared.add(parameter);
    return parameter;
  }
}
