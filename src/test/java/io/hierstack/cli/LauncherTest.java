package io.hierstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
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
    Path bin = Files.createDirectory(folder.resolve("bin"));
    Files.copy(Path.of("src/build/distribution/bin/hierstack"), bin.resolve("hierstack"));
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest
        .getMainAttributes()
        .put(
            Attributes.Name.CLASS_PATH,
            Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(joining(" ")));
    Path jar = Files.createDirectory(folder.resolve("lib")).resolve("classes.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
  }

  /** Without the kernel a fit is only slower, so nothing else would show its loss. */
  @Test
  void aFitUsesTheVectorKernel() throws IOException {
    String printed = fit(0, "-Xlog:class+load:file=loaded", "--warmup", "30", "--draws", "20");
    assertThat(printed).doesNotContain("incubator");
    assertThat(Files.readString(folder.resolve("loaded")).contains("jvm.LaneLikelihood "))
        .as("whether the sampler used the vector kernel")
        .isTrue();
  }

  private String fit(int status, String javaFlags, String... flags) throws IOException {
    String table = Path.of("testdata/wells/train.csv").toAbsolutePath().toString();
    ProcessBuilder command =
        new ProcessBuilder(
            "sh", "bin/hierstack", "fit", table, "--by", "cells(edu)", "--engine", "jvm");
    command.command().addAll(Arrays.asList(flags));
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().put("HIERSTACK_OPTS", javaFlags);
    Process process = command.directory(folder.toFile()).redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.onExit().join().exitValue()).as(printed).isEqualTo(status);
    return printed;
  }
}
