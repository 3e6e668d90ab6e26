package io.hierstack.cli;

import io.hierstack.StackingFit;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.io.FitFiles;
import io.hierstack.report.FitReport;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Rebuild the report.html of a fit.")
final class ReportCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "A directory that 'hierstack fit --out' wrote.")
  Path directory;

  @Option(
      names = "--out",
      paramLabel = "PAGE.html",
      description = "Write here, and leave DIR/report.html as it is.")
  @Nullable Path out;

  @Option(names = "--force", description = "Replace the file that --out names, if it exists.")
  boolean force;

  @Override
  void run(Console console) {
    Path page = out == null ? directory.resolve(FitFiles.REPORT) : out;
    // The fit's own report follows from the rest of its directory, so replacing it loses nothing.
    boolean replace = force || out == null;
    if (out == null) {
      AtomicOutput.checkOwn(page, FitFiles::isOwn);
    }
    AtomicOutput.checkFile(page, replace);
    StackingFit fit = StackingFit.load(directory);
    String html = FitReport.html(fit);
    AtomicOutput.file(page, replace, temporary -> Files.writeString(temporary, html));
    console.warnAll(fit.typedWarnings());
    if (console.wantsJson()) {
      console.printJson(Map.of("report", page.toString()));
    } else {
      console.print("Wrote " + page);
    }
  }
}
