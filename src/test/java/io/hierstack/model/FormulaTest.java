package io.hierstack.model;

import static io.hierstack.model.Terms.cells;
import static io.hierstack.model.Terms.gp;
import static io.hierstack.model.Terms.intercept;
import static io.hierstack.model.Terms.relu;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.common.InputException;
import io.hierstack.testing.Simulated;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
  @Test
  void textAndJavaSayTheSame() {
    assertThat(
            Formula.parse(
                "~cells( edu : assoc,scale=5e-1 )+relu(log(x), prior=fixed)+gp(t,basis=20)"
                    + " + intercept(mean=learned)"))
        .isEqualTo(
            Formula.of(
                intercept().learnMean(),
                cells("edu", "assoc").scale(0.5),
                relu(Input.log("x")).prior(Prior.fixed()),
                gp("t").basis(20)));
    assertThat(Formula.parse("1").terms()).isEmpty();
  }

  @Test
  void oddNamesSurviveARoundTrip() {
    List<String> names = List.of("a b", "a`b", "x+y", "log", "1", "\"q\"", "größe", "a:b", "");
    for (String name : names) {
      Formula formula = Formula.of(cells(name).group(name), relu(Input.of(name), Input.log(name)));
      assertThat(Formula.parse(formula.toString())).isEqualTo(formula);
      assertThat(Formula.parse(formula.toString()).columns()).containsExactly(name);
    }
  }

  @Test
  void anErrorPointsAtItsPlace() {
    assertThatThrownBy(() -> Formula.parse("cells(a) + rleu(x)"))
        .hasMessage(
            """
            In the formula: Unknown term 'rleu'. Did you mean 'relu'?
              cells(a) + rleu(x)
                         ^\
            """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '|',
      value = {
        "||; Expected a term",
        "edu; Write cells(edu)",
        "cells(a) cells(b); Expected '+'",
        "cells(a; Expected ',' or ')'",
        "cells(my column); backticks",
        "cells(`a); never closed",
        "cells(); at least one column",
        "cells(a:a); twice",
        "cells(a) + cells(a); twice",
        "relu(x:y); Only cells() crosses",
        "relu(sqrt(x)); log(column)",
        "relu(x, scael=1); Did you mean 'scale'",
        "relu(x, scale=-1); must be positive",
        "relu(x, scale=NaN); Expected a number",
        "relu(x, scale=1, scale=2); given twice",
        "relu(x, prior=horsehoe); Did you mean 'horseshoe'",
        "relu(x, prior=fixed, group=g); no half-normal sigma",
        "relu(x, group=g, scale=1) + cells(a, group=g, scale=2); differ in scale",
        "gp(x, basis=1.5); whole number",
        "gp(x, basis=exact, margin=2); no margin",
        "intercept(1); only name=value"
      })
  void refusesWithTheCause(String formula, String cause) {
    assertThatThrownBy(() -> Formula.parse(formula))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void refusesDeepNestingAndEndlessTerms() {
    assertThatThrownBy(() -> Formula.parse("relu(" + "log(".repeat(100_000)))
        .hasMessageContaining("at most 8 deep");
    assertThatThrownBy(() -> Formula.parse("cells(a)+".repeat(500) + "1"))
        .hasMessageContaining("200 terms");
  }

  @Test
  void mangledFormulasParseOrFailCleanly() {
    Random random = new Random(1);
    String symbols = "()+,:=`\"' \n\0-.e19~log/\\é";
    int parsed = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      StringBuilder text = new StringBuilder(Simulated.EVERY_TERM.get(trial % 8));
      for (int edit = random.nextInt(3); edit >= 0; edit--) {
        int at = random.nextInt(text.length() + 1);
        text.replace(
            at, at + random.nextInt(3), "" + symbols.charAt(random.nextInt(symbols.length())));
      }
      Formula formula;
      try {
        formula = Formula.parse(text.toString());
      } catch (InputException clean) {
        continue;
      }
      assertThat(Formula.parse(formula.toString())).isEqualTo(formula);
      parsed++;
    }
    assertThat(parsed).isGreaterThan(100);
  }
}
