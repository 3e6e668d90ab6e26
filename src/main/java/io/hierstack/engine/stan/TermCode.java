package io.hierstack.engine.stan;

import io.hierstack.encoding.CellBasis;
import io.hierstack.encoding.Component;
import io.hierstack.encoding.Design;
import io.hierstack.encoding.ExactGpBasis;
import io.hierstack.encoding.HilbertBasis;
import io.hierstack.internal.Stats;
import java.util.Optional;

/** A term's fragment: its design, its parameters, and {@code coef_#}, which they give. */
final class TermCode {
  private TermCode() {}

  static Fragment of(Component term, Design design) {
    if (term.basis() instanceof ExactGpBasis basis) {
      Fragment code = start(term, design, "an exact Gaussian process", "points");
      GpCode.exact(code, term, basis);
      return code;
    }
    if (term.basis() instanceof HilbertBasis basis) {
      Fragment code = start(term, design, "an approximate Gaussian process", "basis functions");
      GpCode.hilbert(code, term, basis);
      return code;
    }
    Optional<double[][]> factor = term.correlationFactor();
    String size = term.basis() instanceof CellBasis ? "cells" : "standardised features";
    Fragment code = start(term, design, factor.isPresent() ? "correlated cells" : size, size);
    factor.ifPresent(
        value -> code.data("matrix[M_#, M_#]", "L_Omega_#", value, "Cholesky factor of Omega"));
    String unscaled = factor.isPresent() ? "L_Omega_# * z_#" : "z_#";
    coefficients(code, PriorCode.scale(code, term, unscaled));
    return code;
  }

  /** Declares {@code z_#}, and the coefficients as an expression in it. */
  static void coefficients(Fragment code, String expression) {
    code.parameter("matrix[M_#, L]", "z_#", "std_normal()", "non-centred coefficients");
    code.add(Section.TRANSFORMED_PARAMETERS, "matrix[M_#, L] coef_# = " + expression + ";");
  }

  private static Fragment start(Component term, Design design, String kind, String size) {
    Fragment code = new Fragment(term.number(), "Term #: " + kind);
    code.data("int<lower=1>", "M_#", term.basis().size(), size);
    if (design instanceof Design.Indexed indexed) {
      int[] index = CoreCode.fromOne(indexed.index());
      code.data("array[U] int<lower=1, upper=M_#>", "index_#", index, "which one each input has");
    } else {
      double[][] rows = Stats.transpose(((Design.Dense) design).columns());
      code.data("matrix[U, M_#]", "X_#", rows, "their values at each input");
    }
    return code;
  }
}
