/** NumPy's .npy and .npz files. */
@NullMarked
package io.hierstack.formats.numpy;

import org.jspecify.annotations.NullMarked;
