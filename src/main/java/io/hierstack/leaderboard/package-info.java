/** How a blend's held-out losses compare with those of the usual ways to combine predictions. */
@NullMarked
package io.hierstack.leaderboard;

import org.jspecify.annotations.NullMarked;
