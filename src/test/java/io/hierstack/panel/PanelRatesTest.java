package io.hierstack.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A small version of scripts/verdict-rates panels. */
@Tag("slow")
class PanelRatesTest {
  @Test
  void saysNoYesWhereTheModelsAreAlike() {
    assertThat(PanelRates.yes(5, 40, 2, 0)).containsOnly(0);
  }

  @Test
  void claimsTheGainThatTheNextOriginShows() {
    double excess =
        IntStream.rangeClosed(1, 4)
            .mapToObj(seed -> PanelRates.claimedAndTrue(seed, 40, 2, 1))
            .mapToDouble(gains -> gains[0] - gains[1])
            .average()
            .orElseThrow();

    // On 160 rows, either percentage has a standard error near six, so this mean has one near four.
    assertThat(excess).isCloseTo(0, within(8.0));
  }
}
