package io.hierstack.model;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A term whose coefficients take a choice of prior. The methods with an argument return a copy.
 *
 * @param <T> the term's own type
 */
public abstract sealed class ScaledTerm<T extends ScaledTerm<T>> implements Term
    permits Cells, Features {
  final CoefficientPrior options;

  ScaledTerm(CoefficientPrior options) {
    this.options = options;
  }

  abstract T with(CoefficientPrior options);

  /** The prior of the coefficients. */
  public final Prior prior() {
    return options.prior();
  }

  /** A copy whose coefficients have this prior. */
  public final T prior(Prior prior) {
    return with(
        new CoefficientPrior(prior, scale(), isAutoScaled(), options.group(), allowsMissing()));
  }

  /** The scale, if one was given as a number. */
  public final OptionalDouble scale() {
    return options.scale();
  }

  /** Sets tau_sigma, the scale of the prior on sigma; under the fixed prior, sigma itself. */
  public final T scale(double scale) {
    OptionalDouble checked = OptionalDouble.of(Syntax.positive("scale", scale));
    return with(new CoefficientPrior(prior(), checked, false, options.group(), allowsMissing()));
  }

  /** Whether the prior's scale shrinks as the number of coefficients grows. */
  public final boolean isAutoScaled() {
    return options.autoScale();
  }

  /** Sets the scale to sqrt(1/M) for M features or cells. */
  public final T autoScale() {
    return with(
        new CoefficientPrior(
            prior(), OptionalDouble.empty(), true, options.group(), allowsMissing()));
  }

  /** The name under which terms share one learned scale, if this has one. */
  public final Optional<String> group() {
    return Optional.ofNullable(options.group());
  }

  /** Shares each model's sigma with the other terms of this group. */
  public final T group(String name) {
    return with(new CoefficientPrior(prior(), scale(), isAutoScaled(), name, allowsMissing()));
  }

  /** Whether an input may be missing in some rows. */
  public final boolean allowsMissing() {
    return options.allowsMissing();
  }

  /** Accepts missing values in the term's columns, and learns an effect of being missing. */
  public final T allowMissing() {
    return with(new CoefficientPrior(prior(), scale(), isAutoScaled(), options.group(), true));
  }
}
