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
import java.util.List;
import java.util.function.ToDoubleFunction;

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
}
