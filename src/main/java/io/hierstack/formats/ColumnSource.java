package io.hierstack.formats;

import java.io.IOException;
import java.util.List;

/** A table that its file stores column by column, so that each can be read alone. */
public interface ColumnSource {
  /** An empty name stands for row names. */
  List<String> names();

  int rowCount();

  /** Gives the sink exactly one cell for each row. */
  void read(int column, CellSink sink) throws IOException;

  /** Gives the sink a column that is an error only if it is used. */
  default void refuse(CellSink sink, String problemAndRemedy) {
    for (int row = 0; row < rowCount(); row++) {
      sink.unreadable(problemAndRemedy);
    }
  }
}
