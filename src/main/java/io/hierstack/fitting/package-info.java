/** Learns weights by any method, and scores them on the training rows. */
@NullMarked
package io.hierstack.fitting;

import org.jspecify.annotations.NullMarked;
