package io.hierstack.cmdstan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.hierstack.common.HierstackException;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What one chain is asked to do: its arguments, its run, and the check that it did as asked.
 *
 * @param id counted from 1; chains share the seed and differ in this
 * @param fixed whether the program has no parameters, and thus only generates quantities
 * @param gamma the damping of step-size adaptation, unless it is Stan's default
 */
record ChainRequest(int id, SamplerSettings settings, boolean fixed, OptionalDouble gamma) {
  private static final int PROGRESS_STEPS = 100;
  private static final Pattern SETTING = Pattern.compile("#\\s*(\\w+) = (\\S+).*");
  private static final Pattern ITERATION = Pattern.compile("Iteration:\\s*(\\d{1,9}) /");

  /**
   * Leaves the checked draws and a log beside the data file, and returns the draws' file.
   *
   * @param onIteration is told how many iterations are done
   */
  Path run(Runner runner, Path folder, List<String> arguments, IntConsumer onIteration) {
    Consumer<String> onLine =
        line -> {
          Matcher iteration = ITERATION.matcher(line);
          if (iteration.lookingAt()) {
            onIteration.accept(Math.min(iterations(), Integer.parseInt(iteration.group(1))));
          }
        };
    Outcome outcome = runner.run(name(), folder, arguments, onLine);
    verify(folder, outcome);
    List<String> log = new ArrayList<>();
    log.add(runner.executable() + " " + String.join(" ", arguments));
    log.addAll(outcome.out());
    log.addAll(outcome.err());
    log.replaceAll(runner.userNames());
    try {
      Files.write(folder.resolve("chain-" + id + ".log"), log);
    } catch (IOException e) {
      throw Scratch.cannotWrite(folder, e);
    }
    return folder.resolve(fileName());
  }

  private String name() {
    return "Chain " + id;
  }

  String fileName() {
    return "chain-" + id + ".csv";
  }

  private int warmup() {
    return fixed ? 0 : settings.warmup();
  }

  int iterations() {
    return warmup() + settings.draws();
  }

  /** Only options that every release from 2.27 knows; a group's options must follow it directly. */
  List<String> arguments(String dataFile, int digits) {
    List<String> words = new ArrayList<>();
    words.addAll(List.of("id=" + id, "random", "seed=" + settings.seed()));
    words.addAll(List.of("data", "file=" + dataFile));
    words.addAll(List.of("output", "file=" + fileName(), "sig_figs=" + digits));
    words.add("refresh=" + Math.max(1, iterations() / PROGRESS_STEPS));
    words.add("profile_file=profile-" + id + ".txt");
    words.addAll(
        List.of("method=sample", "num_samples=" + settings.draws(), "num_warmup=" + warmup()));
    words.addAll(List.of("adapt", "engaged=" + (warmup() > 0 ? 1 : 0)));
    if (fixed) {
      words.add("algorithm=fixed_param");
    } else {
      words.add("delta=" + settings.adaptDelta());
      gamma.ifPresent(value -> words.add("gamma=" + value));
      words.addAll(List.of("algorithm=hmc", "engine=nuts", "max_depth=" + settings.maxDepth()));
    }
    return words;
  }

  /** CmdStan can exit with status 0 after writing nothing, or half, as on a full disk. */
  void verify(Path folder, Outcome outcome) {
    Map<String, String> header = new HashMap<>();
    long columns = 0;
    int draws = 0;
    boolean finished = false;
    try (BufferedReader lines = Files.newBufferedReader(folder.resolve(fileName()), ISO_8859_1)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        Parallel.checkInterrupt();
        if (line.startsWith("#") || line.isBlank()) {
          Matcher setting = SETTING.matcher(line);
          if (setting.matches()) {
            header.putIfAbsent(setting.group(1), setting.group(2));
          }
          finished |= line.contains("(Total)");
        } else if (columns == 0) {
          columns = fields(line);
        } else if (fields(line) == columns) {
          draws++;
        }
      }
    } catch (IOException e) {
      Parallel.checkInterrupt();
      throw incomplete("no readable output", folder, outcome);
    }
    if (draws != settings.draws() || !finished) {
      String written = Text.format("%,d of %s", draws, Text.count(settings.draws(), "draw"));
      throw incomplete(written + (finished ? "" : " and no closing lines"), folder, outcome);
    }
    expect(header, "id", id);
    expect(header, "seed", settings.seed());
    expect(header, "num_warmup", warmup());
  }

  private static long fields(String line) {
    long count = 1;
    for (int at = line.indexOf(','); at >= 0; at = line.indexOf(',', at + 1)) {
      count++;
    }
    return count;
  }

  private void expect(Map<String, String> header, String setting, long asked) {
    String found = header.getOrDefault(setting, "nothing");
    if (!found.equals(Long.toString(asked))) {
      throw HierstackException.of(
          "%s was asked for %s = %d, but reports %s.", name(), setting, asked, found);
    }
  }

  private HierstackException incomplete(String written, Path folder, Outcome outcome) {
    String cause =
        outcome.mentions("Exception initializing step size")
            ? "Stan found no step size; is the posterior proper?" + outcome.lastWords()
            : "Is the disk that holds " + folder + " full?";
    return new HierstackException(name() + " wrote " + written + ". " + cause);
  }
}
