/** Bayesian hierarchical stacking. Start at {@link io.hierstack.Stacking}. */
@NullMarked
package io.hierstack;

import org.jspecify.annotations.NullMarked;
