package io.hierstack.kernel;

import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/**
 * Gets the gradient's loops compiled on an idle core, while the table is still being read. Until
 * then they run a hundred times slower than they will.
 */
public final class Rehearsal implements Runnable {
  private static final int ROUNDS = 16;
  private static final int CALLS = 16;
  private static final int VECTORS = 4;
  private static final long NANOS_FOR_THE_COMPILER = 3_000_000;

  private Rehearsal() {}

  public static void start() {
    Thread thread = new Thread(new Rehearsal(), "hierstack-rehearsal");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void run() {
    if (!Simd.isAvailable()) {
      return;
    }
    FloatLoops loops = Simd.loops();
    int length = VECTORS * loops.lanes();
    float[] ones = new float[length];
    Arrays.fill(ones, 1);
    float[][] columns = {ones, ones, ones, ones};
    float[] values = new float[length];
    float[] total = new float[length];
    float[] mixture = new float[length];
    double[] sums = new double[columns.length];
    for (int round = 0; round < ROUNDS; round++) {
      for (int call = 0; call < CALLS; call++) {
        loops.fill(mixture, 0, 0, length);
        loops.addFour(values, ones, columns, ones, 0, length);
        loops.exponentiate(values, ones, total, ones, mixture, length);
        loops.score(mixture, total, ones, length);
        loops.slopes(values, ones, mixture, total, 0, length);
        loops.dotFour(values, values, columns, 0, length, sums, sums);
      }
      LockSupport.parkNanos(NANOS_FOR_THE_COMPILER);
    }
  }
}
