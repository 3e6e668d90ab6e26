/** The No-U-Turn sampler, for any differentiable density. It knows nothing of stacking. */
@NullMarked
package io.hierstack.nuts;

import org.jspecify.annotations.NullMarked;
