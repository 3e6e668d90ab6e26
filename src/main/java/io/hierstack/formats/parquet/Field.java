package io.hierstack.formats.parquet;

import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * A column of the schema. The members of a struct are columns of their own, named {@code a.b}.
 *
 * @param element its SchemaElement
 * @param chunk its place among the chunks of a row group
 * @param fullLevel the definition level of a value that is not missing
 * @param isList whether a row holds any number of values; such a column is not read
 */
record Field(String name, Thrift element, int chunk, int fullLevel, boolean isList) {
  static final int OPTIONAL = 1;

  private static final int REPEATED = 2;

  /** The schema is a tree, written depth first. */
  static List<Field> of(List<Thrift> schema) throws FormatException {
    Walk walk = new Walk(schema.iterator());
    walk.children(walk.elements.next(), "", 0, 0);
    FormatException.require(!walk.elements.hasNext(), "its schema is no tree");
    return walk.fields;
  }

  Physical physical() {
    return Physical.of(element.integer(1));
  }

  /** Of one value, in bytes, where that is fixed. */
  int width() {
    return switch (physical()) {
      case INT32, FLOAT -> 4;
      case INT64, DOUBLE -> 8;
      case INT96 -> 12;
      case FIXED_LEN_BYTE_ARRAY -> element.integer(2);
      case BOOLEAN, BYTE_ARRAY -> 0;
    };
  }

  private static final class Walk {
    private final Iterator<Thrift> elements;
    private final List<Field> fields = new ArrayList<>();
    private int leaves;

    Walk(Iterator<Thrift> elements) {
      this.elements = elements;
    }

    void children(Thrift parent, String path, int level, int depth) throws FormatException {
      Limit.NESTING.check(depth);
      Limit.CELL_CHARACTERS.check(path.length());
      for (int i = 0; i < parent.integer(5); i++) {
        Thrift child = elements.next();
        String name = (depth == 0 ? "" : path + ".") + child.field(4).text();
        int childLevel = level + (child.number(3) == OPTIONAL ? 1 : 0);
        if (child.number(3) == REPEATED) {
          // A list is usually a group around one repeated member, whose own name means nothing.
          boolean isWrapped = depth > 0 && parent.integer(5) == 1;
          fields.add(new Field(isWrapped ? path : name, child, leaves, level, true));
          skip(child);
        } else if (child.number(5) > 0) {
          children(child, name, childLevel, depth + 1);
        } else {
          FormatException.require(child.has(1) && child.has(4), "a column has no type or name");
          fields.add(new Field(name, child, leaves++, childLevel, false));
        }
      }
    }

    private void skip(Thrift group) {
      leaves += group.number(5) > 0 ? 0 : 1;
      for (long pending = group.integer(5); pending > 0; pending--) {
        int children = elements.next().integer(5);
        leaves += children > 0 ? 0 : 1;
        pending += children;
      }
    }
  }
}
