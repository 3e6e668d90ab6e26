package io.hierstack.experiments.wells;

import static io.hierstack.Method.HIERARCHICAL;
import static io.hierstack.Method.NO_POOLING;
import static io.hierstack.Method.SELECTION;
import static io.hierstack.experiments.wells.Criterion.CALIBRATION;
import static io.hierstack.experiments.wells.Criterion.LOG_DENSITY;
import static io.hierstack.experiments.wells.WellsDesign.RIVALS;
import static io.hierstack.experiments.wells.WellsDesign.label;

import io.hierstack.Method;
import io.hierstack.experiments.Claim;
import io.hierstack.experiments.Comparisons;
import io.hierstack.experiments.Estimate;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * The paper's claims about the wells.
 *
 * @param sweep the smaller training sizes, in rising order
 */
record WellsClaims(WellsScores main, List<WellsScores> sweep) {
  /** A gain in mean log density that is smaller than the leads at stake here. */
  private static final double PLATEAU = 0.001;

  List<Claim> all() {
    List<Claim> claims = new ArrayList<>();
    for (Method rival : RIVALS) {
      String beats = beats(rival);
      for (Criterion measure : List.of(LOG_DENSITY, CALIBRATION)) {
        claims.add(main.leadOver(measure, rival).positive(beats, "lead in " + measure.name()));
      }
      claims.add(byWorstCount(rival).allPositive(beats + " on every count of worst rows", "lead"));
      claims.add(bySize(rival).allPositive(beats + " at every training size", "lead"));
    }
    claims.add(noPoolingIsWorstCalibrated());
    claims.add(
        main.lead(LOG_DENSITY, NO_POOLING, SELECTION)
            .positive("No pooling has a higher log density than selection", "lead"));
    claims.add(noPoolingSuffersOnSmallSamples());
    claims.add(selectionStopsImproving());
    return claims;
  }

  /** The central claim again. */
  static Claim withSixthModel(WellsScores scores) {
    return scores
        .leadOver(LOG_DENSITY, Method.COMPLETE_POOLING)
        .positive(
            beats(Method.COMPLETE_POOLING) + " with a sixth model (" + scores.trial() + ")",
            "lead in " + LOG_DENSITY.name());
  }

  private static String beats(Method rival) {
    return "Hierarchical stacking beats " + label(rival);
  }

  private Comparisons byWorstCount(Method rival) {
    Comparisons leads = new Comparisons();
    for (int count : Criterion.WORST_COUNTS) {
      Criterion worst = Criterion.worst(count);
      leads.add(worst.name(), main.leadOver(worst, rival));
    }
    return leads;
  }

  private Comparisons bySize(Method rival) {
    Comparisons leads = new Comparisons();
    for (WellsScores scores : sweep) {
      for (Criterion measure : Criterion.atSize(scores.size())) {
        leads.add(
            Text.format("%s with %,d training rows", measure.name(), scores.size()),
            scores.leadOver(measure, rival));
      }
    }
    return leads;
  }

  private Claim noPoolingIsWorstCalibrated() {
    Comparisons leads = new Comparisons();
    for (Method other : List.of(HIERARCHICAL, Method.COMPLETE_POOLING, SELECTION)) {
      leads.add(label(other), main.lead(CALIBRATION, other, NO_POOLING));
    }
    return leads.allPositive("No pooling has the highest calibration error", "another's lead");
  }

  private Claim noPoolingSuffersOnSmallSamples() {
    WellsScores smallest = sweep.get(0);
    return change(
            smallest.leads(LOG_DENSITY, HIERARCHICAL, NO_POOLING),
            largest().leads(LOG_DENSITY, HIERARCHICAL, NO_POOLING))
        .positive(
            "No pooling does especially poorly on small samples",
            Text.format(
                "lead over it in mean log density with %,d training rows, less that with %,d",
                smallest.size(), largest().size()));
  }

  private Claim selectionStopsImproving() {
    WellsScores middle = sweep.get((sweep.size() - 1) / 2);
    return change(largest().bySplit(LOG_DENSITY, SELECTION), middle.bySplit(LOG_DENSITY, SELECTION))
        .below(
            "Selection stops improving as the sample grows",
            Text.format(
                "its gain in mean log density from %,d to %,d training rows, to be below %s",
                middle.size(), largest().size(), PLATEAU),
            PLATEAU);
  }

  private WellsScores largest() {
    return sweep.get(sweep.size() - 1);
  }

  /** A split has the same test rows at both sizes, so the difference is paired. */
  private static Estimate change(double[] figures, double[] base) {
    return WellsScores.overSplits(Stats.differences(figures, base));
  }
}
