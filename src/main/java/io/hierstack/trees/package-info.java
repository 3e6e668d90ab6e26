/** Boosts small trees on the log score of a mixture, on plain arrays. Not API. */
@NullMarked
package io.hierstack.trees;

import org.jspecify.annotations.NullMarked;
