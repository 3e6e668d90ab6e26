/** Posterior draws: their files, and whether the chains that made them converged. */
@NullMarked
package io.hierstack.draws;

import org.jspecify.annotations.NullMarked;
