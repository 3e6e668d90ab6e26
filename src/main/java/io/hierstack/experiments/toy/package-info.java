/** The toy study: two mixtures of uniforms, where stacking has a closed form. */
@NullMarked
package io.hierstack.experiments.toy;

import org.jspecify.annotations.NullMarked;
