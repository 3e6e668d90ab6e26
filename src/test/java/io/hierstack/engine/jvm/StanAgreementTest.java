package io.hierstack.engine.jvm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.cmdstan.CmdStan;
import io.hierstack.cmdstan.LogDensityAtPoint;
import io.hierstack.cmdstan.StanExecutable;
import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Problem;
import io.hierstack.engine.stan.StanProgram;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Coding;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The two engines state one posterior. A single program holds every term and prior. */
@Tag("cmdstan")
class StanAgreementTest {
  private static final String FORMULA = String.join(" + ", Simulated.EVERY_TERM);

  @ParameterizedTest
  @CsvSource({
    "REFERENCE, 2, false, learned, 0.4",
    "SYMMETRIC, 3, true, learned, 0.4",
    "REFERENCE, 4, true, -0.5, 0.4",
    // Logits in the hundreds, which take each engine's careful path.
    "REFERENCE, 3, false, 0, 500"
  })
  void logDensityAndGradientAgree(
      Coding coding, int models, boolean weighted, String mean, String scale) {
    String formula = FORMULA.replace("learned", mean).replace("scale=0.4", "scale=" + scale);
    Table table = Simulated.table(60, models, models);
    if (scale.equals("0.4")) {
      double[] first = table.column("lpd_m1").numbers();
      first[1] = Double.NEGATIVE_INFINITY;
      table = table.with("lpd_m1", first);
    }
    Problem problem = Simulated.problem(table, formula, coding, weighted);
    Random random = new Random(1);
    // Each engine drops its own constants, so only differences of log density can agree.
    assertThat(offsetAtRandomPoint(problem, random))
        .isCloseTo(offsetAtRandomPoint(problem, random), within(1e-6));
  }

  @Test
  void drawsHaveTheSameNamesAndCoefficients() {
    Problem problem =
        Simulated.problem(Simulated.table(40, 3, 1), FORMULA, Coding.REFERENCE, false);
    SamplerSettings brief = SamplerSettings.defaults().withChains(1).withWarmup(20).withDraws(2);
    StanProgram program = StanProgram.of(problem);
    Draws stan = compile(program).sample(program.data(), brief, Progress.NONE);
    assertThat(new JvmEngine().sample(problem, brief, Progress.NONE).names())
        .isEqualTo(stan.names());

    StackingPosterior posterior = asInStan(problem);
    double[] draw = posterior.names().stream().mapToDouble(name -> stan.column(name)[1]).toArray();
    assertThat(posterior.withCoefficients(Arrays.copyOf(draw, posterior.priors().length)))
        .containsExactly(draw, within(1e-7));
  }

  /** Checks the gradient, and returns Stan's log density less Java's. */
  private static double offsetAtRandomPoint(Problem problem, Random random) {
    StackingPosterior posterior = asInStan(problem);
    Hyperprior[] priors = posterior.priors();
    double[] theta = new double[priors.length];
    Arrays.setAll(
        theta, i -> isPositive(priors[i]) ? random.nextDouble(0.2, 1) : random.nextGaussian());
    double[] gradient = new double[theta.length];
    double logDensity = posterior.evaluate(theta, gradient);

    StanProgram program = StanProgram.of(problem);
    StanExecutable executable = compile(program);
    LogDensityAtPoint stan =
        executable.diagnose(program.data(), inits(executable, posterior, theta, problem));
    for (int i = 0; i < theta.length; i++) {
      // Stan moves a positive parameter on the log scale, and adds that Jacobian.
      double expected = isPositive(priors[i]) ? gradient[i] * theta[i] + 1 : gradient[i];
      logDensity += isPositive(priors[i]) ? Math.log(theta[i]) : 0;
      assertThat(stan.gradient()[i])
          .as(posterior.names().get(i))
          .isCloseTo(expected, within(1e-5 * (1 + Math.abs(expected))));
    }
    return stan.logDensity() - logDensity;
  }

  private static Map<String, Object> inits(
      StanExecutable executable, StackingPosterior posterior, double[] theta, Problem problem) {
    Draws point =
        Draws.of(
            posterior.names().subList(0, theta.length),
            new double[][][] {Stats.transpose(new double[][] {theta})});
    Map<String, Object> inits = new HashMap<>();
    for (String name : executable.parameters()) {
      double[] flat = point.columnsOf(name).stream().mapToDouble(c -> point.column(c)[0]).toArray();
      double[][] columns = new double[problem.model().logits()][];
      int rows = flat.length / columns.length;
      Arrays.setAll(columns, k -> Arrays.copyOfRange(flat, k * rows, (k + 1) * rows));
      inits.put(name, point.has(name + ".1.1") ? Stats.transpose(columns) : flat);
    }
    return inits;
  }

  private static StanExecutable compile(StanProgram program) {
    return CmdStan.require().compile(program.text(), Progress.NONE);
  }

  private static boolean isPositive(Hyperprior prior) {
    return prior.transform() != Transform.IDENTITY;
  }

  private static StackingPosterior asInStan(Problem problem) {
    double[][][] noInformation = Coefficients.zeros(problem.model()).byTerm();
    return new StackingPosterior(problem.model(), new Likelihood(problem), noInformation);
  }
}
