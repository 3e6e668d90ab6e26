package io.hierstack.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ClaimTest {
  @Test
  void aLeadMustClearTwoStandardErrors() {
    assertThat(Claim.positive("", "", 2.1, 1).verdict()).isEqualTo(Verdict.HOLDS);
    assertThat(Claim.positive("", "", 1.9, 1).verdict()).isEqualTo(Verdict.WITHIN_NOISE);
    assertThat(Claim.positive("", "", -1.9, 1).verdict()).isEqualTo(Verdict.WITHIN_NOISE);
    assertThat(Claim.positive("", "", -2.1, 1).verdict()).isEqualTo(Verdict.FAILS);
  }

  @Test
  void noiseAloneNeverMakesAMatch() {
    assertThat(Claim.near("", "", 5.2, 0.1, 5, 0.5).verdict()).isEqualTo(Verdict.HOLDS);
    assertThat(Claim.near("", "", 5, 1, 5, 0.5).verdict()).isEqualTo(Verdict.WITHIN_NOISE);
    assertThat(Claim.near("", "", 4, 0.1, 5, 0.5).verdict()).isEqualTo(Verdict.FAILS);
  }

  @Test
  void showsTheDigitsThatTheErrorSupports() {
    Claim claim = Claim.positive("", "", 0.123456, 0.00234);
    assertThat(claim.figureText()).isEqualTo("0.1235");
    assertThat(claim.seText()).isEqualTo("0.0023");
  }

  @Test
  void splitsOfOneDataSetCountForLessThanReplicates() {
    double[] values = {1, 2, 3};
    assertThat(Estimate.of(values).se()).isCloseTo(Math.sqrt(1.0 / 3), within(1e-12));
    assertThat(Estimate.ofSplits(values, 20, 100).se())
        .isCloseTo(Math.sqrt(1.0 / 3 + 20.0 / 80), within(1e-12));
  }
}
