package io.hierstack.leaderboard;

import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Units;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** A blend or a rival, with the value of each measure in each scored row. */
record MethodLosses(
    String name, Standing.Kind kind, Map<Measure, double[]> values, int missingRows) {
  double[] of(Measure measure) {
    return Objects.requireNonNull(values.get(measure), measure.heading());
  }

  Gain over(MethodLosses rival, Loss loss, Units units) {
    String other =
        rival.kind == Standing.Kind.MODEL ? "the model '" + rival.name + "'" : rival.name;
    return loss == Loss.RMSE
        ? Gain.inRootOfLoss(other, loss.heading(), of(loss), rival.of(loss), units)
        : Gain.inLoss(other, loss.heading(), of(loss), rival.of(loss), units);
  }

  Standing standing(Units units, double totalWeight) {
    Map<Measure, Standing.Figure> figures = new LinkedHashMap<>();
    values.forEach(
        (measure, byRow) -> {
          double mean = units.sum(byRow) / totalWeight;
          double se = units.se(byRow) / totalWeight;
          figures.put(
              measure,
              measure == Loss.RMSE && mean > 0
                  ? new Standing.Figure(Math.sqrt(mean), se / (2 * Math.sqrt(mean)))
                  : new Standing.Figure(mean, se));
        });
    return new Standing(name, kind, figures, missingRows);
  }
}
