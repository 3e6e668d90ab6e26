package io.hierstack.experiments.election;

import java.time.LocalDate;

/** The models' fixed standard deviations, all on the logit scale. */
final class Scales {
  /** Turns a vote share near one half into a logit. */
  private static final double LOGITS_PER_SHARE = 4;

  static final double POLLSTER = 0.06;
  static final double MODE = 0.04;
  static final double POPULATION = 0.04;
  static final double POLL_NOISE = 0.04;
  static final double NON_RESPONSE = 0.02;

  /** Between one day's non-response and the next day's. */
  static final double NON_RESPONSE_CORRELATION = 0.7;

  static final double MARKET_SLOPE = 1;
  static final double AREA_OFFSET = 1;

  // These two and fundamentalsError are the sd of the national average.
  static final double DAILY_STEP = LOGITS_PER_SHARE * 0.05 / Math.sqrt(300);
  static final double POLLING_BIAS = LOGITS_PER_SHARE * 0.013;

  private Scales() {}

  /** How far the result may lie from a fundamentals forecast made on this date. */
  static double fundamentalsError(LocalDate date) {
    double days = Election.daysLeft(date);
    return LOGITS_PER_SHARE * (0.03 + Math.pow(10, -6.6) * days * days);
  }
}
