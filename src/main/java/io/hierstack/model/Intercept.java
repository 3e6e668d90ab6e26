package io.hierstack.model;

import io.hierstack.common.InputException;
import java.util.ArrayList;
import java.util.List;

/** The prior mu_k ~ normal(mu_0, tau_mu) on each model's intercept. */
public final class Intercept implements Term {
  static final Intercept DEFAULT = new Intercept(0, 1, false, false);

  private static final double LARGEST_MEAN = 100;

  private final double mean;
  private final double scale;
  private final boolean learned;
  private final boolean symmetric;

  private Intercept(double mean, double scale, boolean learned, boolean symmetric) {
    this.mean = mean;
    this.scale = scale;
    this.learned = learned;
    this.symmetric = symmetric;
  }

  /** mu_0, which is 0 by default; when it is learned, its prior mean. */
  public double mean() {
    return mean;
  }

  /** A copy whose prior is centred on this value. */
  public Intercept mean(double mean) {
    if (!(Math.abs(mean) <= LARGEST_MEAN)) {
      throw new InputException("mean is a logit, from -100 to 100, but is " + mean + ".");
    }
    return new Intercept(mean, scale, false, symmetric);
  }

  /** tau_mu, which is 1 by default. */
  public double scale() {
    return scale;
  }

  /** A copy whose prior has this standard deviation. */
  public Intercept scale(double scale) {
    return new Intercept(mean, Syntax.positive("scale", scale), learned, symmetric);
  }

  /** Whether the centre of the prior is learned from the data. */
  public boolean isMeanLearned() {
    return learned;
  }

  /** Learns mu_0 under the prior normal(0, tau_mu). */
  public Intercept learnMean() {
    return new Intercept(0, scale, true, symmetric);
  }

  /** Whether every model has a logit of its own, so that their order does not matter. */
  public boolean isSymmetric() {
    return symmetric;
  }

  /** Makes the formula use {@link Coding#SYMMETRIC}, whatever coding the fit asks for. */
  public Intercept symmetric() {
    return new Intercept(mean, scale, learned, true);
  }

  @Override
  public Kind kind() {
    return Kind.INTERCEPT;
  }

  @Override
  public List<String> columns() {
    return List.of();
  }

  @Override
  public String toString() {
    List<String> options = new ArrayList<>();
    if (learned || mean != DEFAULT.mean) {
      options.add("mean=" + (learned ? "learned" : Syntax.number(mean)));
    }
    if (scale != DEFAULT.scale) {
      options.add("scale=" + Syntax.number(scale));
    }
    if (symmetric) {
      options.add("coding=symmetric");
    }
    return Syntax.call("intercept", List.of(), options);
  }
}
