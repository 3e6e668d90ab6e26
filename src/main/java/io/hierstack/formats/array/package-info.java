/** Arrays of numbers with any number of axes, read from their files a box at a time. */
@NullMarked
package io.hierstack.formats.array;

import org.jspecify.annotations.NullMarked;
