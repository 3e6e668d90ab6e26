package io.hierstack.draws;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.cli.Cli;
import io.hierstack.cli.Main;
import io.hierstack.common.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A damaged file gives a clear error: never a crash, a hang, or draws of another shape. */
class DamagedDrawsTest {
  private static final Path SAME = Path.of("testdata/formats/draws/same");

  @TempDir Path folder;

  /** Arguments: a scratch file, the number of trials, then the files to damage. */
  static final class Fuzzer {
    public static void main(String[] args) throws IOException {
      Random random = new Random(1);
      for (String name : Arrays.copyOfRange(args, 2, args.length)) {
        byte[] sound = Files.readAllBytes(SAME.resolve(name));
        double[][] expected = read(SAME.resolve(name));
        int refused = 0;
        for (int trial = 0; trial < Integer.parseInt(args[1]); trial++) {
          try {
            double[][] found = read(Files.write(Path.of(args[0]), damaged(sound, random)));
            // An archive has checksums; a bare array cannot know its own values.
            require(!name.endsWith(".npz") || Arrays.deepEquals(found, expected), name, trial);
            require(!name.endsWith(".npy") || found.length * found[0].length == 240, name, trial);
          } catch (InputException e) {
            require(String.valueOf(e.getMessage()).contains(args[0]), e.getMessage(), trial);
            refused++;
          }
        }
        require(refused > 0, name, refused);
      }
    }

    private static byte[] damaged(byte[] sound, Random random) {
      byte[] bytes =
          random.nextInt(8) == 0
              ? Arrays.copyOf(sound, 1 + random.nextInt(sound.length))
              : sound.clone();
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(200, bytes.length));
        bytes[random.nextInt(4) == 0 ? bytes.length - 1 - at : at] =
            (byte)
                (random.nextBoolean()
                    ? random.nextInt(256)
                    : "0129,\0\177\377".charAt(random.nextInt(8)));
      }
      return bytes;
    }

    private static void require(boolean sound, String what, int trial) {
      if (!sound) {
        throw new AssertionError(what + ", trial " + trial);
      }
    }
  }

  @Test
  @Tag("slow")
  void fuzzedFilesInASmallHeap() throws IOException, InterruptedException {
    Path log = folder.resolve("log.txt");
    ProcessBuilder command =
        Cli.process(
            List.of("-Xmx64m", "-XX:TieredStopAtLevel=1"),
            folder.resolve("damaged"),
            400,
            "grid-fortran.npy",
            "mixed.npz",
            "draws-matrix.rds",
            "reversed-axes.nc");
    Collections.replaceAll(command.command(), Main.class.getName(), Fuzzer.class.getName());
    Process jvm = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(jvm.waitFor(5, TimeUnit.MINUTES)).as("it ends").isTrue();
      assertThat(jvm.exitValue()).as(Files.readString(log)).isZero();
    } finally {
      jvm.destroyForcibly();
    }
  }

  @Test
  void aDeclaredShapeIsCheckedBeforeAnythingIsAllocated() throws IOException {
    String sound = Files.readString(SAME.resolve("big-endian.npy"), ISO_8859_1);
    String huge = sound.replace("(2, 20, 6), }" + " ".repeat(15), "(2, 999999999, 999999999), }");
    assertThat(huge).isNotEqualTo(sound).hasSameSizeAs(sound);
    Path file = Files.writeString(folder.resolve("huge.npy"), huge, ISO_8859_1);
    assertThatThrownBy(() -> read(file)).hasMessageContaining("length does not fit its shape");
  }

  private static double[][] read(Path file) {
    try (VariableDraws draws = DrawReader.logLikelihood().open(List.of(file))) {
      return draws.block(0, draws.elements());
    }
  }
}
