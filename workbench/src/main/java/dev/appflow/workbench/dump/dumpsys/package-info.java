/** Reads dumpsys meminfo and dumpsys activity. */
@NullMarked
package dev.appflow.workbench.dump.dumpsys;

import org.jspecify.annotations.NullMarked;
