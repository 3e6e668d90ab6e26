package io.hierstack.cmdstan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.draws.StanCsv;
import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A compiled Stan program. Immutable, and usable from several threads at once. Its processes are
 * killed on timeout, on interrupt and when the JVM exits. Data that Stan refuses is an {@link
 * InputException} with Stan's message.
 */
public final class StanExecutable {
  private static final int DIGITS_OF_A_DOUBLE = 17;

  /** Keeps every Stan integer exact, in files little over half the size. */
  private static final int DIGITS_IN_FILES = 10;

  private static final String JSON_DATA = "data.json";
  private static final byte[] BOM = "\uFEFF".getBytes(UTF_8);

  private final Runner runner;
  private final List<String> parameters;
  private final List<String> warnings;
  private final Duration timeout;
  private final OptionalDouble gamma;

  StanExecutable(
      Runner runner,
      List<String> parameters,
      List<String> warnings,
      Duration timeout,
      OptionalDouble gamma) {
    this.runner = runner;
    this.parameters = List.copyOf(parameters);
    this.warnings = List.copyOf(warnings);
    this.timeout = timeout;
    this.gamma = gamma;
  }

  /** The variables of the parameters block. With none, sampling only generates quantities. */
  public List<String> parameters() {
    return parameters;
  }

  /** What the Stan compiler had to say about the program. */
  public List<String> warnings() {
    return warnings;
  }

  /** A copy that gives up when a call, with all its chains, takes longer than this. */
  public StanExecutable withTimeout(Duration timeout) {
    if (timeout.isNegative() || timeout.isZero()) {
      throw new InputException("The timeout must be positive.");
    }
    return new StanExecutable(runner, parameters, warnings, timeout, gamma);
  }

  /**
   * A copy with Stan's {@code adapt gamma} set: above 0.05, the step size swings less in warm-up.
   */
  public StanExecutable withAdaptGamma(double gamma) {
    if (!(gamma > 0 && Double.isFinite(gamma))) {
      throw new InputException("adapt gamma must be positive, but is " + gamma + ".");
    }
    return new StanExecutable(runner, parameters, warnings, timeout, OptionalDouble.of(gamma));
  }

  /**
   * Runs NUTS and returns every column to full precision.
   *
   * @param data as {@link StanData#json} takes it
   */
  public Draws sample(Map<String, ?> data, SamplerSettings settings, Progress progress) {
    try (Scratch scratch = Scratch.create(runner.host())) {
      scratch.write(JSON_DATA, StanData.json(data));
      return StanCsv.read(
          runChains(scratch.folder(), JSON_DATA, DIGITS_OF_A_DOUBLE, settings, progress));
    }
  }

  /**
   * Runs NUTS and leaves the draws on disk, to ten significant digits.
   *
   * @param data a JSON file, or one in R's dump format whose name ends in .R; null if the program
   *     takes no data
   * @param folder must be new or empty; gets chain-N.csv, chain-N.log and a copy of the data
   * @return the CSV files, in the order of the chains
   */
  public List<Path> sampleInto(
      Path folder, @Nullable Path data, SamplerSettings settings, Progress progress) {
    if (data != null && (!Files.isReadable(data) || Files.isDirectory(data))) {
      throw new InputException("Cannot read the data file " + data + ".");
    }
    String[] present = folder.toFile().list();
    if (present != null && present.length > 0) {
      throw new InputException(folder + " is not empty. Choose another folder for the chains.");
    }
    // CmdStan goes by the extension, and cannot take every character in a file name.
    String copy = String.valueOf(data).matches("(?is).*\\.(r|rdump)") ? "data.R" : JSON_DATA;
    try {
      copyData(data, Files.createDirectories(folder).resolve(copy));
      return runChains(folder, copy, DIGITS_IN_FILES, settings, progress);
    } catch (IOException e) {
      throw Scratch.cannotWrite(folder, e);
    } catch (InputException e) {
      throw new InputException((data == null ? "No data file" : data) + ": " + e.getMessage(), e);
    }
  }

  /**
   * Evaluates the log density and its gradient.
   *
   * @param init a value for every parameter, on the constrained scale
   */
  public LogDensityAtPoint diagnose(Map<String, ?> data, Map<String, ?> init) {
    if (parameters.isEmpty()) {
      throw new InputException("The program has no parameters, and thus no gradient.");
    }
    try (Scratch scratch = Scratch.create(runner.host())) {
      return new PointEvaluation(runner.within(timeout), scratch).at(data, init, parameters);
    }
  }

  /** Leaves out a byte order mark, which Windows tools write and CmdStan refuses. */
  private static void copyData(@Nullable Path data, Path copy) throws IOException {
    if (data == null) {
      Files.writeString(copy, "{}");
      return;
    }
    try (PushbackInputStream content =
        new PushbackInputStream(Files.newInputStream(data), BOM.length)) {
      byte[] start = content.readNBytes(BOM.length);
      if (!Arrays.equals(start, BOM)) {
        content.unread(start);
      }
      Files.copy(content, copy);
    }
  }

  /** A process for each chain, and at most one for each core at a time. */
  private List<Path> runChains(
      Path folder, String dataFile, int digits, SamplerSettings settings, Progress progress) {
    Runner timed = runner.within(timeout);
    int[] done = new int[settings.chains()];
    return Parallel.map(
        done.length,
        c -> {
          ChainRequest chain = new ChainRequest(c + 1, settings, parameters.isEmpty(), gamma);
          long total = (long) done.length * chain.iterations();
          IntConsumer report =
              iterations -> {
                synchronized (done) {
                  done[c] = iterations;
                  progress.report("Sampling", IntStream.of(done).asLongStream().sum(), total);
                }
              };
          return chain.run(timed, folder, chain.arguments(dataFile, digits), report);
        });
  }
}
