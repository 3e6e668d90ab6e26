package io.hierstack.cli;

import io.hierstack.cmdstan.CmdStan;
import io.hierstack.cmdstan.StanExecutable;
import io.hierstack.draws.Convergence;
import io.hierstack.draws.Diagnostics;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.draws.StanCsv;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.strings.TextTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What {@code sample} says about the chains that it ran. */
final class SampleSummary {
  private static final int MOST_SHOWN = 20;

  private final SamplerSettings settings;
  private final Path out;
  private final List<Path> files;
  private final List<String> warnings;
  private final @Nullable Diagnostics diagnostics;
  private final String estimates;

  /** The chains are still in their temporary folder, on the way to {@code out}. */
  SampleSummary(StanExecutable executable, SamplerSettings settings, List<Path> chains, Path out) {
    this.settings = settings;
    this.out = out;
    this.files = chains.stream().map(chain -> out.resolve(chain.getFileName())).toList();
    this.warnings = new ArrayList<>(executable.warnings());
    List<String> parameters = executable.parameters();
    if (parameters.isEmpty()) {
      diagnostics = null;
      estimates = "The program has no parameters, so it only generated quantities.";
      return;
    }
    Predicate<String> isParameter = name -> parameters.contains(variableOf(name));
    Draws draws = StanCsv.read(chains, isParameter.or(name -> name.endsWith("__")));
    List<String> columns = draws.names().stream().filter(isParameter).toList();
    diagnostics = Diagnostics.of(draws, columns, settings);
    estimates = estimates(draws, columns) + "\n\nSampler (cmdstan): " + diagnostics.inBrief();
    warnings.addAll(diagnostics.warnings());
  }

  List<String> warnings() {
    return warnings;
  }

  Map<String, Object> toMap(Path program, CmdStan cmdStan) {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("program", program);
    map.put("cmdstan_version", cmdStan.version());
    map.put("files", files);
    map.put("chains", settings.chains());
    map.put("warmup", diagnostics == null ? 0 : settings.warmup());
    map.put("draws", settings.draws());
    map.put("seed", settings.seed());
    if (diagnostics != null) {
      map.put("diagnostics", diagnostics.toMap());
    }
    map.put("warnings", warnings);
    return map;
  }

  @Override
  public String toString() {
    return Text.format(
        "%s\nWrote %s of %s to %s.",
        estimates,
        Text.count(settings.chains(), "chain"),
        Text.count(settings.draws(), "draw"),
        out.resolve("chain-N.csv"));
  }

  private static String variableOf(String column) {
    return column.split("[.:]", 2)[0];
  }

  private static String estimates(Draws draws, List<String> columns) {
    TextTable table = new TextTable("parameter", "mean", "sd", "5%", "95%", "R-hat", "bulk ESS");
    for (String name : columns.subList(0, Math.min(MOST_SHOWN, columns.size()))) {
      double[] values = draws.column(name);
      double sd = Stats.sd(values);
      int decimals = Math.max(2, Text.decimals(sd, 2));
      table
          .row(name)
          .add(decimals, Stats.mean(values), sd)
          .add(decimals, Stats.quantile(values, 0.05), Stats.quantile(values, 0.95))
          .add(3, Convergence.rhat(draws.byChain(name)))
          .add(0, Convergence.essBulk(draws.byChain(name)));
    }
    int hidden = columns.size() - MOST_SHOWN;
    return table + (hidden > 0 ? Text.format("\n  and %,d more", hidden) : "");
  }
}
