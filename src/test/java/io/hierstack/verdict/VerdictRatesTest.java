package io.hierstack.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.verdict.VerdictRates.Kind;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A small version of scripts/verdict-rates. */
@Tag("slow")
class VerdictRatesTest {
  private static final int TABLES = 8;

  @Test
  void saysYesToAtMostOneNullTableInTwenty() {
    assertThat(yes(Kind.MANY_MODELS, Kind.FEW_ROWS, Kind.NEAR_TWINS, Kind.ONE_DOMINANT, Kind.SITES))
        .isLessThanOrEqualTo(0.05);
  }

  @Test
  void saysYesToMostRealEffects() {
    assertThat(yes(Kind.REAL_EFFECT, Kind.REAL_EFFECT_SITES)).isGreaterThanOrEqualTo(0.8);
  }

  @Test
  void seldomSaysThatABlendBeatsAnAverageThatIsTheBestPossible() {
    assertThat(
            yes(
                "auto",
                Kind.AVERAGE_OF_FEW_POINTS,
                Kind.AVERAGE_OF_SPREADS,
                Kind.AVERAGE_OF_CHANCES))
        .isLessThanOrEqualTo(0.05);
  }

  private static double yes(Kind... kinds) {
    return yes(VerdictRates.FORMULA, kinds);
  }

  private static double yes(String formula, Kind... kinds) {
    return Arrays.stream(kinds)
        .map(kind -> kind.verdicts(TABLES, formula))
        .mapToDouble(counts -> counts.getOrDefault(Reason.CLEAR_GAIN, 0) / (double) TABLES)
        .average()
        .orElseThrow();
  }
}
