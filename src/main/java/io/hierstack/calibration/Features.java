package io.hierstack.calibration;

import io.hierstack.encoding.Fields;
import io.hierstack.encoding.Ranks;
import io.hierstack.encoding.TreeEncoder;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.model.Terms;
import io.hierstack.model.Trees;
import io.hierstack.table.Table;
import io.hierstack.trees.Predictors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** What a calibration's trees read: the table's inputs, and the ranks of the drafts' facts. */
record Features(List<String> columns, Optional<TreeEncoder> inputs, List<Ranks> ranks) {
  static final Predictors NONE = Predictors.of(1, List.of(), List.of(), List.of());

  /** The size of the noise. It is small for logs, logits and multiples of a forecast's width. */
  private static final double BLUR = 0.05;

  /** Learns how to encode the inputs, and every fact but the first {@code skipped}. */
  static Features learn(List<String> columns, Table table, List<Draft> drafts, int skipped) {
    return new Features(
        columns,
        term(columns).map(term -> TreeEncoder.learn(term, table, List.of())),
        Parallel.map(
            drafts.get(0).facts().length - skipped, j -> Ranks.learn(fact(drafts, skipped + j))));
  }

  /**
   * The drafts with a little noise on their facts, for training. Held-out predictions lean slightly
   * away from their own outcomes, and trees would learn that from the facts' last digits.
   */
  static List<Draft> blurred(Form form, List<Draft> drafts) {
    NormalizedGaussianSampler noise = ZigguratSampler.NormalizedGaussian.of(Seeds.stream(0));
    List<Draft> blurred = new ArrayList<>();
    for (Draft draft : drafts) {
      double[] facts = draft.facts().clone();
      Arrays.setAll(
          facts, j -> facts[j] + BLUR * noise.sample() * (j == 0 ? form.width(draft) : 1));
      blurred.add(new Draft(draft.state(), facts));
    }
    return blurred;
  }

  static Features fromJson(JsonValue json) {
    List<String> columns = json.strings("inputs");
    List<Ranks> ranks = new ArrayList<>();
    json.required("ranks").forEach(saved -> ranks.add(Ranks.fromJson(saved)));
    return new Features(
        columns,
        term(columns).map(term -> TreeEncoder.fromJson(term, json.required("encoding"))),
        ranks);
  }

  Predictors of(Fields rows, List<Draft> drafts, int outputs) {
    int skipped = drafts.isEmpty() ? 0 : drafts.get(0).facts().length - ranks.size();
    List<double[]> ranked =
        IntStream.range(0, ranks.size())
            .mapToObj(j -> ranks.get(j).of(fact(drafts, skipped + j)))
            .toList();
    return inputs.map(encoder -> encoder.encode(rows)).orElse(NONE).with(ranked, outputs);
  }

  Map<String, Object> toJson() {
    Map<String, Object> json =
        JsonValue.object("inputs", columns, "ranks", ranks.stream().map(Ranks::toJson).toList());
    inputs.ifPresent(encoder -> json.put("encoding", encoder.toJson()));
    return json;
  }

  private static Optional<Trees> term(List<String> columns) {
    return columns.isEmpty() ? Optional.empty() : Optional.of(Terms.trees(columns, List.of()));
  }

  private static double[] fact(List<Draft> drafts, int index) {
    double[] values = new double[drafts.size()];
    Arrays.setAll(values, row -> drafts.get(row).facts()[index]);
    return values;
  }
}
