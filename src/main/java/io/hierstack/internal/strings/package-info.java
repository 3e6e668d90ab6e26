/** Numbers as text, and pieces of messages. */
@NullMarked
package io.hierstack.internal.strings;

import org.jspecify.annotations.NullMarked;
