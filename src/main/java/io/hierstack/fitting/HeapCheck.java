package io.hierstack.fitting;

import io.hierstack.common.InputException;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Component;
import io.hierstack.encoding.WeightModel;

/** Refuses, before any sampling, a fit whose draws cannot fit in the heap. */
final class HeapCheck {
  /** The chains' draws are copied once, when they are joined. */
  private static final int FEWEST_COPIES = 2;

  /** This leaves room for the report, and for a collector that fills only part of the heap. */
  private static final int AMPLE_COPIES = 4;

  private static final long MEGABYTE = 1 << 20;

  private HeapCheck() {}

  static void requireRoom(WeightModel model, SamplerSettings settings) {
    double columns = 0;
    for (Component term : model.components()) {
      // A draw holds each logit's raw parameters, and the coefficients that they give.
      columns += term.basis().size() * (term.isShared() ? 1.0 : 2.0 * model.logits());
    }
    long draws = (long) settings.chains() * settings.draws();
    double megabytes = Double.BYTES * columns * (double) draws / MEGABYTE;
    long heap = Runtime.getRuntime().maxMemory() / MEGABYTE;
    if (FEWEST_COPIES * megabytes > heap) {
      throw InputException.of(
          "%,d draws of %,d coefficients do not fit in the %,d MB of memory that Java has. Raise"
              + " its -Xmx flag, as in HIERSTACK_OPTS=-Xmx%dg, or use fewer cells, models or"
              + " --draws.",
          draws, model.coefficientCount(), heap, (long) Math.ceil(AMPLE_COPIES * megabytes / 1024));
    }
  }
}
