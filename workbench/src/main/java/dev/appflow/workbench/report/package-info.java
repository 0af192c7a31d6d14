/** Self-contained HTML reports, and their tables as CSV. */
@NullMarked
package dev.appflow.workbench.report;

import org.jspecify.annotations.NullMarked;
