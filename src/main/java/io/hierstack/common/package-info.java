/** The exceptions and the progress listener that every other package shares. */
@NullMarked
package io.hierstack.common;

import org.jspecify.annotations.NullMarked;
