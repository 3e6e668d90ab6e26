/** Small helpers shared between packages. Not API: they may change in any release. */
@NullMarked
package io.hierstack.internal;

import org.jspecify.annotations.NullMarked;
