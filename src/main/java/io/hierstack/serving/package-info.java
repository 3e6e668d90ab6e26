/** A fit's weights without its training rows: a few well-chosen draws, and their saved form. */
@NullMarked
package io.hierstack.serving;

import org.jspecify.annotations.NullMarked;
