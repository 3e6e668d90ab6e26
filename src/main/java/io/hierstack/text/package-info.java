/** Decodes delimited text, detects its dialect and splits it, for tables and draws alike. */
@NullMarked
package io.hierstack.text;

import org.jspecify.annotations.NullMarked;
