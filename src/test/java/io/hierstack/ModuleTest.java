package io.hierstack;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.testing.JavaProgram;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** hierstack as an application sees it from the module path, with none of the optional readers. */
@Tag("slow")
class ModuleTest {
  private static final Pattern NEEDED =
      Pattern.compile(
          "classes|(jspecify|jackson|ejml|echarts|commons-(csv|io|codec|exec|rng|statistics|numbers)).*");

  private static final String MODULE_PATH =
      Stream.of(JavaProgram.CLASS_PATH.split(File.pathSeparator))
          .filter(entry -> NEEDED.matcher(Path.of(entry).getFileName().toString()).matches())
          .collect(Collectors.joining(File.pathSeparator));

  @TempDir Path folder;

  @Test
  void anApplicationFitsSavesServesAndDrawsAPage() throws Exception {
    assertThat(
            compile(
                """
        Table table = Table.read(Path.of(args[0]));
        SamplerSettings brief = SamplerSettings.defaults().withChains(2).withWarmup(100).withDraws(100);
        Stacking stacking = Stacking.of(table).by("relu(x)").engine(Engine.JVM).sampler(brief);
        stacking.fit().save(Path.of("fit"), false);
        StackingFit fit = StackingFit.load(Path.of("fit"));
        System.out.println(Stacking.class.getModule());
        System.out.println(fit.weigher().weights(Map.of("x", 0)).length + " weights");
        System.out.println(stacking.stanFiles().get("stacking.stan").contains("log_score"));
        System.out.println(FitReport.html(fit));
        """))
        .isEmpty();
    String path = folder.resolve("out") + File.pathSeparator + MODULE_PATH;
    String table = Path.of("testdata/gp/train.csv").toAbsolutePath().toString();
    assertThat(JavaProgram.run(folder, "-p", path, "-m", "app/app.App", table))
        .startsWith("module io.hierstack\n2 weights\ntrue\n")
        .contains("echarts", "</html>");
  }

  @Test
  void hiddenPackagesAreOutOfReach() throws IOException {
    assertThat(compile("io.hierstack.internal.io.Resources.version();").orElseThrow())
        .contains("does not export");
  }

  private Optional<String> compile(String body) throws IOException {
    Path module =
        Files.writeString(
            folder.resolve("module-info.java"), "module app { requires io.hierstack; }");
    Path app =
        Files.writeString(
            Files.createDirectory(folder.resolve("app")).resolve("App.java"),
            """
        package app;
        import io.hierstack.*;
        import io.hierstack.draws.SamplerSettings;
        import io.hierstack.report.FitReport;
        import io.hierstack.table.Table;
        import java.nio.file.Path;
        import java.util.Map;
        public class App { public static void main(String[] args) { %s } }
        """
                .formatted(body));
    return JavaProgram.compile(
        "-cp",
        folder.toString(),
        "-p",
        MODULE_PATH,
        "-d",
        folder.resolve("out").toString(),
        module.toString(),
        app.toString());
  }
}
