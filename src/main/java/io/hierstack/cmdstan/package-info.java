/**
 * Finds, installs, compiles for and runs CmdStan 2.27 or later, for any Stan program. Start at
 * {@link io.hierstack.cmdstan.CmdStan}.
 */
@NullMarked
package io.hierstack.cmdstan;

import org.jspecify.annotations.NullMarked;
