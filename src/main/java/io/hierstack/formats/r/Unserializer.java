package io.hierstack.formats.r;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.formats.FileCursor;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Parses versions 2 and 3 of R's serialization format. Code and environments are stepped over, and
 * never run. The constants have the names that the manual "R Internals" gives them.
 */
final class Unserializer {
  private static final int SYMSXP = 1;
  private static final int LISTSXP = 2;
  private static final int CLOSXP = 3;
  private static final int ENVSXP = 4;
  private static final int PROMSXP = 5;
  private static final int LANGSXP = 6;
  private static final int SPECIALSXP = 7;
  private static final int BUILTINSXP = 8;
  private static final int LGLSXP = 10;
  private static final int INTSXP = 13;
  private static final int REALSXP = 14;
  private static final int CPLXSXP = 15;
  private static final int STRSXP = 16;
  private static final int DOTSXP = 17;
  private static final int VECSXP = 19;
  private static final int EXPRSXP = 20;
  private static final int BCODESXP = 21;
  private static final int EXTPTRSXP = 22;
  private static final int WEAKREFSXP = 23;
  private static final int RAWSXP = 24;
  private static final int S4SXP = 25;
  private static final int ALTREP_SXP = 238;
  private static final int ATTRLISTSXP = 239;
  private static final int ATTRLANGSXP = 240;
  private static final int BASEENV_SXP = 241;
  private static final int EMPTYENV_SXP = 242;
  private static final int BCREPREF = 243;
  private static final int BCREPDEF = 244;
  private static final int PERSISTSXP = 247;
  private static final int PACKAGESXP = 248;
  private static final int NAMESPACESXP = 249;
  private static final int BASENAMESPACE_SXP = 250;
  private static final int MISSINGARG_SXP = 251;
  private static final int UNBOUNDVALUE_SXP = 252;
  private static final int GLOBALENV_SXP = 253;
  private static final int NILVALUE_SXP = 254;
  private static final int REFSXP = 255;

  private static final int HAS_ATTRIBUTES = 1 << 9;
  private static final int HAS_TAG = 1 << 10;

  /** At most what an object takes in the heap, beside its elements. */
  private static final int OBJECT_BYTES = 200;

  private final FileCursor in;
  private final RVectors vectors;
  private final List<RObject> references = new ArrayList<>();
  private int objectCount;
  private int depth;

  private Unserializer(FileCursor in, RVectors vectors) {
    this.in = in;
    this.vectors = vectors;
  }

  static RObject read(FileChannel file, long start) throws IOException {
    boolean isXdr = new FileCursor(file, start, start + 1, ByteOrder.BIG_ENDIAN).bytes(1)[0] == 'X';
    ByteOrder order = isXdr ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    FileCursor in = new FileCursor(file, start + "X\n".length(), file.size(), order);
    int version = in.next(4).getInt();
    FormatException.require(version == 2 || version == 3, "its version is neither 2 nor 3");
    in.skip(2 * Integer.BYTES); // The version of R that wrote it, and the oldest that reads it.
    Charset encoding = version == 2 ? UTF_8 : charset(in.bytes(in.next(4).getInt()));
    RObject root = new Unserializer(in, new RVectors(file, order, encoding)).item();
    if (in.remaining() > 0) {
      throw new FormatException("more follows its first object. Save one object with saveRDS.");
    }
    return root;
  }

  private static Charset charset(byte[] name) {
    try {
      Charset named = Charset.forName(new String(name, US_ASCII));
      // In the C locale R passes UTF-8 through unmarked.
      return named.equals(US_ASCII) ? UTF_8 : named;
    } catch (IllegalArgumentException e) {
      return UTF_8;
    }
  }

  private RObject item() throws IOException {
    return item(integer());
  }

  private RObject item(int flags) throws IOException {
    Limit.checkMemory((long) OBJECT_BYTES * Limit.OBJECTS.check(++objectCount));
    Limit.NESTING.check(++depth);
    RObject item =
        switch (flags & 0xff) {
          case NILVALUE_SXP -> RObject.NULL;
          case BASEENV_SXP, EMPTYENV_SXP, GLOBALENV_SXP, BASENAMESPACE_SXP -> RObject.OTHER;
          case MISSINGARG_SXP, UNBOUNDVALUE_SXP -> RObject.OTHER;
          case REFSXP -> reference(flags >>> 8 == 0 ? integer() : flags >>> 8);
          case SYMSXP -> remember(string(integer()));
          case RVectors.CHARSXP -> string(flags);
          case PERSISTSXP, PACKAGESXP, NAMESPACESXP -> {
            in.skip(Integer.BYTES);
            vectors.strings(in, length());
            yield remember(RObject.OTHER);
          }
          case LISTSXP -> pairs(flags);
          case CLOSXP, PROMSXP, LANGSXP, DOTSXP -> {
            pairs(flags);
            yield RObject.OTHER;
          }
          case ENVSXP -> environment();
          case ALTREP_SXP -> compact();
          default -> {
            RObject bare = vector(flags & 0xff);
            yield (flags & HAS_ATTRIBUTES) == 0 ? bare : bare.with(attributes());
          }
        };
    depth--;
    return item;
  }

