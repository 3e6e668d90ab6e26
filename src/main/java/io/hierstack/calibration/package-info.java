/** Corrects the weighted mixture's centre, width and shape, or its class probabilities. */
@NullMarked
package io.hierstack.calibration;

import org.jspecify.annotations.NullMarked;
