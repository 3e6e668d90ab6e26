package io.hierstack.cli;

import io.hierstack.table.TableOutput;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of a command whose result is one table. */
final class TableDestination {
  @Option(
      names = "--out",
      paramLabel = "OUT.csv",
      description = "CSV, or Parquet if named .parquet (default: standard output).")
  @Nullable Path file;

  @Option(names = "--force", description = "Replace --out if it exists.")
  boolean force;

  /** Refuses, before any long work, a file that could not be written. */
  void check() {
    if (file != null) {
      TableOutput.check(file, force);
    }
  }
}
