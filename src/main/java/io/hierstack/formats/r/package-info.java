/** Reads the data in R's .rds and .RData files, and evaluates nothing. */
@NullMarked
package io.hierstack.formats.r;

import org.jspecify.annotations.NullMarked;
