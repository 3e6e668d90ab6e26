/** Ensembles for forecast hubs, read and written in the hubverse's format. */
@NullMarked
package io.hierstack.hub;

import org.jspecify.annotations.NullMarked;
