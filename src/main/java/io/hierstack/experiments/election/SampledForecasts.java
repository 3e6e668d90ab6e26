package io.hierstack.experiments.election;

import io.hierstack.cmdstan.CmdStan;
import io.hierstack.cmdstan.StanExecutable;
import io.hierstack.common.Progress;
import io.hierstack.draws.Convergence;
import io.hierstack.draws.Diagnostics;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.experiments.Step;
import io.hierstack.internal.io.Resources;
import io.hierstack.internal.math.Stats;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** CmdStan's forecasts of one week's polls by the full model, with their Monte Carlo errors. */
final class SampledForecasts {
  private SampledForecasts() {}

  static String program() {
    return Resources.text("stan/experiments/election.stan");
  }

  static Step compute(
      Election election, LocalDate date, SamplerSettings sampler, Progress progress) {
    StanExecutable model = CmdStan.require().compile(program(), progress);
    Draws draws = model.sample(FullModelData.of(election, date), sampler, progress);
    List<String> parameters =
        model.parameters().stream().flatMap(name -> draws.columnsOf(name).stream()).toList();
    Diagnostics found = Diagnostics.of(draws, parameters, sampler);
    double[][] logits = draws.variable("forecast_logit");
    double[][] logLik = draws.variable("log_lik");
    double[][] ratios =
        Arrays.stream(logLik).map(SampledForecasts::overMean).toArray(double[][]::new);
    // To first order, the error of a log mean is the error of the mean of these ratios.
    double[] meanRatios = each(Stats.transpose(ratios), Stats::mean);
    return new Step()
        .put("mean", each(logits, Stats::mean))
        .put("sd", each(logits, Stats::sd))
        .put("lpd", each(logLik, x -> Stats.logSumExp(x) - Math.log(x.length)))
        .put("lpd_mcse", each(ratios, x -> mcse(x, draws.chains())))
        .put("mean_lpd_mcse", mcse(meanRatios, draws.chains()))
        .put("rhat", found.maxRhat())
        .put("ess", found.minEssBulk())
        .put("divergences", found.divergences())
        .put("depth_hits", found.treeDepthHits());
  }

  private static double[] overMean(double[] logLik) {
    return Arrays.stream(Stats.softmax(logLik)).map(share -> share * logLik.length).toArray();
  }

  private static double mcse(double[] draws, int chains) {
    int length = draws.length / chains;
    double[][] byChain = new double[chains][];
    Arrays.setAll(byChain, c -> Arrays.copyOfRange(draws, c * length, (c + 1) * length));
    return Stats.sd(draws) / Math.sqrt(Convergence.essBulk(byChain));
  }

  private static double[] each(double[][] rows, ToDoubleFunction<double[]> summary) {
    return Arrays.stream(rows).mapToDouble(summary).toArray();
  }

  /** The data block of {@code stan/experiments/election.stan} for one forecast date. */
  private static final class FullModelData {
    private final Map<String, Object> data = new LinkedHashMap<>();
    private final List<Poll> polls;

    private FullModelData(List<Poll> polls) {
      this.polls = polls;
    }

    /** The polls to forecast come last, in the order of {@link Forecaster#weekAfter}. */
    static Map<String, Object> of(Election election, LocalDate date) {
      int[] known = election.pollsWhere(poll -> poll.endedBy(date));
      int[] next = election.pollsWhere(poll -> poll.startsInWeekAfter(date));
      FullModelData block =
          new FullModelData(
              IntStream.concat(Arrays.stream(known), Arrays.stream(next))
                  .mapToObj(election.polls()::get)
                  .toList());
      block.data.put("known", known.length);
      block.addPolls();
      block.addPriors(election, date);
      return block.data;
    }

    private void addPolls() {
      data.put("polls", polls.size());
      data.put("area", polls.stream().mapToInt(poll -> poll.area() + 1).toArray());
      data.put("clinton", polls.stream().mapToInt(Poll::clinton).toArray());
      data.put("two_party", polls.stream().mapToInt(Poll::twoParty).toArray());
      data.put(
          "follows_non_response",
          polls.stream().mapToDouble(poll -> poll.followsNonResponse() ? 1 : 0).toArray());
      addFactor("pollster", Poll::pollster);
      addFactor("mode", Poll::mode);
      addFactor("population", Poll::population);
      List<Integer> daysLeft = addFactor("day", poll -> Election.daysLeft(poll.midDate()));
      data.put("days_left", daysLeft.stream().mapToDouble(days -> days).toArray());
    }

    /** Adds each poll's level, and under the plural their number; returns the levels, ascending. */
    private <T extends Comparable<T>> List<T> addFactor(String name, Function<Poll, T> level) {
      List<T> levels = polls.stream().map(level).distinct().sorted().toList();
      data.put(name, polls.stream().map(level).mapToInt(x -> levels.indexOf(x) + 1).toArray());
      data.put(name + "s", levels.size());
      return levels;
    }

    private void addPriors(Election election, LocalDate date) {
      States states = election.states();
      data.put("states", states.count());
      data.put("loadings", states.loadings().get2DData());
      data.put("state_covariance", states.covariance().get2DData());
      data.put("fundamentals", election.fundamentals().asOf(date));
      data.put("fundamentals_sd", Scales.fundamentalsError(date));
      data.put("daily_step_sd", Scales.DAILY_STEP);
      data.put("polling_bias_sd", Scales.POLLING_BIAS);
      data.put("pollster_sd", Scales.POLLSTER);
      data.put("mode_sd", Scales.MODE);
      data.put("population_sd", Scales.POPULATION);
      data.put("non_response_sd", Scales.NON_RESPONSE);
      data.put("poll_noise_sd", Scales.POLL_NOISE);
    }
  }
}
