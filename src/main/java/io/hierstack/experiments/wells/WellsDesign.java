package io.hierstack.experiments.wells;

import io.hierstack.Method;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.experiments.Samplers;
import io.hierstack.experiments.StudySettings;
import java.util.List;
import java.util.stream.Stream;

/**
 * The sizes of the study.
 *
 * @param rows the number of training rows in the main comparison
 * @param sweep the smaller numbers of training rows that are also tried, in rising order
 * @param draws kept draws in each of the two chains of every fit
 */
record WellsDesign(int splits, int rows, List<Integer> sweep, int draws) {
  static final WellsDesign FULL =
      new WellsDesign(50, 2000, List.of(100, 200, 300, 500, 700, 1000, 1200), 500);
  static final WellsDesign QUICK = new WellsDesign(3, 300, List.of(100, 200), 150);

  static final String FORMULA = "cells(edu:assoc) + relu(dist100, log_arsenic, prior=fixed)";
  static final int TEST_ROWS = 1020;

  /** What the paper sets against hierarchical stacking. */
  static final List<Method> RIVALS =
      List.of(Method.COMPLETE_POOLING, Method.NO_POOLING, Method.SELECTION);

  /** Those that need a fit of their own. Pointwise selection follows from the first. */
  static final List<Method> FITTED =
      Stream.concat(Stream.of(Method.HIERARCHICAL), RIVALS.stream()).toList();

  static final List<Method> METHODS =
      Stream.concat(FITTED.stream(), Stream.of(Method.POINTWISE_SELECTION)).toList();

  static WellsDesign of(StudySettings settings) {
    return settings.quick() ? QUICK : FULL;
  }

  List<Integer> sizes() {
    return Stream.concat(sweep.stream(), Stream.of(rows)).toList();
  }

  /** A regression that is whitened by its Laplace approximation leaves warm-up little to learn. */
  SamplerSettings candidates() {
    return Samplers.twoWithLongSteps(draws / 2, draws);
  }

  SamplerSettings stacking() {
    return Samplers.two(draws, draws);
  }

  static String label(Method method) {
    return method.toString().replace('-', ' ');
  }
}
