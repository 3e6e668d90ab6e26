/** Reads and writes flat Parquet tables. Field numbers and codes are those of parquet.thrift. */
@NullMarked
package io.hierstack.formats.parquet;

import org.jspecify.annotations.NullMarked;
