/**
 * What the paper's studies share: settings, checkpoints, claims and output. This package and those
 * below it serve {@code hierstack reproduce}. Not API: they may change in any release.
 */
@NullMarked
package io.hierstack.experiments;

import org.jspecify.annotations.NullMarked;
