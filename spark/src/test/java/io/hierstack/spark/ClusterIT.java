package io.hierstack.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.table.Table;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Submits the manual's program with the finished jar, to executors in processes of their own. */
class ClusterIT {
  private static final String JAR = System.getProperty("jar");
  private static final Path FLIGHTS =
      Path.of("../testdata/predictions/flights.csv.gz").toAbsolutePath();

  @TempDir Path folder;

  @Test
  void theJarHasNoClassUnderAnotherProjectsName() throws IOException {
    try (JarFile jar = new JarFile(JAR)) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .contains("io/hierstack/Weigher.class")
          .allMatch(name -> name.startsWith("io/hierstack/"));
    }
  }

  @Test
  void theManualsProgramGivesWhatTheCommandLineDoes() throws Exception {
    Path home = sparkHome();
    String sparkJars = home.resolve("jars") + File.separator + "*";
    Java.run(
        folder,
        Map.of(
            "SPARK_HOME",
            home.toString(),
            "SPARK_SCALA_VERSION",
            "2.13",
            "SPARK_LOCAL_IP",
            "127.0.0.1"),
        List.of(
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "--add-opens=java.base/java.lang.invoke=ALL-UNNAMED",
            "--add-opens=java.base/java.util=ALL-UNNAMED",
            "-cp",
            sparkJars,
            "org.apache.spark.deploy.SparkSubmit",
            "--master=local-cluster[2,1,1024]",
            "--conf=spark.serializer=org.apache.spark.serializer.KryoSerializer",
            "--conf=spark.driver.host=127.0.0.1",
            "--conf=spark.ui.enabled=false",
            "--conf=spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
            "--jars=" + JAR,
            "--class=Delays",
            program().toString(),
            FLIGHTS.toString(),
            FLIGHTS.toString(),
            "blended"));

    rowsFrom("JFK", Table.read(FLIGHTS)).write(folder.resolve("jfk.csv"));
    Java.hierstack(folder, "fit jfk.csv --outcome y --by auto --out fit");
    Java.hierstack(folder, "export fit --out weigher");
    Java.hierstack(folder, "blend weigher jfk.csv --out expected.csv");
    Table expected = Table.read(folder.resolve("expected.csv"));
    Table found = rowsFrom("JFK", Table.read(folder.resolve("blended")));
    for (String name : List.of("mean", "sd", "q05", "q50", "q95")) {
      assertThat(found.column(name).numbers())
          .containsExactly(expected.column(name).numbers(), within(1e-9));
    }
  }

  /** A Spark installation that has nothing of hierstack's, so only --jars can supply that. */
  private Path sparkHome() throws IOException {
    Path jars = Files.createDirectories(folder.resolve("spark/jars"));
    for (String entry : Java.CLASS_PATH) {
      if (entry.endsWith(".jar")
          && !entry.matches(".*(hierstack|ejml|commons-(rng|numbers|statistics|csv|exec))[^/]*")) {
        Files.copy(Path.of(entry), jars.resolve(Path.of(entry).getFileName()));
      }
    }
    return Files.createFile(jars.resolveSibling("RELEASE")).getParent();
  }

  private Path program() throws IOException {
    String source =
        Pattern.compile("(?ms)^```java\n(.*?)^```")
            .matcher(Files.readString(Path.of("../docs/guides/serving.md")))
            .results()
            .map(block -> block.group(1))
            .filter(block -> block.contains("class Delays"))
            .findFirst()
            .orElseThrow();
    Path classes = Files.createDirectory(folder.resolve("classes"));
    Path file = Files.writeString(folder.resolve("Delays.java"), source);
    Path jar = folder.resolve("delays.jar");
    String classPath = String.join(File.pathSeparator, Java.CLASS_PATH);
    tool("javac", "-proc:none", "-cp", classPath, "-d", classes.toString(), file.toString());
    tool("jar", "cf", jar.toString(), "-C", classes.toString(), ".");
    return jar;
  }

  private static void tool(String name, String... arguments) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }

  private static Table rowsFrom(String airport, Table table) {
    String[] origins = table.column("origin").texts();
    return table.rows(
        IntStream.range(0, origins.length).filter(i -> origins[i].equals(airport)).toArray());
  }
}
