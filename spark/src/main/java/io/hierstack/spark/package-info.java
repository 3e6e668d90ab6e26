/** Hierarchical stacking as a stage of a Spark ML pipeline. */
@NullMarked
package io.hierstack.spark;

import org.jspecify.annotations.NullMarked;
