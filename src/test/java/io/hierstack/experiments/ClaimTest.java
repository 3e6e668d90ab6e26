package io.hierstack.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ClaimTest {
  @Test
  void aLeadMustClearTwoStandardErrors() {
    assertThat(positive(Estimate.known(2.1, 1))).isEqualTo("holds");
    assertThat(positive(Estimate.known(1.9, 1))).isEqualTo("within noise");
    assertThat(positive(Estimate.known(-1.9, 1))).isEqualTo("within noise");
    assertThat(positive(Estimate.known(-2.1, 1))).isEqualTo("fails");
  }

  @Test
  void fewReplicatesNeedMoreAndTooFewGiveNoVerdict() {
    assertThat(positive(new Estimate(2.1, 1, 10))).isEqualTo("within noise");
    assertThat(positive(new Estimate(50, 1, 3))).isEqualTo("no verdict");
  }

  @Test
  void noiseAloneNeverMakesAMatch() {
    assertThat(Estimate.known(5.2, 0.1).near("", "", 5, 0.5).verdict()).isEqualTo("holds");
    assertThat(Estimate.known(5, 1).near("", "", 5, 0.5).verdict()).isEqualTo("within noise");
    assertThat(Estimate.known(4, 0.1).near("", "", 5, 0.5).verdict()).isEqualTo("fails");
    assertThat(Estimate.known(4, 0.1).below("", "", 5).verdict()).isEqualTo("holds");
    assertThat(Estimate.known(4, 1).below("", "", 5).verdict()).isEqualTo("within noise");
  }

  @Test
  void aClaimAboutManyLeadsIsAsGoodAsTheWeakestInStandardErrors() {
    Comparisons leads = new Comparisons().add("small", Estimate.known(0.3, 0.1));
    assertThat(leads.allPositive("", "lead").verdict()).isEqualTo("holds");

    Claim claim = leads.add("noisy", Estimate.known(9, 9)).allPositive("", "lead");
    assertThat(claim.verdict()).isEqualTo("within noise");
    assertThat(claim.measure()).endsWith("noisy");

    leads.add("tie", Estimate.known(0, 0)).add("behind", Estimate.known(-0.3, 0.1));
    assertThat(leads.allPositive("", "lead").verdict()).isEqualTo("fails");
  }

  @Test
  void showsTheDigitsThatTheErrorSupports() {
    assertThat(Estimate.known(0.123456, 0.00234)).hasToString("0.1235 (SE 0.0023)");
  }

  @Test
  void splitsOfOneDataSetCountForLessThanReplicates() {
    double[] values = {1, 2, 3};
    assertThat(Estimate.of(values).se()).isCloseTo(Math.sqrt(1.0 / 3), within(1e-12));
    assertThat(Estimate.ofSplits(values, 20, 100).se())
        .isCloseTo(Math.sqrt(1.0 / 3 + 20.0 / 80), within(1e-12));
  }

  private static String positive(Estimate lead) {
    return lead.positive("", "").verdict();
  }
}
