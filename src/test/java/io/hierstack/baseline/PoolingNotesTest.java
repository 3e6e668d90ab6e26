package io.hierstack.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class PoolingNotesTest {
  @Test
  void saysWhyAGoodModelGetsNothing() throws IOException {
    assertThat(explain(Examples.WELLS_MODELS, Examples.wells()))
        .singleElement()
        .asString()
        .startsWith("'log' gets no constant weight although it scores better than 'years'");
  }

  @Test
  void namesTwinsAndTheirTotal() {
    double[][] lpd = Arrays.copyOf(Examples.threeToOne(), 3);
    lpd[2] = Arrays.stream(lpd[0]).map(value -> value - 1e-4).toArray();
    assertThat(explain(List.of("a", "b", "c"), lpd))
        .singleElement()
        .asString()
        .contains("'a' and 'c' are twins", "0.917");
  }

  @Test
  void isSilentAboutAPlainlyBadModel() {
    double[][] lpd = Arrays.copyOf(Examples.threeToOne(), 3);
    lpd[2] = Arrays.stream(lpd[0]).map(value -> value - 5).toArray();
    assertThat(explain(List.of("a", "b", "c"), lpd)).isEmpty();
  }

  private static List<String> explain(List<String> models, double[][] lpd) {
    double[] ones = Examples.ones(lpd[0].length);
    return PoolingNotes.explain(models, lpd, ones, CompletePooling.solve(lpd, ones, 1).weights());
  }
}
