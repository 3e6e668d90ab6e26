package io.hierstack.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.monotonically_increasing_id;
import static org.apache.spark.sql.functions.rand;
import static org.apache.spark.sql.functions.udf;

import io.hierstack.StackingFit;
import io.hierstack.common.InputException;
import io.hierstack.internal.threads.Parallel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.spark.api.java.function.FlatMapGroupsFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Fits stacks on the executors. Only their weighers come back to the driver. */
record Trainer(HierarchicalStacking options, int maxRows, int minSegmentRows)
    implements Serializable {
  private static final String SEGMENT = "segment";
  private static final String DRAW = "draw";
  private static final String PLACE = "place";
  private static final String CELLS = "cells";

  /** Several tasks for each core even out segments that take longer. */
  private static final int TASKS_FOR_A_CORE = 4;

  /** Gives each row its segment, its place, and a random number that decides the sample. */
  static Dataset<Row> prepare(Dataset<?> data, String segmentCol, long seed) {
    Column segment =
        segmentCol.isEmpty()
            ? lit("")
            : udf((UDF1<String, String>) Cells::segment, DataTypes.StringType)
                .apply(Cells.named(segmentCol).cast("string"));
    return data.select(
        segment.as(SEGMENT),
        rand(seed).as(DRAW),
        monotonically_increasing_id().as(PLACE),
        Cells.of(data.schema(), name -> true).as(CELLS));
  }

  /** One stack for each segment, in order of name. */
  List<Stack> segments(Dataset<Row> rows) {
    // A stated number of partitions keeps Spark from merging small ones, which are slow to fit.
    int tasks = TASKS_FOR_A_CORE * rows.sparkSession().sparkContext().defaultParallelism();
    return rows
        .repartition(tasks, col(SEGMENT))
        .groupBy(col(SEGMENT))
        .as(Encoders.STRING(), Encoders.row(rows.schema()))
        .flatMapSortedGroups(
            new Column[] {col(DRAW)},
            (FlatMapGroupsFunction<String, Row, Row>)
                (segment, members) -> List.of(segment(segment, members).toRow()).iterator(),
            Encoders.row(Stack.SCHEMA))
        .collectAsList()
        .stream()
        .map(Stack::of)
        .sorted(Comparator.comparing(stack -> String.valueOf(stack.segment())))
        .toList();
  }

  /** The stack of all rows or, if a bad segment spoils that, of the segments that did fit. */
  Stack pooled(Dataset<Row> rows, List<Stack> segments) {
    Stack pooled = pooled(rows, segments.isEmpty() ? rows.count() : rowCount(segments));
    List<Stack> sound = segments.stream().filter(stack -> stack.problem() == null).toList();
    if (pooled.problem() != null && !sound.isEmpty()) {
      Object[] names = sound.stream().map(Stack::segment).toArray();
      pooled = pooled(rows.where(col(SEGMENT).isin(names)), rowCount(sound));
    }
    if (pooled.problem() != null) {
      throw new InputException(pooled.problem());
    }
    return pooled;
  }

  private Stack pooled(Dataset<Row> rows, long count) {
    if (count == 0) {
      throw new InputException("The data set has no rows to learn weights from.");
    }
    return Stack.of(
        rows.orderBy(DRAW)
            .limit(maxRows)
            .repartition(1)
            .mapPartitions(
                (MapPartitionsFunction<Row, Row>)
                    members -> List.of(fit(null, count, first(members)).toRow()).iterator(),
                Encoders.row(Stack.SCHEMA))
            .collectAsList()
            .get(0));
  }

  private Stack segment(String segment, Iterator<Row> members) {
    List<Row> sample = first(members);
    long rows = sample.size() + count(members);
    if (segment.isEmpty()) {
      return Stack.failed(segment, rows, "These rows have no segment.");
    }
    if (rows < minSegmentRows) {
      return Stack.failed(
          segment, rows, "It is too small: minSegmentRows is " + minSegmentRows + ".");
    }
    // The executor's other cores have segments of their own.
    return Parallel.onOneThread(() -> fit(segment, rows, sample));
  }

  /** The sample, back in the order of the data, so that a fit equals that of the same file. */
  private List<Row> first(Iterator<Row> members) {
    List<Row> sample = new ArrayList<>();
    while (members.hasNext() && sample.size() < maxRows) {
      sample.add(members.next());
    }
    sample.sort(Comparator.comparingLong(row -> row.<Long>getAs(PLACE)));
    return sample.stream().map(row -> row.<Row>getAs(CELLS)).toList();
  }

  private Stack fit(@Nullable String segment, long rows, List<Row> sample) {
    try {
      StackingFit fit = options.learn(Cells.table(sample));
      return Stack.fitted(segment, rows, sample.size(), fit.warnings(), fit.weigher());
    } catch (CancellationException taskWasKilled) {
      throw taskWasKilled;
    } catch (RuntimeException e) {
      String problem = e instanceof InputException ? e.getMessage() : null;
      return Stack.failed(segment, rows, problem == null ? e.toString() : problem);
    }
  }

  private static long count(Iterator<Row> rows) {
    long count = 0;
    for (; rows.hasNext(); rows.next()) {
      count++;
    }
    return count;
  }

  private static long rowCount(List<Stack> segments) {
    return segments.stream().mapToLong(Stack::rows).sum();
  }
}
