/** The workings of the No-U-Turn sampler. Not API: {@code io.hierstack.nuts} is. */
@NullMarked
package io.hierstack.hmc;

import org.jspecify.annotations.NullMarked;
