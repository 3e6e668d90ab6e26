package io.hierstack.hmc;

/**
 * Dual averaging of the log step size (Hoffman and Gelman 2014). It is damped more than Stan's,
 * whose wide swings leave the final step shorter than the target needs.
 */
final class StepSize {
  private static final double SHRINKAGE = 0.2;
  private static final double DELAY = 10;
  private static final double FORGETTING = 0.75;

  private final double target;
  private final double anchor;
  private int count;
  private double meanShortfall;
  private double logStep;
  private double averageLogStep;

  StepSize(double target, double first) {
    this.target = target;
    this.anchor = Math.log(first);
    this.logStep = Math.log(first);
    this.averageLogStep = logStep;
  }

  void learn(double acceptance) {
    count++;
    meanShortfall += (target - acceptance - meanShortfall) / (count + DELAY);
    logStep = anchor - meanShortfall * Math.sqrt(count) / SHRINKAGE;
    averageLogStep += (logStep - averageLogStep) * Math.pow(count, -FORGETTING);
  }

  /** The step to try next in warm-up. */
  double current() {
    return Math.exp(logStep);
  }

  /** The step to keep once warm-up ends. */
  double averaged() {
    return Math.exp(averageLogStep);
  }
}
