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
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** Imports flow one way, as docs/architecture.md draws them. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/test/"))
          .importPackages("io.hierstack");

  private static final String API = "table draws loo model cmdstan nuts root";

  /** What each package may use, beside itself, {@code common} and {@code internal}. */
  private static final Map<String, String> MAY_USE =
      Map.ofEntries(
          Map.entry("table", ""),
          Map.entry("baseline", ""),
          Map.entry("draws", "table"),
          Map.entry("model", "table"),
          Map.entry("loo", "draws"),
          Map.entry("cmdstan", "draws"),
          Map.entry("nuts", "draws"),
          Map.entry("encoding", "table model"),
          Map.entry("engine", "model encoding draws nuts"),
          Map.entry("posterior", "model encoding draws loo"),
          Map.entry("root", API + " encoding engine posterior baseline"),
          Map.entry("evaluate", API + " baseline"),
          Map.entry("report", API + " baseline evaluate"),
          Map.entry("experiments", API + " evaluate report"),
          Map.entry("cli", API + " evaluate report experiments"));

  private static final Set<String> HIDDEN =
      Set.of("internal", "baseline", "encoding", "engine", "posterior", "cli", "experiments");

  @Test
  void importsFlowOneWay() {
    Set<String> violations = new TreeSet<>();
    for (JavaClass type : CLASSES) {
      String allowed = MAY_USE.getOrDefault(layer(type), "") + " common internal " + layer(type);
      type.getDirectDependenciesFromSelf().stream()
          .map(dependency -> dependency.getTargetClass().getBaseComponentType())
          .filter(target -> target.getPackageName().startsWith("io.hierstack"))
          .filter(target -> !List.of(allowed.split(" ")).contains(layer(target)))
          .forEach(target -> violations.add(type.getName() + " uses " + target.getName()));
    }
    assertThat(violations).isEmpty();
  }

  @Test
  void theApiMentionsNoHiddenType() {
    assertThat(
            CLASSES.stream()
                .filter(type -> !HIDDEN.contains(layer(type)))
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(
                    member ->
                        member.getAllInvolvedRawTypes().stream()
                            .anyMatch(type -> HIDDEN.contains(layer(type)))))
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

  private static String layer(JavaClass type) {
    String[] parts = type.getPackageName().split("\\.");
    return parts.length < 3 ? "root" : parts[2];
  }
}
