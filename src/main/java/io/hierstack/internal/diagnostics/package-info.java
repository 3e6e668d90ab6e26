/** The arithmetic behind R-hat, effective sample sizes, PSIS and checks of log densities. */
@NullMarked
package io.hierstack.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
