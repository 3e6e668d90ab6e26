/** Forecasts of many series from several origins: their horizons, and how to judge them. */
@NullMarked
package io.hierstack.panel;

import org.jspecify.annotations.NullMarked;
