/** The covariate-shift study: which weights need density ratios, with closed forms to check by. */
@NullMarked
package io.hierstack.experiments.shift;

import org.jspecify.annotations.NullMarked;
