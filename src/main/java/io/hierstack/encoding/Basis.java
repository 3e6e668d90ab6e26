package io.hierstack.encoding;

import io.hierstack.model.Term;
import io.hierstack.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What a term learned from the training table: how a row selects or scales its coefficients. */
public sealed interface Basis
    permits CellBasis, FeatureBasis, ExactGpBasis, HilbertBasis, SharedBasis {
  /** Applies the function for this basis's class. A new class adds a parameter for every caller. */
  default <R> R match(
      Function<CellBasis, R> cells,
      Function<FeatureBasis, R> features,
      Function<ExactGpBasis, R> exactGp,
      Function<HilbertBasis, R> hilbertGp,
      Function<SharedBasis, R> shared) {
    if (this instanceof CellBasis basis) {
      return cells.apply(basis);
    }
    if (this instanceof FeatureBasis basis) {
      return features.apply(basis);
    }
    if (this instanceof ExactGpBasis basis) {
      return exactGp.apply(basis);
    }
    return this instanceof HilbertBasis basis
        ? hilbertGp.apply(basis)
        : shared.apply((SharedBasis) this);
  }

  /** The number of coefficients in each logit. */
  int size();

  /** All that the term needs to know of each row, as [input][row]. */
  double[][] inputs(Fields rows);

  /** As {@link #inputs}, for the very rows that the term learned from. */
  default double[][] trainingInputs(Table table) {
    return inputs(Fields.of(table));
  }

  /** The design for inputs that {@link #inputs} gave. */
  Design design(double[][] inputs);

  /** The form in which a fit saves it. */
  Map<String, Object> toJson();

  /** Doubts about the training data. */
  default List<String> warnings() {
    return List.of();
  }

  /** A choice that was made for the user, and is worth knowing while the sampler runs. */
  default Optional<String> note(Term term) {
    return Optional.empty();
  }
}
