/** From a fit's weights and the models' predictions to each new row's forecast. */
@NullMarked
package io.hierstack.blending;

import org.jspecify.annotations.NullMarked;
