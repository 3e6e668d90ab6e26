/** Held-out log densities from posterior draws: PSIS-LOO and its relatives. */
@NullMarked
package io.hierstack.loo;

import org.jspecify.annotations.NullMarked;
