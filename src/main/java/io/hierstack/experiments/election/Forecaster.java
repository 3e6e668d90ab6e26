package io.hierstack.experiments.election;

import static org.ejml.dense.row.CommonOps_DDRM.addEquals;
import static org.ejml.dense.row.CommonOps_DDRM.dot;
import static org.ejml.dense.row.CommonOps_DDRM.extract;
import static org.ejml.dense.row.CommonOps_DDRM.extractRow;
import static org.ejml.dense.row.CommonOps_DDRM.identity;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multAdd;
import static org.ejml.dense.row.CommonOps_DDRM.multTransA;
import static org.ejml.dense.row.CommonOps_DDRM.scale;
import static org.ejml.dense.row.CommonOps_DDRM.solve;
import static org.ejml.dense.row.CommonOps_DDRM.subtract;

import io.hierstack.common.HierstackException;
import io.hierstack.experiments.election.PollModel.Part;
import io.hierstack.internal.threads.Parallel;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/**
 * One candidate model's forecasts in closed form.
 *
 * <p>The polls' logits are y = H b + L e: b is the states' support on election day, L the Cholesky
 * factor of the {@link PollCovariance}, and e standard normal. Only the prior of b changes from
 * week to week. L is triangular and the polls are in order of end date, so the first n rows of L⁻¹y
 * and L⁻¹H depend on the first n polls alone, and one factor serves every week.
 */
final class Forecaster {
  private final Election election;
  private final PollModel model;
  private final DMatrixRMaj betweenStates;
  private final DMatrixRMaj factor;
  private final DMatrixRMaj loadings;
  private final DMatrixRMaj whitenedLoadings;
  private final DMatrixRMaj whitenedLogits;

  /** A normal distribution of b. */
  private record Support(DMatrixRMaj mean, DMatrixRMaj covariance) {}

  Forecaster(Election election, PollModel model) {
    this.election = election;
    this.model = model;
    States states = election.states();
    betweenStates =
        model.has(Part.STATE_CORRELATION) ? states.covariance() : states.independentCovariance();
    factor = PollCovariance.of(election, model, betweenStates);
    if (!DecompositionFactory_DDRM.chol(true).decompose(factor)) {
      throw new HierstackException("The polls' covariance is singular in " + model.key() + ".");
    }
    List<Poll> polls = election.polls();
    double[][] byArea = states.loadings().get2DData();
    loadings =
        new DMatrixRMaj(polls.stream().map(poll -> byArea[poll.area()]).toArray(double[][]::new));
    whitenedLoadings = whiten(loadings);
    whitenedLogits = whiten(new DMatrixRMaj(polls.stream().mapToDouble(Poll::logit).toArray()));
  }

  /** Forecasts of the polls that start in the week after a date, from those that ended by it. */
  List<PollForecast> weekAfter(LocalDate date) {
    Parallel.checkInterrupt();
    int known = election.pollsWhere(poll -> poll.endedBy(date)).length;
    Support support = update(prior(date), known);
    return Arrays.stream(election.pollsWhere(poll -> poll.startsInWeekAfter(date)))
        .mapToObj(poll -> forecast(poll, known, support))
        .toList();
  }

  private Support prior(LocalDate date) {
    double sd = model.has(Part.WALK) ? Scales.fundamentalsError(date) : 0;
    DMatrixRMaj covariance = betweenStates.copy();
    scale(sd * sd, covariance);
    return new Support(
        model.has(Part.FUNDAMENTALS_MEAN)
            ? new DMatrixRMaj(election.fundamentals().asOf(date))
            : new DMatrixRMaj(betweenStates.numRows, 1),
        covariance);
  }

  /** A linear regression, in the form that allows a prior covariance P of zero. */
  private Support update(Support prior, int known) {
    if (known == 0) {
      return prior;
    }
    DMatrixRMaj x = extract(whitenedLoadings, 0, known, 0, whitenedLoadings.numCols);
    DMatrixRMaj y = extract(whitenedLogits, 0, known, 0, 1);
    // The posterior covariance is (I + P X'X)⁻¹ P.
    DMatrixRMaj shrinkage = identity(x.numCols);
    multAdd(prior.covariance(), multTransA(x, x, null), shrinkage);
    DMatrixRMaj covariance = prior.covariance().createLike();
    solve(shrinkage, prior.covariance(), covariance);
    DMatrixRMaj residuals = subtract(y, mult(x, prior.mean(), null), null);
    DMatrixRMaj mean = mult(covariance, multTransA(x, residuals, null), null);
    addEquals(mean, prior.mean());
    return new Support(mean, covariance);
  }

  private PollForecast forecast(int index, int known, Support support) {
    // Given b, the known polls fix their own e as L⁻¹y - L⁻¹H b; the later e stay unknown.
    DMatrixRMaj slope = extractRow(loadings, index, null);
    double mean = 0;
    for (int j = 0; j < known; j++) {
      double share = factor.get(index, j);
      mean += share * whitenedLogits.get(j);
      for (int s = 0; s < slope.numCols; s++) {
        slope.minus(s, share * whitenedLoadings.get(j, s));
      }
    }
    Poll poll = election.polls().get(index);
    double variance = -poll.samplingVariance();
    for (int j = known; j <= index; j++) {
      variance += factor.get(index, j) * factor.get(index, j);
    }
    return new PollForecast(
        poll,
        mean + dot(slope, support.mean()),
        variance + VectorVectorMult_DDRM.innerProdA(slope, support.covariance(), slope));
  }

  private DMatrixRMaj whiten(DMatrixRMaj columns) {
    DMatrixRMaj whitened = columns.copy();
    TriangularSolver_DDRM.solveL(factor.data, whitened.data, columns.numRows, columns.numCols);
    return whitened;
  }
}
