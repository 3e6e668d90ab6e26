package io.hierstack.experiments.election;

import io.hierstack.experiments.Checkpoints;
import io.hierstack.experiments.Step;
import io.hierstack.experiments.Steps;
import io.hierstack.internal.math.Stats;
import io.hierstack.table.Table;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;

/**
 * Each model's log density of each poll, forecast in the week before the poll started.
 *
 * @param lpd as [model][poll]; NaN for the polls that start before the first forecast
 */
record HeldOutDensities(Election election, List<double[]> lpd) {
  static final String STATE = "state";

  private static final String LPD = "lpd";

  static HeldOutDensities compute(Election election, Checkpoints checkpoints) {
    PollModel[] models = PollModel.values();
    Steps steps =
        checkpoints.steps(
            "Candidate models",
            models.length,
            k -> new Step().put(LPD, ofModel(election, models[k])));
    return new HeldOutDensities(election, steps.arrays(LPD));
  }

  /** One log density for each model. */
  double[] ofPoll(int poll) {
    return lpd.stream().mapToDouble(model -> model[poll]).toArray();
  }

  /** These state polls, as a table to stack. */
  Table table(int[] polls) {
    List<String> names = election.states().names();
    String[] states =
        Arrays.stream(polls)
            .mapToObj(i -> names.get(election.polls().get(i).area()))
            .toArray(String[]::new);
    Table.Builder table = Table.builder().add(STATE, states);
    for (PollModel model : PollModel.values()) {
      table.add("lpd_" + model.key(), Stats.pick(lpd.get(model.index()), polls));
    }
    return table.build();
  }

  static double[] ofModel(Election election, PollModel model) {
    Forecaster forecaster = new Forecaster(election, model);
    double[] lpd = new double[election.polls().size()];
    Arrays.fill(lpd, Double.NaN);
    for (LocalDate date : election.forecastDates()) {
      for (PollForecast forecast : forecaster.weekAfter(date)) {
        lpd[election.polls().indexOf(forecast.poll())] = forecast.logDensity();
      }
    }
    return lpd;
  }
}
