package io.hierstack.experiments.election;

import io.hierstack.experiments.election.PollModel.Part;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The covariance of the polls' observed logits, given support on election day. It is the part of a
 * model that stays the same from week to week.
 */
final class PollCovariance {
  private final PollModel model;
  private final List<Poll> polls;
  private final int[] daysLeft;
  private final double[] marketRise;
  private final DMatrixRMaj betweenAreas;
  private final double[][] walk;
  private final double[] nonResponseByLag;

  private PollCovariance(Election election, PollModel model, DMatrixRMaj betweenStates) {
    this.model = model;
    this.polls = election.polls();
    this.daysLeft = polls.stream().mapToInt(poll -> Election.daysLeft(poll.midDate())).toArray();
    this.marketRise = polls.stream().mapToDouble(election::marketRise).toArray();
    DMatrixRMaj loadings = election.states().loadings();
    this.betweenAreas =
        CommonOps_DDRM.multTransB(
            CommonOps_DDRM.mult(loadings, betweenStates, null), loadings, null);
    int days = Election.daysLeft(election.firstPollDay());
    this.walk = walk(days, model.has(Part.SECOND_LAG) ? 0.5 : 0);
    this.nonResponseByLag = new double[days + 1];
    for (int lag = 0; lag <= days; lag++) {
      nonResponseByLag[lag] = Math.pow(Scales.NON_RESPONSE_CORRELATION, lag);
    }
  }

  static DMatrixRMaj of(Election election, PollModel model, DMatrixRMaj betweenStates) {
    PollCovariance covariance = new PollCovariance(election, model, betweenStates);
    int count = election.polls().size();
    DMatrixRMaj matrix = new DMatrixRMaj(count, count);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        double value = covariance.between(i, j);
        matrix.set(i, j, value);
        matrix.set(j, i, value);
      }
      matrix.add(i, i, election.polls().get(i).samplingVariance());
    }
    return matrix;
  }

  private double between(int i, int j) {
    Poll a = polls.get(i);
    Poll b = polls.get(j);
    double areas = betweenAreas.get(a.area(), b.area());
    double sum = variance(Part.WALK, Scales.DAILY_STEP) * areas * walk[daysLeft[i]][daysLeft[j]];
    sum += variance(Part.POLLING_BIAS, Scales.POLLING_BIAS) * areas;
    sum += variance(Part.MARKET, Scales.MARKET_SLOPE) * marketRise[i] * marketRise[j];
    sum += a.area() == b.area() ? variance(Part.AREA_OFFSET, Scales.AREA_OFFSET) : 0;
    sum += a.pollster().equals(b.pollster()) ? variance(Part.POLLSTER, Scales.POLLSTER) : 0;
    sum += a.mode().equals(b.mode()) ? variance(Part.MODE, Scales.MODE) : 0;
    sum += a.population().equals(b.population()) ? variance(Part.POPULATION, Scales.POPULATION) : 0;
    sum += i == j ? variance(Part.POLL_NOISE, Scales.POLL_NOISE) : 0;
    if (a.followsNonResponse() && b.followsNonResponse()) {
      int lag = Math.abs(daysLeft[i] - daysLeft[j]);
      sum += variance(Part.NON_RESPONSE, Scales.NON_RESPONSE) * nonResponseByLag[lag];
    }
    return sum;
  }

  private double variance(Part part, double sd) {
    return model.has(part) ? sd * sd : 0;
  }

  /** The covariance between the positions after any two numbers of steps of unit variance. */
  private static double[][] walk(int steps, double secondLag) {
    // effect[k] is what remains of a step on the k-th day, counting its own day as the first.
    double[] effect = new double[steps + 1];
    for (int k = 1; k <= steps; k++) {
      effect[k] = k == 1 ? 1 : (1 - secondLag) * effect[k - 1] + secondLag * effect[k - 2];
    }
    double[][] covariance = new double[steps + 1][steps + 1];
    for (int a = 1; a <= steps; a++) {
      for (int b = 1; b <= steps; b++) {
        covariance[a][b] = covariance[a - 1][b - 1] + effect[a] * effect[b];
      }
    }
    return covariance;
  }
}
