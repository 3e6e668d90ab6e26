/** Fit directories: writing them, and opening those of every release. */
@NullMarked
package io.hierstack.saving;

import org.jspecify.annotations.NullMarked;
