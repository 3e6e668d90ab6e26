package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.internal.io.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One run of the command line, and what it printed. */
public record Cli(int status, String out, String err) {
  /** Runs in this JVM; each argument is turned into text. */
  public static Cli run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(words(args), new PrintWriter(out), new PrintWriter(err));
    return new Cli(status, out.toString(), err.toString());
  }

  /** The same command in a JVM of its own, for signals, heap limits and environment variables. */
  public static ProcessBuilder process(List<String> javaFlags, Object... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(javaFlags);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(words(args)));
    return new ProcessBuilder(command);
  }

  /** Throws unless the command and its flags exist. It runs nothing. */
  public static void parse(List<String> words) {
    Main.commandLine().parseArgs(words.toArray(String[]::new));
  }

  public Cli assertOk() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** Asserts exit status 2, no stack trace, and a message with all these parts. */
  public void assertRefused(String... parts) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(err).contains(parts).doesNotContain("\tat ");
  }

  public JsonNode json() {
    try {
      return Json.read(assertOk().out);
    } catch (JsonProcessingException e) {
      throw new AssertionError("Not JSON: " + out, e);
    }
  }

  private static String[] words(Object... args) {
    return Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
  }
}
