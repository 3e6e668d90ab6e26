package io.hierstack.testing;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** The distribution's own start script, over a jar that points to the classes under test. */
public final class Launcher {
  private Launcher() {}

  /** Makes {@code bin} and {@code lib} in the folder, and returns the script. */
  public static Path install(Path folder) throws IOException {
    Path bin = Files.createDirectory(folder.resolve("bin"));
    for (String file : List.of("hierstack", "jvm.options")) {
      Files.copy(
          Path.of("src/build/distribution/bin", file),
          bin.resolve(file),
          StandardCopyOption.COPY_ATTRIBUTES);
    }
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
    return bin.resolve("hierstack");
  }
}
