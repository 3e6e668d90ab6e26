package io.hierstack.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.InputException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class MeasuresTest {
  @Test
  void averagesTheWorstRows() {
    assertThat(Measures.worstMean(new double[] {-1, -5, 0, -3}, 2)).isEqualTo(-4);
    assertThat(Measures.worstMean(new double[] {-1, -5}, 10)).isEqualTo(-3);
    assertThat(Measures.worstMean(new double[] {-1, Double.NEGATIVE_INFINITY}, 2)).isInfinite();
  }

  @Test
  void weighsEachBinByItsRows() {
    // Four rows predict 0.72 and three happen; one predicts 0.12 and one predicts 1, both wrongly.
    double[] lpd =
        Arrays.stream(new double[] {0.72, 0.72, 0.72, 0.28, 0.12, 0}).map(Math::log).toArray();
    double[] outcomes = {1, 1, 1, 0, 1, 0};
    assertThat(Measures.calibrationError(lpd, outcomes))
        .isCloseTo((4 * 0.03 + 0.88 + 1) / 6, within(1e-12));
  }

  @Test
  void refusesWhatIsNoBinaryPrediction() {
    assertThatThrownBy(() -> Measures.calibrationError(new double[] {-1}, new double[] {2}))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(() -> Measures.calibrationError(new double[] {0.4}, new double[] {1}))
        .isInstanceOf(InputException.class);
  }
}
