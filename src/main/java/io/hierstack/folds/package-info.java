/** Which rows belong together, and how rows are dealt into folds. */
@NullMarked
package io.hierstack.folds;

import org.jspecify.annotations.NullMarked;
