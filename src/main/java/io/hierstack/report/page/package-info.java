/** Self-contained HTML pages and their figures. Not API: they may change in any release. */
@NullMarked
package io.hierstack.report.page;

import org.jspecify.annotations.NullMarked;
