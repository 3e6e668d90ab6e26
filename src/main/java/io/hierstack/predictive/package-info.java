/** Predictive distributions, their mixtures, and reading them from users' predictions. */
@NullMarked
package io.hierstack.predictive;

import org.jspecify.annotations.NullMarked;
