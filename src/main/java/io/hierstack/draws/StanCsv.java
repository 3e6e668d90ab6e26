package io.hierstack.draws;

import io.hierstack.internal.AtomicOutput;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Reads and writes files of draws. */
public final class StanCsv {
  private StanCsv() {}

  /** Writes one chain, counted from 0, so that it reads back exactly. Replaces the file. */
  public static void write(Draws draws, int chain, SamplerSettings settings, Path file) {
    Objects.checkIndex(chain, draws.chains());
    AtomicOutput.file(
        file,
        true,
        temporary -> {
          try (OutputStream out = Files.newOutputStream(temporary)) {
            StanCsvWriter.write(draws, chain, settings, out);
          }
        });
  }
}
