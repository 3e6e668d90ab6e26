/** Reads the values in Excel workbooks, a row at a time. */
@NullMarked
package io.hierstack.formats.xlsx;

import org.jspecify.annotations.NullMarked;
