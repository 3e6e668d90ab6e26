/** Users' tables: read as R, pandas and spreadsheets save them, and written as plain CSV. */
@NullMarked
package io.hierstack.table;

import org.jspecify.annotations.NullMarked;
