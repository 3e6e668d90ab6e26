package io.hierstack.cli;

import io.hierstack.common.HierstackException;
import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What all commands share: the common flags, and turning failures into messages and statuses. */
@Command(sortOptions = false, abbreviateSynopsis = true, usageHelpWidth = 100)
abstract class Subcommand implements Callable<Integer> {
  static final int FAILED = 1;
  static final int WRONG_INPUT = 2;

  @Spec CommandSpec spec;

  @Option(names = "--json", order = 100, description = "Print one JSON object, not tables.")
  boolean json;

  @Option(names = "--quiet", order = 101, description = "Show no progress; warnings still show.")
  boolean quiet;

  @Option(names = "--debug", order = 102, description = "Show the stack trace of a failure.")
  boolean debug;

  @Option(
      names = {"-h", "--help", "--help-all"},
      order = 103,
      usageHelp = true,
      description = "Show the main options, or all of them.")
  boolean help;

  abstract void run(Console console);

  @Override
  public final Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    try {
      try (Console console = new Console(out, err, json, quiet)) {
        run(console);
      }
      if (out.checkError()) {
        throw new HierstackException("Cannot write to standard output: it is closed or full.");
      }
      return 0;
    } catch (RuntimeException | OutOfMemoryError failure) {
      err.println("error: " + explain(failure));
      if (debug) {
        failure.printStackTrace(err);
      }
      return failure instanceof InputException ? WRONG_INPUT : FAILED;
    }
  }

  private static String explain(Throwable failure) {
    if (failure instanceof HierstackException) {
      return String.valueOf(failure.getMessage());
    }
    if (failure instanceof CancellationException) {
      return "Interrupted.";
    }
    if (failure instanceof OutOfMemoryError) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      return Text.format(
          "Out of memory at %d MB. Raise Java's -Xmx flag, as in HIERSTACK_OPTS=-Xmx%dm.",
          megabytes, 4 * megabytes);
    }
    return "Unexpected " + failure + ". This is a bug; --debug shows where.";
  }
}
