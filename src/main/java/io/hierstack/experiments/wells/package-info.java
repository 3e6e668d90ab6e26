/** The well-switching study: five logistic regressions, stacked in four ways. */
@NullMarked
package io.hierstack.experiments.wells;

import org.jspecify.annotations.NullMarked;
