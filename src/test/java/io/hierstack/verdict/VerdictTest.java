package io.hierstack.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.testing.Simulated;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VerdictTest {
  private static final Gain CLEAR = Gain.of("a", 20, 4, 5000);

  @Test
  void aDifferenceIsClearBeyondTwoStandardErrors() {
    assertThat(Gain.of("a", 4.1, 2, 5000).answer()).isEqualTo(Answer.YES);
    assertThat(Gain.of("a", 3.9, 2, 5000).answer()).isEqualTo(Answer.UNCLEAR);
    assertThat(Gain.of("a", 0, 0, 5000).answer()).isEqualTo(Answer.UNCLEAR);
    assertThat(Gain.of("a", -4.1, 2, 5000).answer()).isEqualTo(Answer.NO);
  }

  /** Table G.2 of the Guide to the expression of uncertainty in measurement, at 95.45%. */
  @Test
  void fewUnitsNeedStudentsQuantile() {
    assertThat(Gain.of("a", 1, 1, 6).threshold()).isCloseTo(2.65, within(0.005));
    assertThat(Gain.of("a", 1, 1, 16).threshold()).isCloseTo(2.18, within(0.005));
    assertThat(Verdict.of("b", Gain.of("a", 2.5, 1, 6)).toString())
        .startsWith("Not clearly: b is within 2.6 standard errors");
  }

  @Test
  void copiesOfARowAddNoEvidenceWithinTheirCluster() {
    double[] gains = Simulated.column(30, i -> Math.sin(i) + 0.2);
    double[] copies = Simulated.column(300, i -> gains[i / 10]);
    Units clusters =
        Units.clusters("group", IntStream.range(0, 300).mapToObj(i -> i / 10).toList());
    Gain once = Gain.inScore("a", gains, new double[30], Units.rows(30));
    Gain copied = Gain.inScore("a", copies, new double[300], clusters);

    assertThat(copied.se()).isCloseTo(10 * once.se(), within(1e-9));
    assertThat(copied.answer()).isEqualTo(once.answer()).isEqualTo(Answer.UNCLEAR);
    assertThat(elpd(copies).answer()).isEqualTo(Answer.YES);
  }

  @Test
  void yesNeedsBothQuestions() {
    assertThat(Verdict.ofVaryingWeights("b", CLEAR, CLEAR).answer()).isEqualTo(Answer.YES);
    assertThat(Verdict.ofVaryingWeights("b", CLEAR, Gain.of("c", 1, 2, 5000)).reason())
        .isEqualTo(Reason.SHRINKAGE);
    assertThat(Verdict.ofVaryingWeights("b", CLEAR, Gain.of("c", 18, 10, 5000)).reason())
        .isEqualTo(Reason.WITHIN_NOISE);
    assertThat(Verdict.ofVaryingWeights("b", CLEAR, Gain.of("c", -9, 2, 5000)).answer())
        .isEqualTo(Answer.NO);
  }

  @Test
  void aTinyDifferenceInElpdIsNeverClear() {
    assertThat(elpd(Simulated.column(100, i -> 0.01)).reason()).isEqualTo(Reason.SMALL_DIFFERENCE);
  }

  @Test
  void withholdsFromTooFewUnitsCountingThemByWeight() {
    double[] ones = Simulated.column(100, i -> 1);
    Units lopsided = Units.rows(100).weighted(Simulated.column(100, i -> i < 2 ? 100 : 1));
    Units five = Units.clusters("period", IntStream.range(0, 100).mapToObj(i -> i % 5).toList());

    assertThat(elpd(Simulated.column(19, i -> 1)).reason()).isEqualTo(Reason.TOO_FEW);
    assertThat(Gain.inElpd("a", ones, new double[100], lopsided).reason())
        .isEqualTo(Reason.TOO_FEW);
    assertThat(Verdict.of("b", Gain.inElpd("a", ones, new double[100], five)).toString())
        .startsWith("No verdict: 5 periods cannot tell");
  }

  @Test
  void withholdsFromARowThatBothSidesRuleOutUnlessItHasNoWeight() {
    double[] ours = Simulated.column(30, i -> i == 6 ? Double.NEGATIVE_INFINITY : 1);
    double[] theirs = Simulated.column(30, i -> i == 6 ? Double.NEGATIVE_INFINITY : 0);
    Units without = Units.rows(30).weighted(Simulated.column(30, i -> i == 6 ? 0 : 1));

    assertThat(Verdict.of("b", Gain.inElpd("a", ours, theirs, Units.rows(30))).toString())
        .startsWith("No verdict: in row 7 ");
    assertThat(Gain.inElpd("a", ours, theirs, without).answer()).isEqualTo(Answer.YES);
  }

  @Test
  void withholdsOnlyWhenTheUnreliableRowsCarryTheGain() {
    double[] gains = Simulated.column(100, i -> i < 10 ? 2 : 0.1 * Math.sin(i));

    assertThat(elpd(gains, IntStream.range(0, 9).toArray()).reason())
        .isEqualTo(Reason.UNRELIABLE_PSIS);
    assertThat(elpd(gains, 0, 50).answer()).isEqualTo(Answer.YES);
  }

  @Test
  void withholdsWhenChainsDisagreeAndKeepsTheFigures() {
    Verdict verdict = Verdict.of("b", CLEAR);

    assertThat(verdict.givenRhat(1.05).answer()).isEqualTo(Answer.YES);
    assertThat(verdict.givenRhat(1.8).toMap())
        .containsEntry("answer", "withheld")
        .containsEntry("code", "chains-disagree")
        .containsEntry("comparisons", List.of(CLEAR.toMap()));
  }

  private static Gain elpd(double[] gains, int... unreliable) {
    return Gain.inElpd("a", gains, new double[gains.length], Units.rows(gains.length), unreliable);
  }
}
