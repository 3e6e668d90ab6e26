package io.hierstack.cli;

import io.hierstack.StackingFit;
import io.hierstack.Weigher;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.strings.Text;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Make a small weigher from a fit, to serve from Java.")
final class ExportCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "A folder that fit wrote.")
  Path directory;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "Where to write the weigher.")
  Path out;

  @Option(names = "--force", description = "Replace --out if it exists.")
  boolean force;

  @Override
  void run(Console console) {
    AtomicOutput.checkFile(out, force);
    StackingFit fit = StackingFit.load(directory);
    Weigher weigher = fit.weigher();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    weigher.write(bytes);
    AtomicOutput.file(out, force, file -> Files.write(file, bytes.toByteArray()));
    if (console.wantsJson()) {
      Map<String, Object> result = new LinkedHashMap<>();
      result.put("out", out);
      result.put("bytes", bytes.size());
      result.put("models", weigher.models());
      result.put("inputs", weigher.inputs());
      result.put("draws", weigher.draws());
      result.put("mean_error", weigher.meanError());
      result.put("largest_error", weigher.largestError());
      result.put("blend_error", weigher.blendError());
      console.printJson(result);
      return;
    }
    console.print(
        Text.format(
            "Wrote %s: %,d KB, with %,d of %s. That moves a weight by %.4f on average, and %.4f at most.",
            out,
            (bytes.size() + 999) / 1000,
            weigher.draws(),
            Text.count(fit.draws().size(), "draw"),
            weigher.meanError(),
            weigher.largestError()));
    if (!Double.isNaN(weigher.blendError())) {
      console.print(
          Text.format(
              "In 95%% of rows, its forecast is within %.3f sds of the whole fit's.",
              weigher.blendError()));
    }
  }
}
