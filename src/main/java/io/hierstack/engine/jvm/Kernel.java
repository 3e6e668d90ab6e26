package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;

/** The parameters of each logit's Gaussian process, in either form. */
record Kernel(Parameter amplitude, Parameter lengthScale) {
  static Kernel declare(Component term, Parameters parameters) {
    return new Kernel(
        parameters.perLogit(term.name("amplitude"), Hyperprior.Normal.half(term.scale())),
        parameters.perLogit(
            term.name("length_scale"),
            new Hyperprior.InverseGamma(term.gp().lengthA(), term.gp().lengthB())));
  }
}
