package io.hierstack.encoding;

import io.hierstack.model.Gp;
import io.hierstack.model.Prior;
import io.hierstack.model.ScaledTerm;
import io.hierstack.model.Term;
import java.util.Optional;

/**
 * One term of a weight model, and the names of its draws.
 *
 * @param number the term's place in the formula, from 1
 * @param scale the scale of its prior: tau_sigma, or that of a process's amplitude
 * @param sigmaOwner the number of the term whose sigma it uses: the first of its group
 */
public record Component(int number, Term term, Basis basis, double scale, int sigmaOwner) {

  /** A name of this term's own, such as {@code coef_2}. */
  public String name(String stem) {
    return stem + "_" + number;
  }

  public String sigma() {
    return "sigma_" + sigmaOwner;
  }

  public boolean ownsSigma() {
    return sigmaOwner == number;
  }

  /** Whether one vector of coefficients serves all logits. */
  public boolean isShared() {
    return basis instanceof SharedBasis;
  }

  /** Empty for a Gaussian process, whose kernel is its prior, and for shared coefficients. */
  public Optional<Prior> prior() {
    return Components.scaled(term).map(ScaledTerm::prior);
  }

  /** The term, which must be a Gaussian process. */
  public Gp gp() {
    return (Gp) term;
  }

  /** The basis, if it is that of a {@code cells} term. */
  public Optional<CellBasis> cells() {
    return basis instanceof CellBasis cells ? Optional.of(cells) : Optional.empty();
  }

  /** The Cholesky factor that correlates the coefficients, if any does. */
  public Optional<double[][]> correlationFactor() {
    return cells().flatMap(CellBasis::correlationFactor);
  }
}
