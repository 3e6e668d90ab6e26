package io.hierstack.engine.stan;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.Design;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.Optional;

/** A term's fragment: its design, its parameters, and {@code coef_#}, which they give. */
final class TermCode {
  private TermCode() {}

  static Fragment of(Component term, Design design) {
    return term.basis()
        .match(
            cells -> cells(term, design),
            features ->
                scaled(
                    start(term, design, "standardised features", "standardised features"),
                    term,
                    "z_#"),
            exactGp ->
                GpCode.exact(
                    start(term, design, "an exact Gaussian process", "points"), term, exactGp),
            hilbertGp ->
                GpCode.hilbert(
                    start(term, design, "an approximate Gaussian process", "basis functions"),
                    term,
                    hilbertGp),
            shared -> shared(term, design, shared.isNonNegative()));
  }

  private static Fragment shared(Component term, Design design, boolean nonNegative) {
    String kind = nonNegative ? "out-of-fold logits of boosted trees" : "each model's own inputs";
    Fragment code = start(term, design, kind, "slopes");
    code.data("real<lower=0>", "tau_#", term.scale(), "their prior scale");
    String type = nonNegative ? "vector<lower=0>[M_#]" : "vector[M_#]";
    code.parameter(type, "coef_#", "normal(0, tau_#)", "slopes that all logits share");
    return code;
  }

  private static Fragment cells(Component term, Design design) {
    Optional<double[][]> factor = term.correlationFactor();
    Fragment code = start(term, design, factor.isPresent() ? "correlated cells" : "cells", "cells");
    factor.ifPresent(
        value -> code.data("matrix[M_#, M_#]", "L_Omega_#", value, "Cholesky factor of Omega"));
    return scaled(code, term, factor.isPresent() ? "L_Omega_# * z_#" : "z_#");
  }

  private static Fragment scaled(Fragment code, Component term, String unscaled) {
    return coefficients(code, PriorCode.scale(code, term, unscaled));
  }

  /** Declares {@code z_#}, and the coefficients as an expression in it. */
  static Fragment coefficients(Fragment code, String expression) {
    code.parameter("matrix[M_#, L]", "z_#", "std_normal()", "non-centred coefficients");
    code.add(Section.TRANSFORMED_PARAMETERS, "matrix[M_#, L] coef_# = " + expression + ";");
    return code;
  }

  private static Fragment start(Component term, Design design, String kind, String size) {
    Fragment code = new Fragment(term.number(), "Term #: " + kind);
    code.data("int<lower=1>", "M_#", term.basis().size(), size);
    return design.match(
        indexed ->
            code.data(
                "array[U] int<lower=1, upper=M_#>",
                "index_#",
                CoreCode.fromOne(indexed.index()),
                "which one each input has"),
        dense ->
            code.data(
                "matrix[U, M_#]",
                "X_#",
                Stats.transpose(dense.columns()),
                "their values at each input"),
        shared ->
            code.data(
                "matrix[U * L, M_#]",
                "X_#",
                Stats.transpose(stacked(shared.columns())),
                "what they multiply: every input of one logit, then of the next"));
  }

  private static double[][] stacked(double[][][] columns) {
    return Arrays.stream(columns)
        .map(byLogit -> Arrays.stream(byLogit).flatMapToDouble(Arrays::stream).toArray())
        .toArray(double[][]::new);
  }
}
