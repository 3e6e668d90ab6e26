package io.hierstack.cmdstan;

import io.hierstack.common.HierstackException;
import io.hierstack.common.InputException;
import io.hierstack.draws.Draws;
import io.hierstack.draws.StanCsv;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The log density and gradient at one point, by means that CmdStan 2.27 already has. */
record PointEvaluation(Runner runner, Scratch scratch) {
  private static final String COMMON =
      "data file=data.json init=init.json random seed=1 output file=point.csv sig_figs=17 ";

  /** The diagnose method prints six digits, but a draw that cannot move has lp__ in full. */
  private static final String STAND_STILL =
      "method=sample num_samples=1 num_warmup=0 adapt engaged=0"
          + " algorithm=hmc engine=nuts max_depth=1 stepsize=1e-300";

  /** The wide tolerance keeps a poor finite difference from failing the run. */
  private static final String GRADIENT = "method=diagnose test=gradient error=1e300";

  /** Index, value, gradient, finite difference, error. */
  private static final Pattern GRADIENT_ROW =
      Pattern.compile("\\s+\\d+\\s+\\S+\\s+(-?\\d[\\d.e+-]*)\\s+\\S+\\s+\\S+\\s*");

  LogDensityAtPoint at(Map<String, ?> data, Map<String, ?> point, List<String> parameters) {
    scratch.write("data.json", StanData.json(data));
    scratch.write("init.json", StanData.json(point));
    run(STAND_STILL, line -> {});
    Draws draw = StanCsv.read(List.of(scratch.folder().resolve("point.csv")));
    // Stan would draw the missing ones at random. A parameter of size zero has no column.
    List<String> missing =
        parameters.stream()
            .filter(name -> !point.containsKey(name))
            .filter(name -> draw.names().stream().anyMatch(c -> c.matches(name + "([.:].*)?")))
            .toList();
    if (!missing.isEmpty()) {
      throw new InputException("The point has no value for " + Text.list(missing) + ".");
    }
    return new LogDensityAtPoint(draw.column("lp__")[0], gradient());
  }

  private double[] gradient() {
    List<Double> gradient = new ArrayList<>();
    run(
        GRADIENT,
        line -> {
          Matcher row = GRADIENT_ROW.matcher(line);
          if (line.contains("finite diff")) {
            gradient.clear(); // Whatever came before the table was printed by the program.
          } else if (row.matches()) {
            gradient.add(Double.parseDouble(row.group(1)));
          }
        });
    if (gradient.isEmpty()) {
      throw new HierstackException("CmdStan printed no gradient.");
    }
    return gradient.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private void run(String method, Consumer<String> onLine) {
    runner.run("CmdStan", scratch.folder(), List.of((COMMON + method).split(" ")), onLine);
  }
}
