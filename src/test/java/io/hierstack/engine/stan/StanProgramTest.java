package io.hierstack.engine.stan;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.model.Coding;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import io.hierstack.testing.Stanc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class StanProgramTest {
  private static final Table TABLE = Simulated.table(30, 3, 1);

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "additive; cells(a) + relu(x)",
        "correlated; cells(region, corr=testdata/correlated/omega.csv)",
        "gp; gp(x)"
      })
  void theShippedProgramsAreCurrent(String name, String formula) throws IOException {
    Path file = Path.of("stan", name + ".stan");
    if (Boolean.getBoolean("updateStan")) {
      Files.writeString(file, text(TABLE, formula, Coding.REFERENCE));
    }
    assertThat(Files.readString(file))
        .as("Regenerate with: mvn test -Dtest=StanProgramTest -DupdateStan")
        .isEqualToNormalizingNewlines(text(TABLE, formula, Coding.REFERENCE));
  }

  @Test
  void theTextDependsOnTheKindsOfTermsAlone() {
    String hostile = "x */ target += 1; //";
    Table other = Simulated.table(90, 5, 2);
    other = other.with(hostile, other.column("x").numbers());
    String formula = "intercept(scale=2) + cells(a:b, scale=3) + linear(y, `" + hostile + "`)";
    assertThat(text(other, formula, Coding.SYMMETRIC))
        .isEqualTo(text(TABLE, "cells(a) + relu(x)", Coding.REFERENCE));
  }

  static Stream<String> formulas() {
    return Stream.concat(
        Simulated.EVERY_TERM.stream(),
        Stream.of("cells(a) + relu(x)", "gp(x) + gp(y)", String.join("+", Simulated.EVERY_TERM)));
  }

  @Tag("cmdstan")
  @ParameterizedTest
  @MethodSource("formulas")
  void theStanCompilerHasNoComplaint(String formula) {
    assertThat(Stanc.check(text(TABLE, formula, Coding.REFERENCE))).isEmpty();
  }

  private static String text(Table table, String formula, Coding coding) {
    return StanProgram.of(Simulated.problem(table, formula, coding, false)).text();
  }
}
