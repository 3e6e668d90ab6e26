package io.hierstack.draws;

import io.hierstack.internal.io.Json;
import io.hierstack.internal.io.Resources;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Writes one chain in the layout of Stan CSV. Other programs insist on its blocks of comments, so
 * they are all there, but they claim no Stan version, metric or timing.
 */
record StanCsvWriter(Draws draws, int chain, SamplerSettings settings) {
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
      #         metric = diag_e
      # id = %s
      # random
      #   seed = %s
      """;

  private static final String ADAPTATION =
      """
      # Adaptation terminated
      # Step size = %s
      # Diagonal elements of the metric: not recorded
      #\s
      """;

  private static final String FOOTER = "#\n#  Elapsed Time: not recorded\n#\n";

  void writeCsv(Path file) throws IOException {
    int first = chain * draws.drawsPerChain();
    StringBuilder text = new StringBuilder(header());
    text.append(String.join(",", draws.names())).append('\n');
    if (draws.has("stepsize__")) {
      text.append(Text.format(ADAPTATION, format(draws.shared("stepsize__")[first])));
    }
    double[][] columns = draws.names().stream().map(draws::shared).toArray(double[][]::new);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.append(text);
      for (int draw = first; draw < first + draws.drawsPerChain(); draw++) {
        Parallel.checkInterrupt();
        text.setLength(0);
        for (double[] column : columns) {
          text.append(format(column[draw])).append(',');
        }
        text.setCharAt(text.length() - 1, '\n');
        out.append(text);
      }
      out.append(FOOTER);
    }
  }

  /** The same settings as JSON, where CmdStanPy 2 looks for them. */
  String config(String csvName) {
    Map<String, Object> sample = new LinkedHashMap<>();
    sample.put("num_samples", draws.drawsPerChain());
    sample.put("num_warmup", settings.warmup());
    sample.put("algorithm", "hmc");
    sample.put("max_depth", settings.maxDepth());
    Map<String, Object> method = new LinkedHashMap<>();
    method.put("value", "sample");
    method.put("sample", sample);
    Map<String, Object> config = new LinkedHashMap<>();
    config.put("written_by", "hierstack " + Resources.version());
    config.put("model_name", "hierstack");
    config.put("stan_major_version", "");
    config.put("stan_minor_version", "");
    config.put("stan_patch_version", "");
    config.put("method", method);
    config.put("id", chain + 1);
    config.put("output", Map.of("file", csvName));
    return Json.write(config) + "\n";
  }

  private String header() {
    return Text.format(
        HEADER,
        Resources.version(),
        draws.drawsPerChain(),
        settings.warmup(),
        settings.adaptDelta(),
        settings.maxDepth(),
        chain + 1,
        settings.seed());
  }

  private static String format(double value) {
    if (Double.isFinite(value)) {
      return Numbers.format(value);
    }
    return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  }
}
