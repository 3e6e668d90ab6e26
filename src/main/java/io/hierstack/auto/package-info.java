/** Chooses the inputs and the formula for {@code auto}, and keeps leaks out of them. */
@NullMarked
package io.hierstack.auto;

import org.jspecify.annotations.NullMarked;
