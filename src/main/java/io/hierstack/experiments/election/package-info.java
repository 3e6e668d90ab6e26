/** The paper's backtest of stacking on the polls of the 2016 US presidential election. Not API. */
@NullMarked
package io.hierstack.experiments.election;

import org.jspecify.annotations.NullMarked;
