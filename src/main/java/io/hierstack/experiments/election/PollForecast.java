package io.hierstack.experiments.election;

import org.apache.commons.statistics.distribution.NormalDistribution;

/** A normal forecast of the logit of a poll's success probability, before sampling error. */
record PollForecast(Poll poll, double mean, double variance) {
  /**
   * The log probability of the poll's count. As a function of the logit, the binomial probability
   * is close to a normal curve, and its area is exactly the sampling variance.
   */
  double logDensity() {
    double sampling = poll.samplingVariance();
    return NormalDistribution.of(mean, Math.sqrt(variance + sampling)).logDensity(poll.logit())
        + Math.log(sampling);
  }
}
