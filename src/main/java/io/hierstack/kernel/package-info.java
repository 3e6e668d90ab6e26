/** The hottest loops, in single precision on the processor's vector unit. Not API. */
@NullMarked
package io.hierstack.kernel;

import org.jspecify.annotations.NullMarked;
