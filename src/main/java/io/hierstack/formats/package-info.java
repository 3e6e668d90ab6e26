/** Recognises users' files by their content, and holds what the readers of binary formats share. */
@NullMarked
package io.hierstack.formats;

import org.jspecify.annotations.NullMarked;
