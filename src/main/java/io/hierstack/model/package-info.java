/** What a weight model is: the held-out densities, and a formula of terms and priors. */
@NullMarked
package io.hierstack.model;

import org.jspecify.annotations.NullMarked;
