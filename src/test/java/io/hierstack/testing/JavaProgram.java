package io.hierstack.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.tools.ToolProvider;

/** Compiles and runs a user's program against this build, in a JVM of its own. */
public final class JavaProgram {
  public static final String CLASS_PATH = System.getProperty("java.class.path");

  private JavaProgram() {}

  /** The compiler's complaints, if it fails. */
  public static Optional<String> compile(String... arguments) {
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    int status = ToolProvider.getSystemJavaCompiler().run(null, said, said, arguments);
    return status == 0 ? Optional.empty() : Optional.of(said.toString(UTF_8));
  }

  /** Its standard output, once it has ended well and said nothing on standard error. */
  public static String run(Path folder, String... arguments)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(List.of(arguments));
    Path errors = folder.resolve("errors.txt");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(errors.toFile())
            .start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    int status = process.waitFor();
    assertThat(errors).isEmptyFile();
    assertThat(status).isZero();
    return out;
  }
}
