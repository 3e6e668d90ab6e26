/** A weight model as a Java density with hand-derived gradients. Not API. */
@NullMarked
package io.hierstack.engine.jvm;

import org.jspecify.annotations.NullMarked;
