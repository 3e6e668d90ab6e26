package io.hierstack.experiments.election;

import io.hierstack.Stacking;
import io.hierstack.common.InputException;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.experiments.Checkpoints;
import io.hierstack.experiments.SamplerHealth;
import io.hierstack.experiments.Samplers;
import io.hierstack.experiments.Steps;
import io.hierstack.experiments.StudyResult;
import io.hierstack.experiments.StudySettings;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Stacks eight poll models by state, week by week through the 2016 US presidential campaign. */
public final class ElectionStudy {
  private static final List<Integer> WINDOWS = List.of(28, 60);

  private ElectionStudy() {}

  public static StudyResult run(StudySettings settings) {
    Election election = ElectionFiles.load(settings);
    if (Week.all(election, WINDOWS.get(0)).size() < 2) {
      throw new InputException(
          "The state polls cover too few weeks for a backtest. Use the whole of all_polls.csv.");
    }
    SamplerSettings sampler = settings.quick() ? Samplers.two(150, 150) : Samplers.two(300, 700);
    Checkpoints checkpoints =
        Checkpoints.open(settings, election.identity(), Samplers.describe(sampler));
    HeldOutDensities densities = HeldOutDensities.compute(election, checkpoints);
    List<WindowScores> windows =
        WINDOWS.stream()
            .map(window -> Week.all(election, window))
            .map(weeks -> backtest(weeks, densities, sampler, settings, checkpoints))
            .toList();
    List<SamplerHealth> health = new ArrayList<>();
    for (WindowScores scores : windows) {
      health.add(scores.health(PollMethod.HIERARCHICAL));
      health.add(scores.health(PollMethod.HIERARCHICAL_OMEGA));
    }
    return new StudyResult(
        "Election: stacking poll models by state",
        setup(election, windows.get(0), sampler, settings),
        windows.stream().flatMap(scores -> new ElectionClaims(scores).all().stream()).toList(),
        ElectionTables.of(election.states(), windows),
        health,
        page -> {
          new ScoreFigures(windows).addTo(page);
          new WeightFigures(windows).addTo(page);
        },
        List.of());
  }

  private static WindowScores backtest(
      List<Week> weeks,
      HeldOutDensities densities,
      SamplerSettings sampler,
      StudySettings settings,
      Checkpoints checkpoints) {
    Steps steps =
        checkpoints.steps(
            "Weeks, " + weeks.get(0).window() + "-day window",
            weeks.size(),
            i -> {
              Week week = weeks.get(i);
              UniformRandomProvider random = Seeds.stream(settings.seed(), week.window(), i);
              return WeekFit.compute(
                  Stacking.of(densities.table(week.training()))
                      .engine(settings.engine())
                      .sampler(Samplers.seeded(sampler, random)),
                  week.election().states());
            });
    return new WindowScores(
        IntStream.range(0, weeks.size())
            .mapToObj(i -> new WeekFit(weeks.get(i), steps.get(i)))
            .toList(),
        densities);
  }

  private static String setup(
      Election election, WindowScores scores, SamplerSettings sampler, StudySettings settings) {
    return Text.format(
        "%,d %s. Each week, eight models forecast the polls that start in the next seven days from"
            + " those that have ended, in closed form. Weights are learned from the state polls"
            + " that ended in the last %d or %d days, and scored on %,d state polls over %d weeks."
            + " Hierarchical fits take %s. Standard errors leave out one week at a time, because"
            + " the polls of a week are not independent.",
        election.polls().size(),
        settings.data().isPresent() ? "polls of 2016, from HuffPost Pollster" : "simulated polls",
        WINDOWS.get(0),
        WINDOWS.get(1),
        scores.polls().size(),
        scores.fits().size(),
        Samplers.describe(sampler));
  }
}
