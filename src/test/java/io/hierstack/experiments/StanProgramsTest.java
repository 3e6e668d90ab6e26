package io.hierstack.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.internal.io.Resources;
import io.hierstack.testing.NewestStanc;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("cmdstan")
class StanProgramsTest {
  @Test
  void theNewestCompilerHasNoComplaint() {
    for (String program : List.of("logistic.stan", "gp_regression.stan")) {
      assertThat(NewestStanc.check(Resources.text("stan/experiments/" + program))).isEmpty();
    }
  }
}
