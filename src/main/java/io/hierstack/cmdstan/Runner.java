package io.hierstack.cmdstan;

import io.hierstack.common.HierstackException;
import io.hierstack.common.InputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Runs a compiled program, and says why it failed.
 *
 * @param userNames puts the user's file names into Stan's messages
 */
record Runner(Host host, Path executable, UnaryOperator<String> userNames, Deadline deadline) {
  private static final int KILLED_BY_SIGNAL = 128;
  private static final int CANNOT_LOAD = 127;
  private static final int REJECTION_LINES = 3;
  private static final Map<Integer, String> LIKELY_CAUSES =
      Map.of(
          9, " The system may have run out of memory.",
          11, " CmdStan before 2.30 crashes like this on [] for a variable that is not empty.");

  /** CmdStan has one exit status for all failures, so only its words tell bad data apart. */
  private static final Pattern BAD_DATA =
      Pattern.compile(
          "^Exception: |JSON|^[Vv]ariable:? |variable name=|^Error reading|^syntax error|^data ");

  /** A copy whose runs must all end within this time from now. */
  Runner within(Duration timeout) {
    return new Runner(host, executable, userNames, Deadline.after(timeout));
  }

  Outcome run(String subject, Path folder, List<String> arguments, Consumer<String> onLine) {
    Outcome outcome = new Command(host, folder, executable, arguments).run(onLine, deadline);
    if (!outcome.succeeded()) {
      throw explain(subject, outcome);
    }
    return outcome;
  }

  private HierstackException explain(String subject, Outcome outcome) {
    String words = userNames.apply(outcome.lastWords());
    int signal = outcome.status() - KILLED_BY_SIGNAL;
    if (signal > 0 && signal < 65) {
      return HierstackException.of(
          "%s was killed by signal %d.%s%s",
          subject, signal, LIKELY_CAUSES.getOrDefault(signal, ""), Outcome.quote(outcome.err()));
    }
    if (outcome.status() == CANNOT_LOAD) {
      return HierstackException.of(
          "The compiled program does not start. Delete %s to compile it again.%s",
          executable, words);
    }
    if (outcome.mentions("iostream error")) {
      return HierstackException.of(
          "%s could not write its draws. The disk may be full: free some space, or set TMPDIR.%s",
          subject, words);
    }
    if (outcome.mentions("Initialization failed")) {
      return new InputException(
          "Stan found no starting point with a finite log density and gradient. Check the data"
              + " and the parameters' bounds."
              + userNames.apply(lastRejection(outcome)));
    }
    boolean sampling = outcome.mentions("Iteration:");
    if (!sampling && outcome.err().stream().anyMatch(line -> BAD_DATA.matcher(line).find())) {
      return new InputException("Stan refuses the data." + words);
    }
    return HierstackException.of("%s failed with status %d.%s", subject, outcome.status(), words);
  }

  /** Releases differ in the stream that they print rejections on. */
  private static String lastRejection(Outcome outcome) {
    for (List<String> lines : List.of(outcome.out(), outcome.err())) {
      int start = lines.lastIndexOf("Rejecting initial value:");
      if (start >= 0) {
        return Outcome.quote(lines.subList(start, Math.min(lines.size(), start + REJECTION_LINES)));
      }
    }
    return outcome.lastWords();
  }
}
