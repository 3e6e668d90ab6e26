/** Pages that show where each model is good, and a look at a table before any fit. */
@NullMarked
package io.hierstack.report;

import org.jspecify.annotations.NullMarked;
