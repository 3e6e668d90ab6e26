/**
 * Constant weights from plain arrays: the methods that hierarchical stacking is compared with.
 *
 * <p>Throughout, {@code lpd[model][row]} holds log densities that are finite or -Inf, with no row
 * all -Inf, and {@code rowWeights} are not negative. A row with weight zero is left out.
 */
@NullMarked
package io.hierstack.baseline;

import org.jspecify.annotations.NullMarked;
