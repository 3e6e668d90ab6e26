package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.HilbertBasis;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;

/** The approximate Gaussian process: each wave's sd comes from the kernel's spectrum. */
final class SpectralSd implements PriorSd {
  private final HilbertBasis basis;
  private final Kernel kernel;

  SpectralSd(Component term, HilbertBasis basis, Parameters parameters) {
    this.basis = basis;
    this.kernel = Kernel.declare(term, parameters);
  }

  @Override
  public void forward(int logit, double[] sds) {
    basis.priorSds(kernel.amplitude().at(logit), kernel.lengthScale().at(logit), sds);
  }

  @Override
  public void backward(int logit, double[] logSdGradient) {
    double total = Stats.sum(logSdGradient);
    double rho = kernel.lengthScale().at(logit);
    double decay = rho * rho * Vectors.dot(logSdGradient, basis.squaredFrequencies());
    kernel.amplitude().addLogGradient(logit, total);
    kernel.lengthScale().addLogGradient(logit, (basis.dimension() * total - decay) / 2);
  }
}
