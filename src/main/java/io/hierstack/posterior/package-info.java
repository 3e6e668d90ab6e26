/** From a fit's draws to weights and scores, a few inputs at a time. Not API. */
@NullMarked
package io.hierstack.posterior;

import org.jspecify.annotations.NullMarked;
