package io.hierstack.experiments.election;

import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/** The states, their shares of the national vote, and how alike they are. */
final class States {
  private static final double OFF_DIAGONAL_FACTOR = 0.9;

  private final List<String> names;
  private final double[] voteShares;
  private final DMatrixRMaj omega;

  /** {@code traits} is [trait][state]: the figures from which Omega is computed. */
  States(List<String> names, double[] turnout, double[][] traits) {
    double total = Stats.sum(turnout);
    this.names = List.copyOf(names);
    this.voteShares = Arrays.stream(turnout).map(votes -> votes / total).toArray();
    this.omega = Omega.of(traits);
  }

  List<String> names() {
    return names;
  }

  int count() {
    return names.size();
  }

  /** The area of a national poll, which follows those of the states. */
  int nation() {
    return count();
  }

  DMatrixRMaj omega() {
    return omega.copy();
  }

  /** [area][state]: the average of states that a poll of each area measures. */
  DMatrixRMaj loadings() {
    DMatrixRMaj loadings = CommonOps_DDRM.identity(count() + 1, count());
    for (int s = 0; s < count(); s++) {
      loadings.set(nation(), s, voteShares[s]);
    }
    return loadings;
  }

  /** The covariance that walk, prior and polling bias share, scaled to a national sd of 1. */
  DMatrixRMaj covariance() {
    DMatrixRMaj covariance = omega();
    CommonOps_DDRM.scale(OFF_DIAGONAL_FACTOR, covariance);
    for (int s = 0; s < count(); s++) {
      covariance.set(s, s, 1);
    }
    DMatrixRMaj shares = new DMatrixRMaj(voteShares);
    CommonOps_DDRM.divide(covariance, VectorVectorMult_DDRM.innerProdA(shares, covariance, shares));
    return covariance;
  }

  /** The same variance for each state, and no correlation. */
  DMatrixRMaj independentCovariance() {
    DMatrixRMaj covariance = covariance();
    CommonOps_DDRM.elementMult(covariance, CommonOps_DDRM.identity(count()));
    return covariance;
  }
}
