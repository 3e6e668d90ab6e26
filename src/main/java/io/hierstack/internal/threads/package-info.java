/** Parallel loops and values that are computed once. */
@NullMarked
package io.hierstack.internal.threads;

import org.jspecify.annotations.NullMarked;
