/** After the weights: whether they helped on rows they never saw, and what they predict. */
@NullMarked
package io.hierstack.evaluate;

import org.jspecify.annotations.NullMarked;
