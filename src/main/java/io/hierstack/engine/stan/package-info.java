/** A weight model as a Stan program and its data. Not API. */
@NullMarked
package io.hierstack.engine.stan;

import org.jspecify.annotations.NullMarked;
