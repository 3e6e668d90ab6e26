/** A formula bound to its training data: levels, centres and bases. Not API. */
@NullMarked
package io.hierstack.encoding;

import org.jspecify.annotations.NullMarked;
