package io.hierstack.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Runs programs in JVMs of their own. */
final class Java {
  static final List<String> CLASS_PATH =
      List.of(System.getProperty("java.class.path").split(File.pathSeparator));

  private Java() {}

  /** Runs the command line, which must succeed. */
  static void hierstack(Path folder, String words) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(List.of("-cp", String.join(File.pathSeparator, CLASS_PATH)));
    command.add("io.hierstack.cli.Main");
    command.addAll(Arrays.asList(words.split(" ")));
    run(folder, Map.of(), command);
  }

  /** All that the program printed. It must succeed. */
  static String run(Path folder, Map<String, String> variables, List<String> arguments)
      throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder builder =
        new ProcessBuilder(java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");
    builder.command().addAll(arguments);
    builder.environment().putAll(variables);
    Process process = builder.directory(folder.toFile()).redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
    return said;
  }
}
