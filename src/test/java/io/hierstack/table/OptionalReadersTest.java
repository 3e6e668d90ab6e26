package io.hierstack.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Test;

/** What a program sees that has added none of the optional libraries. */
class OptionalReadersTest {
  private static final Map<String, String> NEEDS =
      Map.of(
          "polars.parquet", "io.airlift:aircompressor",
          "r-data-frame-v2.rds", "org.apache.commons:commons-compress",
          "odd/odd.rds", "org.tukaani:xz");

  @Test
  void aMissingLibraryIsNamedInTheVersionThatIsBuiltWith()
      throws IOException, ReflectiveOperationException {
    URL[] required =
        Stream.of(Table.class, CSVParser.class, JsonParser.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    String pom =
        Files.readString(Path.of("pom.xml")).replaceAll("</\\w+>\\s*<(artifactId|version)>", ":");
    try (URLClassLoader bare = new URLClassLoader(required, ClassLoader.getPlatformClassLoader())) {
      Method read = bare.loadClass(Table.class.getName()).getMethod("read", Path.class);
      for (String name :
          new String[] {"pandas-gzip.parquet", "xlsxwriter-report.xlsx", "r-data-frame.rds"}) {
        assertThat(read.invoke(null, NativeFilesTest.FILES.resolve(name)))
            .asString()
            .contains("120 rows");
      }
      NEEDS.forEach(
          (name, library) -> {
            int start = pom.indexOf(library + ":");
            assertThatThrownBy(() -> read.invoke(null, NativeFilesTest.FILES.resolve(name)))
                .cause()
                .hasMessageContaining(
                    "dependency " + pom.substring(start, pom.indexOf('<', start)));
          });
    }
  }
}
