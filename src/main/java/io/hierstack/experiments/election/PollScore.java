package io.hierstack.experiments.election;

import io.hierstack.internal.math.Stats;
import java.time.LocalDate;
import java.util.Arrays;

/** A state poll, scored with the weights of the week before it started. */
record PollScore(Poll poll, WeekFit fit, double[] byModel) {

  LocalDate forecastDate() {
    return fit.week().date();
  }

  double lpd(PollModel model) {
    return byModel[model.index()];
  }

  double lpd(PollMethod method) {
    double[] terms = fit.weights(method, poll.area());
    Arrays.setAll(terms, k -> Math.log(terms[k]) + byModel[k]);
    return Stats.logSumExp(terms);
  }

  double lead(PollMethod method, PollMethod rival) {
    return lpd(method) - lpd(rival);
  }
}
