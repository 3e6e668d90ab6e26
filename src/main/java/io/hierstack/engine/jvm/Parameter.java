package io.hierstack.engine.jvm;

import java.util.ArrayList;
import java.util.List;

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
    List<String> names = new ArrayList<>();
    for (int i = 1; i <= size; i++) {
      names.add(name + "." + i);
    }
    return names;
  }

  static List<String> matrixNames(String name, int rows, int columns) {
    List<String> names = new ArrayList<>();
    for (int column = 1; column <= columns; column++) {
      for (String element : vectorNames(name, rows)) {
        names.add(element + "." + column);
      }
    }
    return names;
  }
}
