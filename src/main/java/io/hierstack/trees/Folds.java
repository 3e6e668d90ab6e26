package io.hierstack.trees;

import io.hierstack.internal.Seeds;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/** A fixed random division of rows into folds that keep each unit, a row or a group, whole. */
public final class Folds {
  private static final int MOST = 5;
  private static final long STREAM = 0;

  final int[] unitOfRow;
  final int units;
  private final int[] placeOfUnit;

  private Folds(int[] unitOfRow) {
    this.unitOfRow = unitOfRow;
    units = IntStream.of(unitOfRow).max().orElse(-1) + 1;
    placeOfUnit = ArraySampler.shuffle(Seeds.stream(STREAM), IntStream.range(0, units).toArray());
  }

  /** Units are numbered from zero. */
  public static Folds of(int[] unitOfRow) {
    return new Folds(unitOfRow);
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