  /** The types whose attributes follow them. */
  private RObject vector(int type) throws IOException {
    return switch (type) {
      case LGLSXP -> vectors.numbers(in, RObject.Type.LOGICAL, length());
      case INTSXP -> vectors.numbers(in, RObject.Type.INTEGER, length());
      case REALSXP -> vectors.numbers(in, RObject.Type.DOUBLE, length());
      case STRSXP -> vectors.strings(in, length());
      case VECSXP, EXPRSXP -> RObject.ofItems(items(length()));
      default -> {
        skipContent(type);
        yield RObject.OTHER;
      }
    };
  }

  private void skipContent(int type) throws IOException {
    switch (type) {
      case CPLXSXP -> in.skip(2 * Double.BYTES * length());
      case RAWSXP, SPECIALSXP, BUILTINSXP -> in.skip(length());
      case EXTPTRSXP -> {
        remember(RObject.OTHER);
        items(2);
      }
      case WEAKREFSXP -> remember(RObject.OTHER);
      case BCODESXP -> {
        in.skip(Integer.BYTES);
        skipByteCode();
      }
      default -> FormatException.require(type == S4SXP, "an object is of no known type");
    }
  }

  /** A chain of pairs, as a list that is named by their tags. A loop, since chains are long. */
  private RObject pairs(int firstFlags) throws IOException {
    List<RObject> values = new ArrayList<>();
    List<String> tags = new ArrayList<>();
    int flags = firstFlags;
    do {
      items((flags & HAS_ATTRIBUTES) == 0 ? 0 : 1);
      tags.add((flags & HAS_TAG) == 0 ? "" : symbolName(item()));
      values.add(item());
      flags = integer();
    } while ((flags & 0xff) == LISTSXP);
    item(flags);
    return RObject.ofItems(values).with(Map.of("names", RObject.ofStrings(tags)));
  }

  private Map<String, RObject> attributes() throws IOException {
    RObject pairs = item();
    List<String> names = pairs.type() == RObject.Type.LIST ? pairs.names() : List.of();
    Map<String, RObject> attributes = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      attributes.put(names.get(i), pairs.items().get(i));
    }
    return attributes;
  }

  private RObject environment() throws IOException {
    in.skip(Integer.BYTES); // Whether it is locked.
    int slot = references.size();
    remember(RObject.OTHER);
    items(3); // Its parent, and its variables as pairs or as a hash table.
    references.set(slot, RObject.OTHER.with(attributes()));
    return references.get(slot);
  }

  private RObject compact() throws IOException {
    List<RObject> classAndPackage = item().items();
    FormatException.require(!classAndPackage.isEmpty(), "a compact vector has no class");
    return RVectors.expand(symbolName(classAndPackage.get(0)), item()).with(attributes());
  }

  private void skipByteCode() throws IOException {
    Limit.NESTING.check(++depth);
    item();
    for (int constants = integer(); constants > 0; constants--) {
      int type = integer();
      if (type == BCODESXP) {
        skipByteCode();
      } else {
        skipCall(type);
      }
    }
    depth--;
  }

  /** Byte code writes its calls in a form of its own, so that they can share parts. */
  private void skipCall(int firstType) throws IOException {
    Limit.NESTING.check(++depth);
    int type = firstType;
    while (List.of(BCREPDEF, LANGSXP, LISTSXP, ATTRLANGSXP, ATTRLISTSXP).contains(type)) {
      if (type == BCREPDEF) {
        in.skip(Integer.BYTES);
        type = integer();
      }
      items(type == ATTRLANGSXP || type == ATTRLISTSXP ? 2 : 1);
      skipCall(integer());
      type = integer();
    }
    if (type == BCREPREF) {
      in.skip(Integer.BYTES);
    } else {
      item();
    }
    depth--;
  }

  private List<RObject> items(long count) throws IOException {
    in.requireRemaining(count * Integer.BYTES);
    List<RObject> items = new ArrayList<>();
    while (items.size() < count) {
      items.add(item());
    }
    return items;
  }

  /** A symbol, too, is held as a vector of one string. */
  private RObject string(int flags) throws IOException {
    String text = vectors.string(in, flags);
    return RObject.ofStrings(List.of(text == null ? "NA" : text));
  }

  private static String symbolName(RObject symbol) throws IOException {
    return symbol.length() == 1 ? String.join("", symbol.strings()) : "";
  }

  private RObject reference(int number) throws FormatException {
    FormatException.require(number >= 1 && number <= references.size(), "a reference is broken");
    return references.get(number - 1);
  }

  private RObject remember(RObject object) {
    references.add(object);
    return object;
  }

  /** Every element takes a byte at least, so a length beyond the file's is damage. */
  private long length() throws IOException {
    long length = integer();
    if (length == -1) {
      length = (long) integer() << 32 | Integer.toUnsignedLong(integer());
    }
    in.requireRemaining(length);
    return length;
  }

  private int integer() throws IOException {
    return in.next(4).getInt();
  }
}
