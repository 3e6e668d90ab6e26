package io.hierstack.engine.jvm;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A named block of parameters with one prior. It holds their current values and, during an
 * evaluation, gathers the derivatives with respect to them. Both are [column][row], as Stan stores
 * a matrix; a vector is one column.
 */
final class Parameter {
  final Hyperprior prior;
  final double[][] values;
  final double[][] gradient;
  private final String name;
  private final boolean isMatrix;

  private Parameter(String name, int rows, int columns, boolean isMatrix, Hyperprior prior) {
    this.name = name;
    this.isMatrix = isMatrix;
    this.prior = prior;
    this.values = new double[columns][rows];
    this.gradient = new double[columns][rows];
  }

  static Parameter vector(String name, int size, Hyperprior prior) {
    return new Parameter(name, size, 1, false, prior);
  }

  static Parameter matrix(String name, int rows, int columns, Hyperprior prior) {
    return new Parameter(name, rows, columns, true, prior);
  }

  /** An element of a vector. */
  double at(int index) {
    return values[0][index];
  }

  /** Adds to the derivative with respect to an element of a vector. */
  void addGradient(int index, double derivative) {
    gradient[0][index] += derivative;
  }

  /** The same, given the derivative with respect to the element's logarithm. */
  void addLogGradient(int index, double derivative) {
    gradient[0][index] += derivative / values[0][index];
  }

  /** The elements' names in Stan CSV. */
  List<String> names() {
    return isMatrix
        ? matrixNames(name, values[0].length, values.length)
        : vectorNames(name, values[0].length);
  }

  static List<String> vectorNames(String name, int size) {
    return IntStream.rangeClosed(1, size).mapToObj(i -> name + "." + i).toList();
  }

  static List<String> matrixNames(String name, int rows, int columns) {
    return IntStream.range(0, rows * columns)
        .mapToObj(i -> name + "." + (i % rows + 1) + "." + (i / rows + 1))
        .toList();
  }
}
