/** The one rule that says whether a gain is real, and when the figures cannot say. */
@NullMarked
package io.hierstack.verdict;

import org.jspecify.annotations.NullMarked;
