package io.hierstack.model;

import io.hierstack.common.InputException;
import java.util.ArrayList;
import java.util.List;

/**
 * Inputs that each model has its own column of, under a slope that all models share: {@code
 * own(sd_*)}. The star stands for a model's name.
 */
public final class Own implements Term {
  private final Arguments patterns;
  private final double scale;
  private final boolean standardised;
  private final List<String> models;

  Own(List<Input> patterns) {
    this(Arguments.of("own", patterns), 1, true, List.of());
    patterns.forEach(pattern -> requirePattern(pattern.column()));
  }

  private Own(Arguments patterns, double scale, boolean standardised, List<String> models) {
    this.patterns = patterns;
    this.scale = scale;
    this.standardised = standardised;
    this.models = List.copyOf(models);
  }

  /** One for each slope. */
  public List<Input> patterns() {
    return patterns.inputs();
  }

  /** Takes these patterns, or all if none is named, as ranks among all the models' values. */
  public Own ranked(String... names) {
    return new Own(patterns.ranking(names), scale, standardised, models);
  }

  @Override
  public boolean isRanked(Input pattern) {
    return patterns.ranked().contains(pattern);
  }

  /** The prior sd of each slope, which is 1 by default. */
  public double scale() {
    return scale;
  }

  /** A copy whose slopes' prior has this standard deviation. */
  public Own scale(double scale) {
    return new Own(patterns, Syntax.positive("scale", scale), standardised, models);
  }

  /** Whether each input is centred and divided by its sd in training. */
  public boolean isStandardised() {
    return standardised;
  }

  /** Leaves the inputs in their own units, so that a slope is in logits for each unit. */
  public Own unstandardised() {
    return new Own(patterns, scale, false, models);
  }

  /** Empty until the formula {@linkplain Formula#forModels knows the models}. */
  @Override
  public List<String> columns() {
    return columns(patterns.columns(), models);
  }

  @Override
  public Kind kind() {
    return Kind.OWN;
  }

  @Override
  public String toString() {
    List<String> options = new ArrayList<>();
    if (scale != 1) {
      options.add("scale=" + Syntax.number(scale));
    }
    if (!standardised) {
      options.add("standardise=no");
    }
    return Syntax.call("own", patterns.written(), options);
  }

  Own forModels(List<String> names) {
    return new Own(patterns, scale, standardised, names);
  }

  static List<String> columns(List<String> patterns, List<String> models) {
    return patterns.stream()
        .flatMap(pattern -> models.stream().map(model -> pattern.replace("*", model)))
        .toList();
  }

  static void requirePattern(String pattern) {
    if (pattern.chars().filter(character -> character == '*').count() != 1) {
      throw new InputException(
          "own() needs one * in '" + pattern + "', where the model's name goes, as in mean_*.");
    }
  }
}
