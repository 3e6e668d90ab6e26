package io.hierstack.hub;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.table.ReadOptions;
import io.hierstack.table.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a model-output folder. One team's bad file is skipped, so that the others still count. */
final class HubFolder {

  private static final Pattern TABLE =
      Pattern.compile("(?i).*\\.(csv|tsv|parquet|pq|arrow|feather|xlsx|rds)(\\.\\w+)?");
  private static final Pattern NOT_DATA = Pattern.compile("(?i)[.~].*|__MACOSX|readme.*|license.*");
  private static final Pattern DATED_NAME =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d-(.+?)(\\.[a-z]\\w*)+");

  private record Reading(Optional<Submission> submission, List<Warning> warnings) {}

  final List<Submission> submissions = new ArrayList<>();
  final List<Warning> warnings = new ArrayList<>();

  /** The folder may also be the hub's root. */
  HubFolder(Path folder, HubConfig config, ReadOptions options, Progress progress) {
    Path inside = folder.resolve(config.modelOutputFolder);
    Path root = Files.isDirectory(inside) ? inside : folder;
    List<Path> files = new ArrayList<>();
    List<Path> others = new ArrayList<>();
    list(root)
        .forEach(file -> (TABLE.matcher(file.toString()).matches() ? files : others).add(file));
    if (!others.isEmpty()) {
      warnings.add(
          Warning.Kind.SKIPPED_FILE.saying(
              "Skipped what is not named like a table: " + Text.list(others) + "."));
    }
    AtomicInteger done = new AtomicInteger();
    List<Reading> readings =
        Parallel.map(
            files.size(),
            f -> {
              Reading reading =
                  read(root.resolve(files.get(f)), model(files.get(f)), config, options);
              progress.report("Reading forecasts", done.incrementAndGet(), files.size());
              return reading;
            });
    for (Reading reading : readings) {
      reading.submission.ifPresent(submissions::add);
      warnings.addAll(reading.warnings);
    }
  }

  private static Reading read(
      Path file, Optional<String> model, HubConfig config, ReadOptions options) {
    try {
      Table table = Table.read(file, options);
      return new Reading(Optional.of(new Submission(table, model, config)), table.typedWarnings());
    } catch (InputException e) {
      return new Reading(
          Optional.empty(),
          List.of(Warning.Kind.SKIPPED_FILE.saying("Skipped a file. " + e.getMessage())));
    }
  }

  /** The name of the file's folder; with none, the name that follows the date in the file's. */
  private static Optional<String> model(Path relative) {
    String first = relative.getName(0).toString();
    return relative.getNameCount() > 1
        ? Optional.of(first.replaceFirst("^" + Hubverse.MODEL + "=", ""))
        : DATED_NAME.matcher(first).results().findFirst().map(match -> match.group(1));
  }

  private static List<Path> list(Path root) {
    try (Stream<Path> all = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(Files::isRegularFile)
          .map(root::relativize)
          .filter(HubFolder::mayHoldData)
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new InputException("Cannot list the files in " + root + ": " + e.getMessage(), e);
    }
  }

  private static boolean mayHoldData(Path relative) {
    for (Path part : relative) {
      if (NOT_DATA.matcher(part.toString()).matches()) {
        return false;
      }
    }
    return true;
  }
}
