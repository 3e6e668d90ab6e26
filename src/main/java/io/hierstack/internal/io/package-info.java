/** Safe output, JSON, hashes and the files inside the jar. */
@NullMarked
package io.hierstack.internal.io;

import org.jspecify.annotations.NullMarked;
