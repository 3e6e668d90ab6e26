package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.WeightModel;
import io.hierstack.model.Intercept;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The log posterior over the parameters in their own ranges, as the Stan program's model block
 * states it. It keeps scratch space, so each chain needs its own.
 */
final class StackingPosterior {
  private final WeightModel model;
  private final LogScore likelihood;
  private final Parameter learnedMean;
  private final Parameter mu;
  private final CoefficientMap[] maps;
  private final List<Parameter> parameters;
  private final Hyperprior[] priors;
  private final Flat values;
  private final Flat gradients;
  private final Coefficients coefficients;
  private final Coefficients coefficientGradient;
  private final Flat flatCoefficients;

  /** Partly centred by this {@link Information}; with zeros, over the Stan program's parameters. */
  StackingPosterior(WeightModel model, LogScore likelihood, double[][][] information) {
    this.model = model;
    this.likelihood = likelihood;
    Intercept intercept = model.formula().intercept();
    Parameters declared = new Parameters(model.logits());
    Hyperprior meanPrior = new Hyperprior.Normal(intercept.scale(), Transform.IDENTITY);
    learnedMean = declared.vector("mu_0", intercept.isMeanLearned() ? 1 : 0, meanPrior);
    mu = declared.perLogit("mu", new Hyperprior.Flat());
    maps =
        model.components().stream()
            .map(term -> CoefficientMap.of(term, declared, information[term.number() - 1]))
            .toArray(CoefficientMap[]::new);
    parameters = declared.all();
    priors =
        parameters.stream()
            .flatMap(p -> p.names().stream().map(name -> p.prior))
            .toArray(Hyperprior[]::new);
    values = new Flat(parameters.stream().flatMap(p -> Arrays.stream(p.values)).toList());
    gradients = new Flat(parameters.stream().flatMap(p -> Arrays.stream(p.gradient)).toList());
    coefficients = Coefficients.zerosBut(model, mu.values[0]);
    coefficientGradient = Coefficients.zeros(model);
    flatCoefficients = new Flat(coefficients.arrays(derivedTerms()));
  }

  /** Each parameter's own prior, in order. */
  Hyperprior[] priors() {
    return priors;
  }

  /** The parameters, then the coefficients that they give. */
  List<String> names() {
    List<String> names = new ArrayList<>();
    parameters.forEach(parameter -> names.addAll(parameter.names()));
    names.addAll(Coefficients.names(derivedTerms(), model.logits()));
    return names;
  }

  double[] withCoefficients(double[] theta) {
    forward(theta);
    double[] all = new double[theta.length + flatCoefficients.size()];
    values.copyTo(all, 0);
    flatCoefficients.copyTo(all, theta.length);
    return all;
  }

  /** The result is overwritten by the next call of any method. */
  Coefficients coefficients(double[] theta) {
    forward(theta);
    return coefficients;
  }

  double evaluate(double[] theta, double[] gradient) {
    return evaluate(theta, gradient, true);
  }

  /** Unless it differentiates, this leaves nonsense in the gradient. */
  double evaluate(double[] theta, double[] gradient, boolean differentiates) {
    double logDensity = 0;
    for (int i = 0; i < theta.length; i++) {
      logDensity += priors[i].logDensity(theta[i]);
      gradient[i] = priors[i].derivative(theta[i]);
    }
    gradients.setFrom(gradient);
    forward(theta);
    double score =
        differentiates
            ? likelihood.evaluate(coefficients, coefficientGradient)
            : likelihood.value(coefficients, coefficientGradient);
    logDensity += interceptPrior() + score;
    logDensity += backward();
    gradients.copyTo(gradient, 0);
    return logDensity;
  }

  /** Shared coefficients are parameters already. */
  private List<Component> derivedTerms() {
    return model.components().stream().filter(term -> !term.isShared()).toList();
  }

  private void forward(double[] theta) {
    values.setFrom(theta);
    for (int t = 0; t < maps.length; t++) {
      for (int k = 0; k < model.logits(); k++) {
        maps[t].forward(k, coefficients.byTerm()[t][k]);
      }
    }
  }

  private double backward() {
    double logDensity = 0;
    for (int k = 0; k < model.logits(); k++) {
      mu.addGradient(k, coefficientGradient.intercepts()[k]);
      for (int t = 0; t < maps.length; t++) {
        logDensity +=
            maps[t].backward(k, coefficients.byTerm()[t][k], coefficientGradient.byTerm()[t][k]);
      }
    }
    return logDensity;
  }

  private double interceptPrior() {
    Intercept prior = model.formula().intercept();
    double mean = prior.isMeanLearned() ? learnedMean.at(0) : prior.mean();
    double logDensity = 0;
    for (int k = 0; k < model.logits(); k++) {
      double pull = (mean - mu.at(k)) / (prior.scale() * prior.scale());
      logDensity -= 0.5 * pull * (mean - mu.at(k));
      mu.addGradient(k, pull);
      if (prior.isMeanLearned()) {
        learnedMean.addGradient(0, -pull);
      }
    }
    return logDensity;
  }
}
