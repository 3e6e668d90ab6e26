package io.hierstack.experiments.election;

import static io.hierstack.experiments.election.PollModel.AR2_WALK;
import static io.hierstack.experiments.election.PollModel.FUNDAMENTALS;
import static io.hierstack.experiments.election.PollModel.INDEPENDENT_STATES;
import static io.hierstack.experiments.election.PollModel.NO_ADJUSTMENTS;
import static io.hierstack.experiments.election.PollModel.NO_FUNDAMENTALS;
import static io.hierstack.experiments.election.PollModel.POLLSTER_ONLY;
import static io.hierstack.experiments.election.PollModel.STOCK_MARKET;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * A slow second route to the forecasts. It runs each model's recursions to write every poll as a
 * sum of named standard normal shocks, and learns those shocks one poll at a time by Kalman's rule.
 */
final class ExplicitModel {
  private static final int MOST_SHOCKS = 700;

  private final Election election;
  private final PollModel model;
  private final LocalDate date;
  private final DMatrixRMaj root;
  private final Map<String, Integer> shocks = new HashMap<>();
  private final double[] mean = new double[MOST_SHOCKS];
  private final double[][] covariance = new double[MOST_SHOCKS][MOST_SHOCKS];

  ExplicitModel(Election election, PollModel model, LocalDate date) {
    this.election = election;
    this.model = model;
    this.date = date;
    root = election.states().covariance();
    if (model == INDEPENDENT_STATES) {
      for (int i = 0; i < root.getNumElements(); i++) {
        root.times(i, i / root.numCols == i % root.numCols ? 1 : 0);
      }
    }
    var cholesky = DecompositionFactory_DDRM.chol(true);
    cholesky.decompose(root.copy());
    cholesky.getT(root);
    for (int i = 0; i < MOST_SHOCKS; i++) {
      covariance[i][i] = 1;
    }
    election.polls().stream().filter(poll -> !poll.end().isAfter(date)).forEach(this::learn);
  }

  PollForecast forecast(Poll poll) {
    double[] row = row(poll);
    double noise = model == FUNDAMENTALS ? 0 : 0.04 * 0.04;
    double centre =
        model == NO_FUNDAMENTALS ? 0 : dot(shares(poll), election.fundamentals().asOf(date));
    return new PollForecast(poll, centre + dot(row, mean), dot(row, times(row)) + noise);
  }

  private void learn(Poll poll) {
    PollForecast forecast = forecast(poll);
    double[] gain = times(row(poll));
    double total = forecast.variance() + poll.samplingVariance();
    for (int i = 0; i < shocks.size(); i++) {
      mean[i] += gain[i] * (poll.logit() - forecast.mean()) / total;
      for (int j = 0; j < shocks.size(); j++) {
        covariance[i][j] -= gain[i] * gain[j] / total;
      }
    }
  }

  private double[] row(Poll poll) {
    double[] row = new double[MOST_SHOCKS];
    if (model == FUNDAMENTALS) {
      add(row, "offset " + poll.area(), 1);
      return row;
    }
    addSupport(row, poll);
    addByState(row, poll, "bias", 4 * 0.013);
    if (model != NO_ADJUSTMENTS) {
      add(row, poll.pollster(), 0.06);
    }
    if (model != POLLSTER_ONLY && model != NO_ADJUSTMENTS) {
      add(row, poll.mode(), 0.04);
      add(row, poll.population(), 0.04);
      addNonResponse(row, poll);
    }
    if (model == STOCK_MARKET) {
      add(row, "market", election.marketRise(poll));
    }
    return row;
  }

  private void addSupport(double[] row, Poll poll) {
    double days = Election.daysLeft(date);
    addByState(row, poll, "result", 4 * (0.03 + Math.pow(10, -6.6) * days * days));
    int steps = Election.daysLeft(poll.midDate());
    for (int step = 1; step <= steps; step++) {
      double before = 0;
      double now = 1;
      for (int later = step; later < steps; later++) {
        double next = model == AR2_WALK ? (now + before) / 2 : now;
        before = now;
        now = next;
      }
      addByState(row, poll, "step " + step, now * 4 * 0.05 / Math.sqrt(300));
    }
  }

  private void addNonResponse(double[] row, Poll poll) {
    double size = poll.pollster().equals("Pew") ? 0 : 0.02;
    for (LocalDate day = poll.midDate(); ; day = day.minusDays(1)) {
      if (day.equals(election.firstPollDay())) {
        add(row, "trend " + day, size);
        return;
      }
      add(row, "trend " + day, size * Math.sqrt(1 - 0.7 * 0.7));
      size *= 0.7;
    }
  }

  private void addByState(double[] row, Poll poll, String name, double sd) {
    double[] shares = shares(poll);
    for (int shock = 0; shock < shares.length; shock++) {
      double size = 0;
      for (int s = 0; s < shares.length; s++) {
        size += sd * shares[s] * root.get(s, shock);
      }
      add(row, name + " " + shock, size);
    }
  }

  private void add(double[] row, String shock, double size) {
    row[shocks.computeIfAbsent(shock, name -> shocks.size())] += size;
  }

  private double[] shares(Poll poll) {
    return election.states().loadings().get2DData()[poll.area()];
  }

  private double[] times(double[] row) {
    double[] product = new double[MOST_SHOCKS];
    for (int i = 0; i < shocks.size(); i++) {
      product[i] = dot(covariance[i], row);
    }
    return product;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
