package io.hierstack.formats;

import io.hierstack.common.InputException;

/** The distribution has these; a program that uses hierstack adds those that its files need. */
public enum OptionalLibrary {
  JHDF("io.jhdf:jhdf:0.13.0", "io.jhdf.HdfFile"),
  AIRCOMPRESSOR("io.airlift:aircompressor:2.0.3", "io.airlift.compress.Decompressor"),
  COMMONS_COMPRESS(
      "org.apache.commons:commons-compress:1.28.0",
      "org.apache.commons.compress.compressors.CompressorInputStream"),
  XZ("org.tukaani:xz:1.12", "org.tukaani.xz.XZ"),
  BROTLI("org.brotli:dec:0.1.2", "org.brotli.dec.BrotliInputStream");

  private final String coordinates;
  private final String knownClass;

  OptionalLibrary(String coordinates, String knownClass) {
    this.coordinates = coordinates;
    this.knownClass = knownClass;
  }

  /**
   * Call it from a class that mentions none of the library's types, before one that does.
   *
   * @param need what the library is for: "Reading NetCDF"
   */
  public void require(String need) {
    try {
      Class.forName(knownClass, false, OptionalLibrary.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new InputException(
          need
              + " needs an optional library. Add the dependency "
              + coordinates
              + " to your build; on the module path, also name it in --add-modules.",
          e);
    }
  }
}
