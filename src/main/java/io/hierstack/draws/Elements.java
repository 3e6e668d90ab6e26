package io.hierstack.draws;

import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a file's wanted columns are.
 *
 * @param anonymous whether nothing in the file says which way round it is
 */
record Elements(
    List<String> names, Observations observations, boolean anonymous, List<Warning> warnings) {
  Elements with(List<Warning> more) {
    return new Elements(
        names, observations, anonymous, Stream.concat(warnings.stream(), more.stream()).toList());
  }

  Elements with(Warning.Kind kind, String message) {
    return with(List.of(kind.saying(message)));
  }

  Elements weightedBy(String column) {
    return with(List.of(weightsWarning(column)));
  }

  static Warning weightsWarning(String column) {
    return Warning.Kind.WEIGHTED_DRAWS.saying(
        Text.format(
            "The draws have importance weights (%s), which are not used, so the results are those"
                + " of the proposal and not of the posterior. Resample the draws first: in R,"
                + " posterior::resample_draws(x).",
            column));
  }
}
