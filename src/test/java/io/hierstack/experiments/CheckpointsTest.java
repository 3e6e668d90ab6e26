package io.hierstack.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.common.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointsTest {
  @TempDir Path out;

  @Test
  void keepsEveryBitOfAStep() {
    double[] values = {
      0.1 + 0.2, -1e-300, 3, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NaN
    };
    open(false, 1, false, "data").step("one", () -> new Step().put("x", values));
    assertThat(open(false, 1, false, "data").step("one", () -> holding(0)).array("x"))
        .containsExactly(values);
  }

  @Test
  void resumesWithTheStepsThatAreMissing() {
    Checkpoints checkpoints = open(false, 1, false, "data");
    checkpoints.steps("stage", 2, CheckpointsTest::holding);
    assertThatThrownBy(
            () ->
                checkpoints.steps(
                    "stage",
                    4,
                    i -> {
                      throw new CancellationException();
                    }))
        .isInstanceOf(CancellationException.class);

    Set<Integer> ran = ConcurrentHashMap.newKeySet();
    Steps steps =
        open(false, 1, false, "data")
            .steps(
                "stage",
                4,
                i -> {
                  ran.add(i);
                  return holding(i);
                });
    assertThat(ran).containsExactlyInAnyOrder(2, 3);
    assertThat(steps.each(step -> step.number("x"))).containsExactly(0, 1, 2, 3);
  }

  @Test
  void neverMixesSettingsOrData() {
    open(false, 1, false, "data").step("one", () -> holding(1));
    for (Checkpoints other :
        List.of(
            open(true, 1, false, "data"),
            open(false, 2, false, "data"),
            open(false, 1, true, "data"),
            open(false, 1, false, "other data"))) {
      assertThat(other.step("one", () -> holding(2)).array("x")).containsExactly(2);
    }
    assertThat(open(false, 1, false, "data").step("one", () -> holding(3)).array("x"))
        .containsExactly(1);
  }

  @Test
  void runsADamagedStepAgain() throws IOException {
    Checkpoints checkpoints = open(false, 1, false, "data");
    checkpoints.step("one", () -> holding(1));
    for (String damage : List.of("", "{\"x\":[1.")) {
      try (Stream<Path> files = Files.walk(out)) {
        Files.writeString(files.filter(Files::isRegularFile).findFirst().orElseThrow(), damage);
      }
      assertThat(checkpoints.step("one", () -> holding(2)).array("x")).containsExactly(2);
    }
  }

  private Checkpoints open(boolean quick, long seed, boolean useCmdStan, String data) {
    return Checkpoints.open(
        new StudySettings("toy", quick, Optional.empty(), out, seed, useCmdStan, Progress.NONE),
        data);
  }

  private static Step holding(int value) {
    return new Step().put("x", value);
  }
}
