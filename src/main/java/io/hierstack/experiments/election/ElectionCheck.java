package io.hierstack.experiments.election;

import io.hierstack.common.InputException;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.experiments.Checkpoints;
import io.hierstack.experiments.Claim;
import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.Plots;
import io.hierstack.experiments.ResultTable;
import io.hierstack.experiments.Samplers;
import io.hierstack.experiments.Step;
import io.hierstack.experiments.StudyResult;
import io.hierstack.experiments.StudySettings;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Panel;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Checks the closed form of {@link ElectionStudy} against CmdStan on one week. */
public final class ElectionCheck {
  /** The first week with fundamentals for 2016. Later weeks have more days to sample. */
  private static final LocalDate REAL_DATE = LocalDate.of(2016, 6, 17);

  // In log density, and small beside the differences between the candidate models.
  private static final double MEAN_TOLERANCE = 0.03;
  private static final double POLL_TOLERANCE = 0.2;

  private ElectionCheck() {}

  public static StudyResult run(StudySettings settings) {
    Election election = ElectionFiles.load(settings);
    LocalDate date = settings.data().isPresent() ? REAL_DATE : election.forecastDates().get(0);
    int known = election.pollsWhere(poll -> poll.endedBy(date)).length;
    List<PollForecast> closed = new Forecaster(election, PollModel.FULL).weekAfter(date);
    if (known == 0 || closed.isEmpty()) {
      throw new InputException(
          "The check needs polls before and after " + date + ". Use the whole of all_polls.csv.");
    }
    SamplerSettings sampler = Samplers.twoWithLongSteps(400, 1000).withSeed(settings.seed());
    String design = Samplers.describe(sampler);
    Step sampled =
        Checkpoints.open(settings, election.identity(), design, SampledForecasts.program())
            .step(
                "full model",
                () -> SampledForecasts.compute(election, date, sampler, settings.progress()));
    double[] gaps = new double[closed.size()];
    Arrays.setAll(gaps, i -> closed.get(i).logDensity() - sampled.array("lpd")[i]);

    String setup =
        Text.format(
            "The full model, fitted to the %d %s polls that had ended by %s, forecasts the %d of"
                + " the next week. CmdStan samples it with the binomial likelihood and an unknown"
                + " non-response correlation, in %s. Over all parameters, R-hat is at most %.3f"
                + " and the bulk ESS at least %.0f, with %s and %s. Standard errors are Monte"
                + " Carlo errors.",
            known,
            settings.data().isPresent() ? "real" : "simulated",
            date,
            closed.size(),
            design,
            sampled.number("rhat"),
            sampled.number("ess"),
            Text.count((long) sampled.number("divergences"), "divergence"),
            Text.count((long) sampled.number("depth_hits"), "tree-depth hit"));
    return new StudyResult(
        "Election: the closed form against CmdStan",
        setup,
        claims(gaps, sampled),
        List.of(table(election.states(), closed, sampled)),
        List.of(),
        page -> page.section("Poll by poll").figure(figure(gaps, sampled)),
        List.of());
  }

  private static List<Claim> claims(double[] gaps, Step sampled) {
    int worst = Stats.argMax(Arrays.stream(gaps).map(Math::abs).toArray());
    return List.of(
        Estimate.known(Stats.mean(gaps), sampled.number("mean_lpd_mcse"))
            .near(
                "The closed form is within " + MEAN_TOLERANCE + " of the full model on average",
                "closed form minus CmdStan, log density per poll",
                0,
                MEAN_TOLERANCE),
        Estimate.known(gaps[worst], sampled.array("lpd_mcse")[worst])
            .near(
                "The closed form is within " + POLL_TOLERANCE + " of the full model for every poll",
                "closed form minus CmdStan, log density of the poll where they differ most",
                0,
                POLL_TOLERANCE));
  }

  private static ResultTable table(States states, List<PollForecast> closed, Step sampled) {
    ResultTable table =
        new ResultTable(
            "forecasts",
            "area,pollster,mean_closed,mean_stan,sd_closed,sd_stan,lpd_closed,lpd_stan,lpd_mcse");
    for (int i = 0; i < closed.size(); i++) {
      PollForecast forecast = closed.get(i);
      int area = forecast.poll().area();
      table.add(
          area == states.nation() ? "nation" : states.names().get(area),
          forecast.poll().pollster(),
          forecast.mean(),
          sampled.array("mean")[i],
          Math.sqrt(forecast.variance()),
          sampled.array("sd")[i],
          forecast.logDensity(),
          sampled.array("lpd")[i],
          sampled.array("lpd_mcse")[i]);
    }
    return table;
  }

  private static Figure figure(double[] gaps, Step sampled) {
    Panel panel =
        new Panel("", Axis.of("Log density by CmdStan"), Axis.of("Closed form minus CmdStan"))
            .horizontalLine(Plots.TIE, 0);
    List<Estimate> estimates =
        IntStream.range(0, gaps.length)
            .mapToObj(i -> Estimate.known(gaps[i], sampled.array("lpd_mcse")[i]))
            .toList();
    Plots.estimates(panel, Plots.ROWS, sampled.array("lpd"), estimates);
    return new Figure("agreement", "One point for each poll, with two Monte Carlo errors.")
        .add(panel);
  }
}
