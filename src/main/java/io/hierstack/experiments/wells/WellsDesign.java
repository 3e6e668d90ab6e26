package io.hierstack.experiments.wells;

import io.hierstack.Method;
import io.hierstack.draws.SamplerSettings;
import java.util.List;

/**
 * The sizes of the study.
 *
 * @param sizes numbers of training rows, in rising order; the claims are about the last
 * @param draws kept draws in each of the two chains of every fit
 */
record WellsDesign(int splits, List<Integer> sizes, int draws) {
  static final WellsDesign FULL =
      new WellsDesign(50, List.of(100, 200, 300, 500, 700, 1000, 1200, 2000), 500);
  static final WellsDesign QUICK = new WellsDesign(3, List.of(100, 300), 150);

  static final String FORMULA = "cells(edu:assoc) + relu(dist100, log_arsenic, prior=fixed)";
  static final int TEST_ROWS = 1020;
  static final List<Method> RIVALS =
      List.of(Method.COMPLETE_POOLING, Method.NO_POOLING, Method.SELECTION);
  static final List<Method> METHODS =
      List.of(Method.HIERARCHICAL, Method.COMPLETE_POOLING, Method.NO_POOLING, Method.SELECTION);

  int smallest() {
    return sizes.get(0);
  }

  int largest() {
    return sizes.get(sizes.size() - 1);
  }

  /** A regression that is whitened by its Laplace approximation leaves warm-up little to learn. */
  SamplerSettings candidates() {
    return stacking().withWarmup(draws / 2).withAdaptDelta(0.8);
  }

  SamplerSettings stacking() {
    return SamplerSettings.defaults().withChains(2).withWarmup(draws).withDraws(draws);
  }

  static String label(Method method) {
    return method.toString().replace('-', ' ');
  }
}
