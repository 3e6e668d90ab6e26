package io.hierstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.testing.Launcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The distribution's own start script, over a jar that points to the classes under test. */
@Tag("slow")
class LauncherTest {
  @TempDir Path folder;

  @BeforeEach
  void install() throws IOException {
    Launcher.install(folder);
  }

  /** Without the kernel a fit is only slower, so nothing else would show its loss. */
  @Test
  void aFitUsesTheVectorKernel() throws IOException {
    String table = Path.of("testdata/wells/train.csv").toAbsolutePath().toString();
    String printed =
        fit(
            0,
            "-Xlog:class+load:file=loaded",
            table,
            "--by=cells(edu)",
            "--warmup=30",
            "--draws=20");
    assertThat(printed).doesNotContain("incubator");
    assertThat(Files.readString(folder.resolve("loaded")).contains("jvm.LaneLikelihood "))
        .as("whether the sampler used the vector kernel")
        .isTrue();
  }

  /** The draws alone take 1,221 MB, and are copied once. */
  @Test
  void aFitThatCannotFitInTheHeapIsRefusedWithEnoughAdvice() throws IOException {
    Stream<String> rows = IntStream.range(0, 40_000).mapToObj(i -> "c" + i / 2 + ",-1,-" + i % 3);
    Files.write(folder.resolve("t.csv"), Stream.concat(Stream.of("c,lpd_a,lpd_b"), rows).toList());
    assertThat(fit(2, "-Xmx512m", "t.csv", "--by=cells(c)")).contains("do not fit", "-Xmx5g");
  }

  private String fit(int status, String javaFlags, String... flags) throws IOException {
    ProcessBuilder command = new ProcessBuilder("sh", "bin/hierstack", "fit", "--engine=jvm");
    command.command().addAll(Arrays.asList(flags));
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().put("HIERSTACK_OPTS", javaFlags);
    Process process = command.directory(folder.toFile()).redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.onExit().join().exitValue()).as(printed).isEqualTo(status);
    return printed;
  }
}
