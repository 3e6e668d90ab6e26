package io.hierstack.draws;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.internal.Numbers;
import io.hierstack.internal.Parallel;
import io.hierstack.internal.Resources;
import io.hierstack.internal.Text;
import java.io.IOException;
import java.io.OutputStream;

/** Writes one chain in the layout of Stan CSV. */
final class StanCsvWriter {
  private static final int FLUSH_AT = 1 << 15;

  private static final String HEADER =
      """
      # Written by hierstack %s in the layout of Stan CSV.
      # model = hierstack
      # method = sample
      #   sample
      #     num_samples = %s
      #     num_warmup = %s
      #     save_warmup = 0
      #     thin = 1
      #     adapt
      #       delta = %s
      #     algorithm = hmc
      #       hmc
      #         engine = nuts
      #           nuts
      #             max_depth = %s
      # id = %s
      # random
      #   seed = %s
      """;

  private StanCsvWriter() {}

  static void write(Draws draws, int chain, SamplerSettings settings, OutputStream out)
      throws IOException {
    StringBuilder text = new StringBuilder(2 * FLUSH_AT);
    text.append(
        Text.format(
            HEADER,
            Resources.version(),
            draws.drawsPerChain(),
            settings.warmup(),
            settings.adaptDelta(),
            settings.maxDepth(),
            chain + 1,
            settings.seed()));
    text.append(String.join(",", draws.names())).append('\n');
    double[][] columns = draws.names().stream().map(draws::shared).toArray(double[][]::new);
    for (int draw = 0; draw < draws.drawsPerChain(); draw++) {
      appendRow(text, columns, chain * draws.drawsPerChain() + draw);
      if (text.length() > FLUSH_AT) {
        Parallel.checkInterrupt();
        out.write(text.toString().getBytes(UTF_8));
        text.setLength(0);
      }
    }
    out.write(text.toString().getBytes(UTF_8));
  }

  private static void appendRow(StringBuilder text, double[][] columns, int draw) {
    for (double[] column : columns) {
      double value = column[draw];
      if (Double.isFinite(value)) {
        text.append(Numbers.format(value));
      } else {
        text.append(Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf");
      }
      text.append(',');
    }
    text.setCharAt(text.length() - 1, '\n');
  }
}
