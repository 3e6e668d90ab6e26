package io.hierstack.loo;

import io.hierstack.common.Warning;
import io.hierstack.internal.diagnostics.DensityChecks;
import io.hierstack.internal.strings.Text;
import io.hierstack.loo.LooResults.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** What is doubtful about the models that a {@link LooScorer} has scored. */
final class LooDoubts {
  /** Below this r_eff, chains have hardly mixed. */
  private static final double POOR_EFFICIENCY = 0.02;

  /** When the input itself is wrong, advice on the model or on more draws would mislead. */
  private static final Set<Warning.Kind> WRONG_INPUT =
      Set.of(
          Warning.Kind.WRONG_QUANTITY,
          Warning.Kind.TRANSPOSED,
          Warning.Kind.NOT_DRAWS,
          Warning.Kind.WEIGHTED_DRAWS,
          Warning.Kind.WARMUP_KEPT);

  private static final Set<Warning.Kind> NOT_DENSITIES =
      Set.of(
          Warning.Kind.LOSSES_AS_DENSITIES,
          Warning.Kind.PROBABILITIES_AS_DENSITIES,
          Warning.Kind.DIFFERENT_SCALES);

  private LooDoubts() {}

  /** Whether this warning makes it meaningless to compare these two models. */
  static boolean spoils(Warning warning, String one, String other) {
    return (WRONG_INPUT.contains(warning.kind()) || NOT_DENSITIES.contains(warning.kind()))
        && (warning.models().contains(one) || warning.models().contains(other));
  }

  /** Each message starts with its model's name, if it has one. */
  static List<Warning> of(List<Model> models, boolean joint) {
    List<Warning> all = new ArrayList<>();
    for (int i = 0; i < models.size(); i++) {
      Model model = models.get(i);
      List<Warning> own = new ArrayList<>(model.doubts());
      if (own.stream().noneMatch(doubt -> WRONG_INPUT.contains(doubt.kind()))) {
        own.addAll(ofScores(model.loo()));
      }
      for (Model other : models.subList(0, i)) {
        if (Arrays.equals(other.loo().pointwise(), model.loo().pointwise())) {
          String message = "Its scores equal those of '%s'. Check that their files differ.";
          own.add(Warning.Kind.IDENTICAL_MODELS.saying(message, other.name()));
        }
      }
      own.forEach(
          doubt -> all.add(LooResults.areNamed(models) ? about(model.name(), doubt) : doubt));
    }
    if (all.stream().noneMatch(doubt -> WRONG_INPUT.contains(doubt.kind()))) {
      List<String> names = models.stream().map(Model::name).toList();
      double[][] scores = models.stream().map(m -> m.loo().pointwise()).toArray(double[][]::new);
      all.addAll(
          0, DensityChecks.of(names, scores, joint).stream().map(LooDoubts::ofDraws).toList());
    }
    return all;
  }

  private static Warning about(String model, Warning doubt) {
    return doubt.reworded(model + ": " + doubt.message()).forModels(List.of(model));
  }

  /** A table's probabilities can be scored from the outcome; for draws the remedy differs. */
  private static Warning ofDraws(Warning warning) {
    if (warning.kind() != Warning.Kind.PROBABILITIES_AS_DENSITIES) {
      return warning;
    }
    String message =
        "Every score of %s lies between 0 and 1, so the draws look like probabilities. Save the"
            + " logarithm of the probability of what was observed.";
    return Warning.Kind.PROBABILITIES_AS_DENSITIES
        .saying(message, Text.list(warning.models()))
        .forModels(warning.models());
  }

  private static List<Warning> ofScores(Loo loo) {
    List<Warning> doubts = new ArrayList<>(loo.typedWarnings());
    int[] slow = rowsWhere(loo, point -> point.rEff() < POOR_EFFICIENCY);
    if (slow.length > 0) {
      String message =
          Text.format(
              "r_eff is below %s for %s: the chains have not mixed, or are not of one fit. Check"
                  + " the files and the model's R-hat.",
              POOR_EFFICIENCY, Text.count(slow.length, "observation"));
      doubts.add(Warning.Kind.LOW_R_EFF.saying(message).inRows(slow));
    }
    int[] impossible = rowsWhere(loo, point -> Double.isInfinite(point.elpd()));
    if (impossible.length > 0) {
      String message = "Some observations have zero density under every draw, so the elpd is -Inf.";
      doubts.add(Warning.Kind.ZERO_DENSITY.saying(message).inRows(impossible));
    }
    return doubts;
  }

  private static int[] rowsWhere(Loo loo, Predicate<Loo.Point> test) {
    List<Loo.Point> points = loo.points();
    return IntStream.range(0, points.size()).filter(row -> test.test(points.get(row))).toArray();
  }
}
