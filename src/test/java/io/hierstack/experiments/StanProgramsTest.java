package io.hierstack.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.internal.io.Resources;
import io.hierstack.testing.Stanc;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("cmdstan")
class StanProgramsTest {
  @Test
  void theStanCompilerHasNoComplaint() {
    for (String program : List.of("logistic.stan", "gp_regression.stan")) {
      assertThat(Stanc.check(Resources.text("stan/experiments/" + program))).isEmpty();
    }
  }
}
