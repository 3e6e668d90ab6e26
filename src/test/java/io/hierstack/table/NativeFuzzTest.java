package io.hierstack.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.common.InputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Damaged and hostile binary files. Raise the property {@code fuzz.cases} to search longer. */
class NativeFuzzTest extends WithFiles {
  private static final List<String> SAMPLES =
      List.of(
          "polars.parquet",
          "odd/types.parquet",
          "odd/delta.parquet",
          "odd/lengths.parquet",
          "odd/spark-lz4.parquet",
          "odd/brotli.parquet",
          "odd/duckdb-v2.parquet",
          "odd/index.parquet",
          "odd/1904.xlsx",
          "odd/totals.xlsx",
          "odd/odd.rds",
          "odd/workspace.RData",
          "r-data-frame-v2.rds",
          "r-tibble.rds");

  /** In these a checksum covers every value, so whatever is accepted must be the same table. */
  private static final String CHECKED = ".*(xlsx|odd.rds|v2.rds)";

  private static final int[] EXTREMES = {-1, 0, 1 << 24, Integer.MAX_VALUE, Integer.MIN_VALUE};
  private static final String R_HEADER = "X\n\0\0\0\2\0\4\2\2\0\2\3\0";

  @Test
  @Tag("slow")
  void damageGivesOnlyInputExceptionsInASmallHeap() throws IOException, InterruptedException {
    Path log = folder.resolve("log");
    Process fuzzer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx48m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                NativeFuzzTest.class.getName(),
                folder.resolve("damaged").toString(),
                System.getProperty("fuzz.cases", "200"))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(fuzzer.waitFor(5, TimeUnit.MINUTES)).as("it ends").isTrue();
      assertThat(fuzzer.exitValue()).as(Files.readString(log)).isZero();
    } finally {
      fuzzer.destroyForcibly();
    }
  }

  @Test
  void declaredSizesAndNestingAreChecked() {
    String hugeVector = R_HEADER + "\0\0\0\16\177\377\377\377";
    assertRefused(() -> Table.read(file(hugeVector.getBytes(ISO_8859_1))), "more than it holds");
    String deepList = R_HEADER + "\0\0\0\23\0\0\0\1".repeat(10_000);
    assertRefused(() -> Table.read(file(deepList.getBytes(ISO_8859_1))), "limit is 500");
    String deepFooter = "PAR1" + "\34".repeat(0x1000) + "\0\20\0\0PAR1";
    assertRefused(() -> Table.read(file(deepFooter.getBytes(ISO_8859_1))), "limit is 500");
  }

  @Test
  void aWorkbookMayNotDeclareEntities() throws IOException {
    byte[] workbook = Files.readAllBytes(NativeFilesTest.FILES.resolve("odd/1904.xlsx"));
    String doctype = "?><!DOCTYPE a [<!ENTITY e \"expanded\">]>";
    byte[] hostile =
        rezip(
            workbook,
            part -> new String(part, ISO_8859_1).replace("?>", doctype).getBytes(ISO_8859_1));
    assertRefused(() -> Table.read(file(hostile)), "document type");
  }

  /** The arguments are a scratch file, and the number of cases for each sample. */
  public static void main(String[] arguments) throws IOException {
    Path damaged = Path.of(arguments[0]);
    int cases = Integer.parseInt(arguments[1]);
    for (String sample : SAMPLES) {
      Random random = new Random(sample.hashCode());
      ReadOptions options = sample.endsWith("RData") ? DEFAULTS.withSheet("odd") : DEFAULTS;
      Path path = NativeFilesTest.FILES.resolve(sample);
      byte[] sound = Files.readAllBytes(path);
      String expected = csv(Table.read(path, options));
      int refused = 0;
      for (int i = 0; i < cases; i++) {
        // Zipping again gets damage past the checksums, to the parsers behind them.
        boolean isInside = sample.endsWith("xlsx") && i % 2 == 0;
        UnaryOperator<byte[]> inPart = part -> random.nextInt(4) == 0 ? damage(part, random) : part;
        byte[] bytes = isInside ? rezip(sound, inPart) : damage(sound, random);
        try {
          Table table = Table.read(Files.write(damaged, bytes), options);
          String found = csv(table);
          // A file that has lost its first bytes may pass for text.
          boolean isText = !Arrays.equals(bytes, 0, 10, sound, 0, 10);
          if (sample.matches(CHECKED) && !isInside && !isText) {
            assertThat(found).isEqualTo(expected);
          }
        } catch (InputException e) {
          assertThat(e).hasMessageContaining(damaged.toString());
          refused++;
        } catch (RuntimeException | Error e) {
          throw new AssertionError(sample + ", case " + i, e);
        }
      }
      assertThat(refused).as(sample).isGreaterThan(cases / 10);
    }
  }

  private static byte[] damage(byte[] sound, Random random) {
    byte[] bytes = sound.clone();
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(bytes.length - 4);
      switch (random.nextInt(4)) {
        case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        case 1 -> bytes[at] = (byte) random.nextInt();
        case 2 -> ByteBuffer.wrap(bytes).putInt(at, EXTREMES[random.nextInt(EXTREMES.length)]);
        default -> System.arraycopy(sound, random.nextInt(bytes.length - 4), bytes, at, 4);
      }
    }
    return random.nextInt(20) > 0 ? bytes : Arrays.copyOf(bytes, 10 + random.nextInt(bytes.length));
  }

  private static byte[] rezip(byte[] archive, UnaryOperator<byte[]> change) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(archive));
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        out.write(change.apply(in.readAllBytes()));
      }
    }
    return bytes.toByteArray();
  }
}
