/**
 * The Python package's way into the library: requests and replies over a pair of streams. {@link
 * io.hierstack.bridge.Bridge} describes the protocol.
 */
@NullMarked
package io.hierstack.bridge;

import org.jspecify.annotations.NullMarked;
