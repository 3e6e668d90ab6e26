package io.hierstack.posterior;

import io.hierstack.encoding.Design;
import io.hierstack.encoding.ExactGpBasis;
import io.hierstack.encoding.Inputs;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Parallel;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The exact Gaussian process: its own draws at training inputs, its conditional elsewhere. */
final class ExactGpDraws implements TermDraws {
  private final ExactGpBasis basis;
  private final double[][][] values;
  private final double[][][] z;
  private final double[][] amplitudes;
  private final double[][] lengthScales;
  private final double[][] noise;

  ExactGpDraws(ExactGpBasis basis, double[][][] values, TermContext context) {
    this.basis = basis;
    this.values = values;
    this.z = context.perCoefficient("z");
    this.amplitudes = context.perLogit("amplitude");
    this.lengthScales = context.perLogit("length_scale");
    this.noise = context.noise();
  }

  /** Each draw needs a Cholesky factor, whose cost a batch shares. */
  @Override
  public int batchSize() {
    return 256;
  }

  @Override
  public void addTo(double[][][] logits, double[][] inputs) {
    int[] index = basis.design(inputs).index();
    for (int i = 0; i < index.length; i++) {
      for (int k = 0; index[i] != Design.Indexed.UNSEEN && k < values.length; k++) {
        Vectors.addScaled(logits[i][k], 1, values[k][index[i]]);
      }
    }
    int[] fresh =
        IntStream.range(0, index.length).filter(i -> index[i] == Design.Indexed.UNSEEN).toArray();
    if (fresh.length == 0) {
      return;
    }
    Conditional conditional = new Conditional(Inputs.select(inputs, fresh));
    for (int k = 0; k < values.length; k++) {
      for (int s = 0; s < noise[k].length; s++) {
        Parallel.checkInterrupt();
        conditional.solve(k, s);
        for (int i = 0; i < fresh.length; i++) {
          double sd = Math.sqrt(Math.max(0, 1 - conditional.explained[i]));
          logits[fresh[i]][k][s] += amplitudes[k][s] * (conditional.mean[i] + sd * noise[k][s]);
        }
      }
    }
  }

  /** With v = L^-1 k(x), a unit process at x has mean v'z, and variance 1 - v'v. */
  private final class Conditional {
    final double[] mean;
    final double[] explained;
    private final double[][] squaredDistances;
    private final double[][] factor = new double[basis.size()][basis.size()];
    private final double[][] v;

    Conditional(double[][] inputs) {
      squaredDistances =
          Stats.transpose(
              Arrays.stream(Stats.transpose(inputs))
                  .map(basis::squaredDistancesTo)
                  .toArray(double[][]::new));
      mean = new double[inputs[0].length];
      explained = new double[mean.length];
      v = new double[basis.size()][mean.length];
    }

    void solve(int logit, int draw) {
      double rho = lengthScales[logit][draw];
      basis.factor(rho, factor);
      Arrays.fill(mean, 0);
      Arrays.fill(explained, 0);
      for (int j = 0; j < v.length; j++) {
        double[] row = v[j];
        double rate = -0.5 / (rho * rho);
        for (int i = 0; i < row.length; i++) {
          row[i] = ExactGpBasis.correlation(rate * squaredDistances[j][i]) / factor[j][j];
        }
        for (int earlier = 0; earlier < j; earlier++) {
          Vectors.addScaled(row, -factor[j][earlier] / factor[j][j], v[earlier]);
        }
        Vectors.addScaled(mean, z[logit][j][draw], row);
        Vectors.addProduct(explained, row, row, row.length);
      }
    }
  }
}
