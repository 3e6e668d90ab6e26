/** The Gaussian-process study: how to weight the two modes of a posterior. */
@NullMarked
package io.hierstack.experiments.gp;

import org.jspecify.annotations.NullMarked;
