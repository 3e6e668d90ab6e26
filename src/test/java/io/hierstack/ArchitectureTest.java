package io.hierstack;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.hierstack.common.Warning;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Imports flow one way, as docs/architecture.md draws them. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/test/"))
          .withImportOption(location -> !location.contains("module-info"))
          .importPackages("io.hierstack");

  /** From the bottom up. A package may use only those of earlier lines. */
  private static final List<String> LAYERS =
      List.of(
          "common",
          "internal",
          "folds",
          "formats kernel trees baseline verdict",
          "text",
          "table",
          "draws model",
          "loo cmdstan hmc predictive encoding",
          "nuts posterior auto panel leaderboard calibration",
          "engine blending",
          "fitting",
          "saving",
          "serving",
          "root",
          "evaluate",
          "report hub",
          "experiments bridge",
          "cli");

  /** What lies above the root reaches these only through it. */
  private static final Set<String> BEHIND_THE_ROOT =
      Set.of("engine", "posterior", "fitting", "saving", "serving");

  @Test
  void importsFlowOneWay() {
    Set<String> violations = new TreeSet<>();
    for (JavaClass type : CLASSES) {
      type.getDirectDependenciesFromSelf().stream()
          .map(dependency -> dependency.getTargetClass().getBaseComponentType())
          .filter(target -> target.getPackageName().startsWith("io.hierstack"))
          .filter(target -> !mayUse(layer(type), layer(target)))
          .forEach(target -> violations.add(type.getName() + " uses " + target.getName()));
    }
    assertThat(violations).isEmpty();
  }

  @Test
  void theApiMentionsNoHiddenType() throws IOException {
    List<String> exported =
        Pattern.compile("exports (.*);")
            .matcher(Files.readString(Path.of("src/main/java/module-info.java")))
            .results()
            .map(line -> line.group(1))
            .toList();
    Predicate<JavaClass> hidden =
        type ->
            type.getPackageName().startsWith("io.hierstack")
                && !exported.contains(type.getPackageName());
    assertThat(
            CLASSES.stream()
                .filter(hidden.negate())
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(member -> member.getAllInvolvedRawTypes().stream().anyMatch(hidden)))
        .isEmpty();
  }

  @Test
  void onlyTheCommandLinePrintsExitsOrNeedsItsLibraries() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli..")
        .should(ACCESS_STANDARD_STREAMS)
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .dependOnClassesThat(resideInAnyPackage("picocli..", "me.tongfei.."))
        .check(CLASSES);
  }

  @Test
  void warningsTakeTheirCodesFromTheDocumentedKinds() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..common..")
        .should()
        .callMethod(Warning.class, "of", String.class, String.class)
        .check(CLASSES);
  }

  private static boolean mayUse(String user, String used) {
    boolean bypassesRoot = height(user) > height("root") && BEHIND_THE_ROOT.contains(used);
    return user.equals(used) || (height(used) < height(user) && !bypassesRoot);
  }

  private static int height(String layer) {
    return IntStream.range(0, LAYERS.size())
        .filter(line -> List.of(LAYERS.get(line).split(" ")).contains(layer))
        .findFirst()
        .orElseThrow(() -> new AssertionError(layer + " has no place among the layers"));
  }

  private static String layer(JavaClass type) {
    String[] parts = type.getPackageName().split("\\.");
    return parts.length < 3 ? "root" : parts[2];
  }
}
