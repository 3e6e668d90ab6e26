package io.hierstack.cmdstan;

import io.hierstack.common.Progress;
import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One run of several chains: a process for each, at most one for each core at a time. */
final class Sampling {
  private static final Pattern ITERATION = Pattern.compile("Iteration:\\s*(\\d{1,9}) /");

  private final Runner runner;
  private final List<ChainRequest> chains;
  private final Deadline deadline;
  private final Progress progress;
  private final int[] iterationsDone;
  private long totalDone;

  Sampling(Runner runner, List<ChainRequest> chains, Deadline deadline, Progress progress) {
    this.runner = runner;
    this.chains = chains;
    this.deadline = deadline;
    this.progress = progress;
    this.iterationsDone = new int[chains.size()];
  }

  /** Leaves each chain's checked draws and its log beside the data file, and lists the draws. */
  List<Path> run(Path folder, String dataFile, int digits) {
    return Parallel.map(chains.size(), c -> run(chains.get(c), folder, dataFile, digits));
  }

  private Path run(ChainRequest chain, Path folder, String dataFile, int digits) {
    List<String> arguments = chain.arguments(dataFile, digits);
    Outcome outcome =
        runner.run(chain.name(), folder, arguments, line -> hear(chain, line), deadline);
    chain.verify(folder, outcome);
    List<String> log = new ArrayList<>();
    log.add(runner.executable() + " " + String.join(" ", arguments));
    log.addAll(outcome.out());
    log.addAll(outcome.err());
    log.replaceAll(runner.userNames());
    try {
      Files.write(folder.resolve("chain-" + chain.id() + ".log"), log);
    } catch (IOException e) {
      throw Scratch.cannotWrite(folder, e);
    }
    return folder.resolve(chain.fileName());
  }

  private void hear(ChainRequest chain, String line) {
    Matcher iteration = ITERATION.matcher(line);
    if (iteration.lookingAt()) {
      advance(chain, Math.min(chain.iterations(), Integer.parseInt(iteration.group(1))));
    }
  }

  private synchronized void advance(ChainRequest chain, int done) {
    totalDone += done - iterationsDone[chain.id() - 1];
    iterationsDone[chain.id() - 1] = done;
    progress.report("Sampling", totalDone, (long) chains.size() * chain.iterations());
  }
}
