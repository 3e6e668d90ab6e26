package io.hierstack.experiments.wells;

import io.hierstack.experiments.Claim;
import io.hierstack.experiments.Study;
import io.hierstack.experiments.StudyResult;
import io.hierstack.experiments.StudySettings;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Who switches wells in Bangladesh: ways to combine five logistic regressions. */
public final class WellsStudy implements Study {
  private final boolean sixthModel;

  /** With {@code sixthModel}, it also tries the extra regression of the authors' script. */
  public WellsStudy(boolean sixthModel) {
    this.sixthModel = sixthModel;
  }

  @Override
  public String name() {
    return "wells";
  }

  @Override
  public StudyResult run(StudySettings settings) {
    settings.refuseData("The wells survey ships with hierstack.");
    WellsDesign design = WellsDesign.of(settings);
    Stages stages = new Stages(this, settings);
    List<WellsScores> bySize = stages.five();
    List<WellsScores> sweep = bySize.subList(0, design.sweep().size());
    WellsScores main = bySize.get(sweep.size());
    List<WellsScores> withSixth = new ArrayList<>();
    if (sixthModel) {
      Candidate.SIXTH.forEach(sixth -> withSixth.addAll(stages.six(sixth, design.rows())));
    }

    List<Claim> claims = new ArrayList<>(new WellsClaims(main, sweep).all());
    withSixth.forEach(scores -> claims.add(WellsClaims.withSixthModel(scores)));
    return new StudyResult(
        "Switching wells in Bangladesh",
        setup(design),
        claims,
        List.of(
            WellsTables.scores(bySize),
            WellsTables.leads(Stream.concat(bySize.stream(), withSixth.stream()).toList())),
        stages.health(),
        new WellsFigures(bySize, withSixth, stages.example(design.rows()))::addTo,
        stages.warnings());
  }

  private static String setup(WellsDesign design) {
    return Text.format(
        "Five logistic regressions of %,d households (Gelman and Hill 2007), weighted by %s on their"
            + " PSIS-LOO densities. Each of %d random splits trains on %,d rows, and again on %,d to"
            + " %,d, and tests on %,d others. The splits share rows, so standard errors carry the"
            + " correction of Nadeau and Bengio (2003). A positive lead means that the first method"
            + " did better.",
        Survey.HOUSEHOLDS,
        WellsDesign.FORMULA,
        design.splits(),
        design.rows(),
        Collections.min(design.sweep()),
        Collections.max(design.sweep()),
        WellsDesign.TEST_ROWS);
  }
}
