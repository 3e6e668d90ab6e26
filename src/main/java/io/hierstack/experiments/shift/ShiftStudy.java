package io.hierstack.experiments.shift;

import static io.hierstack.experiments.shift.ShiftMethod.CONSTANT;
import static io.hierstack.experiments.shift.ShiftMethod.CONSTANT_WITH_RATIOS;
import static io.hierstack.experiments.shift.ShiftMethod.VARYING;
import static io.hierstack.experiments.shift.ShiftMethod.VARYING_WITH_RATIOS;
import static io.hierstack.experiments.shift.ShiftScores.FARTHEST;
import static io.hierstack.experiments.shift.ShiftScores.TARGETS;

import io.hierstack.Stacking;
import io.hierstack.experiments.Checkpoints;
import io.hierstack.experiments.Claim;
import io.hierstack.experiments.Samplers;
import io.hierstack.experiments.Step;
import io.hierstack.experiments.StudyResult;
import io.hierstack.experiments.StudySettings;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.strings.Text;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The paper argues that weights which vary with the inputs survive a shift in them. We try it. */
public final class ShiftStudy {
  private static final double TOLERANCE = 0.01;

  private record Design(int replicates, int rows, int draws) {}

  private ShiftStudy() {}

  public static StudyResult run(StudySettings settings) {
    settings.refuseData("The shift study simulates its data.");
    Design design = settings.quick() ? new Design(6, 300, 150) : new Design(50, 1000, 500);
    ShiftScores scores =
        new ShiftScores(
            Checkpoints.open(settings, design.toString(), TARGETS.toString())
                .steps("data sets", design.replicates(), r -> replicate(design, settings, r)));
    String setup =
        Text.format(
            "Model 1 gives an event the chance 0.9, and model 2 gives it 0.1. The truth is their"
                + " mixture, with the weight Phi(x) on model 1. Weights are learned from %,d rows"
                + " where x is normal(0, 1), by complete pooling or by %s, and used where x is"
                + " normal(shift, 1). A loss is the expected log density per row that they give"
                + " away against the truth, by integration. Figures are means over %d independent"
                + " training sets.",
            design.rows(), ShiftMethod.FORMULA, design.replicates());
    return new StudyResult(
        "Covariate shift",
        setup,
        claims(scores),
        List.of(scores.table()),
        List.of(scores.health(VARYING), scores.health(VARYING_WITH_RATIOS)),
        new ShiftFigures(scores)::addTo,
        List.of());
  }

  private static Step replicate(Design design, StudySettings settings, int index) {
    UniformRandomProvider random = Seeds.stream(settings.seed(), index);
    return ShiftScores.learn(
        Stacking.of(Population.TRAINING.simulate(design.rows(), random))
            .engine(settings.engine())
            .sampler(Samplers.seeded(Samplers.two(design.draws(), design.draws()), random)));
  }

  private static List<Claim> claims(ShiftScores scores) {
    String far = " at a shift of " + FARTHEST.shift();
    String small = ", to be below " + TOLERANCE;
    return List.of(
        scores
            .lead(CONSTANT_WITH_RATIOS, CONSTANT, FARTHEST)
            .positive("Constant weights need density ratios", "gain from them" + far),
        scores
            .lead(VARYING_WITH_RATIOS, VARYING, FARTHEST)
            .below("Varying weights need none", "gain from them" + far + small, TOLERANCE),
        scores
            .loss(VARYING, FARTHEST)
            .below("Varying weights hold up without them", "loss" + far + small, TOLERANCE));
  }
}
