package io.hierstack.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Simulated sales. One model is right on cheap days and the other on dear ones, or the reverse. */
final class Stores {
  private Stores() {}

  /** Writes this many rows of each store. In stores 1, 3, 5... the two models change places. */
  static Path write(Path file, long seed, int... rowsOfStore) throws IOException {
    Random random = new Random(seed);
    List<String> lines =
        new ArrayList<>(List.of("store,day,promoted,price,sales,mean_a,sd_a,mean_b,sd_b"));
    for (int store = 0; store < rowsOfStore.length; store++) {
      for (int row = 0; row < rowsOfStore[store]; row++) {
        double price = random.nextDouble();
        double truth = 10 + 2 * random.nextGaussian();
        double wrong = truth + 3 * random.nextGaussian();
        boolean firstIsRight = price < 0.5 == (store % 2 == 0);
        lines.add(
            String.format(
                Locale.ROOT,
                "s%d,2024-03-%02d,%b,%.3f,%.3f,%.3f,1.2,%.3f,1.2",
                store,
                1 + random.nextInt(28),
                random.nextBoolean(),
                price,
                truth + random.nextGaussian(),
                firstIsRight ? truth : wrong,
                firstIsRight ? wrong : truth));
      }
    }
    return Files.write(file, lines);
  }
}
