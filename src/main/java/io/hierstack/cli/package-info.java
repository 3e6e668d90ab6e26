/** Argument parsing and printing. The commands are API; these classes are not. */
@NullMarked
package io.hierstack.cli;

import org.jspecify.annotations.NullMarked;
