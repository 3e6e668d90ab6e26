package io.hierstack.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.Stacking;
import io.hierstack.common.InputException;
import io.hierstack.testing.Simulated;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CorrelationTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b,c/1,0.5,0.1/0.5,1,0.2/0.1,0.2,1",
        "level,a,b,c/a,1,0.5,0.1/b,0.5,1,0.2/c,0.1,0.2,1",
        "a,b,c,level/1,0.5,0.1,a/0.5,1,0.2,b/0.1,0.2,1,c",
        ",c,a,b/b,0.2,0.5,1/c,1,0.1,0.2/a,0.1,1,0.5",
        "\"\",\"a\",\"b\",\"c\"/\"1\",1,0.5,0.1/\"2\",0.5,1,0.2/\"3\",0.1,0.2,1",
        "\"a\" \"b\" \"c\"/\"a\" 1 0.5 0.1/\"b\" 0.5 1 0.2/\"c\" 0.1 0.2 1",
        ";a;b;c/a;1;0,5;0,1/b;0,5;1;0,2/c;0,1;0,2;1",
        // A covariance, with sds 2, 3 and 1.
        "a,b,c/4,3,0.2/3,9,0.6/0.2,0.6,1"
      })
  void readsEveryLayoutAlike(String rows) throws IOException {
    Correlation omega = read(rows);
    assertThat(omega.between("a", "b")).isCloseTo(0.5, within(1e-12));
    assertThat(omega.between("c", "a")).isCloseTo(0.1, within(1e-12));
    assertThat(omega.between("b", "c")).isCloseTo(0.2, within(1e-12));
    assertThat(omega.between("b", "b")).isEqualTo(1);
  }

  @Test
  void numericLevelsAreSpelledAsInTables() throws IOException {
    assertThat(read(",1.0,2.0/2,0.3,1/1,1,0.3").levels()).containsExactly("1", "2");
    assertThat(read("1,2/1,0.3/0.3,1").between("1", "2")).isEqualTo(0.3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a,b/1,0.5/0.4,1; not symmetric: row 'b', column 'a'",
        "a,b,c/1,0.9,-0.9/0.9,1,0.9/-0.9,0.9,1; not positive definite: the correlations of 'c'",
        "a,b/1,1/1,1; not positive definite",
        "a,b/0,0/0,1; diagonal must be positive",
        "a,b,c,d/1,0,0,0/0,1,0,0; not a square matrix",
        "x,a,b/a,1,0/B,0,1; no row of that name",
        "a,b/1,NA/0,1; 'b'"
      })
  void refusesWithTheCause(String rows, String cause) {
    assertThatThrownBy(() -> read(rows))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("omega.csv", cause);
  }

  @Test
  void refusesAMatrixThatLacksALevel() {
    Correlation omega = Correlation.of(List.of("north", "south"), new double[][] {{1, 0}, {0, 1}});
    assertThatThrownBy(Stacking.of(Simulated.table(30, 2, 1)).by(Terms.cells("a").corr(omega))::fit)
        .hasMessageContaining("lacks 1 level of a: east");
  }

  private Correlation read(String rows) throws IOException {
    return Correlation.read(
        Files.writeString(folder.resolve("omega.csv"), rows.replace('/', '\n') + "\n"));
  }
}
