/** Arithmetic on plain arrays, and seeded random streams. */
@NullMarked
package io.hierstack.internal.math;

import org.jspecify.annotations.NullMarked;
