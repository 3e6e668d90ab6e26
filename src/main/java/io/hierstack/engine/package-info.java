/** What the two engines have in common. */
@NullMarked
package io.hierstack.engine;

import org.jspecify.annotations.NullMarked;
