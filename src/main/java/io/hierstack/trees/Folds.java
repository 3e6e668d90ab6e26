package io.hierstack.trees;

import io.hierstack.internal.math.Seeds;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/** A fixed random division of rows into folds that keep each unit, a row or a group, whole. */
public final class Folds {
  private static final int MOST = 10;

  final int[] unitOfRow;
  final int units;
  private final int[] placeOfUnit;

  private Folds(int[] unitOfRow, int[] placeOfUnit) {
    this.unitOfRow = unitOfRow;
    this.units = placeOfUnit.length;
    this.placeOfUnit = placeOfUnit;
  }

  /** Units are numbered from zero. */
  public static Folds of(int[] unitOfRow) {
    int[] units = IntStream.rangeClosed(0, IntStream.of(unitOfRow).max().orElse(-1)).toArray();
    return new Folds(unitOfRow, ArraySampler.shuffle(Seeds.stream(0), units));
  }

  /** These rows, each in the fold that it had. */
  Folds select(int[] rows) {
    return new Folds(IntStream.of(rows).map(row -> unitOfRow[row]).toArray(), placeOfUnit);
  }

  int count() {
    return Math.min(MOST, units);
  }

  int[] inside(int fold) {
    return IntStream.range(0, unitOfRow.length).filter(row -> foldOf(row) == fold).toArray();
  }

  int[] outside(int fold) {
    return IntStream.range(0, unitOfRow.length).filter(row -> foldOf(row) != fold).toArray();
  }

  private int foldOf(int row) {
    return placeOfUnit[unitOfRow[row]] % count();
  }
}
