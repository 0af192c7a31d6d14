/** Reads logcat and am start. */
@NullMarked
package dev.appflow.workbench.dump.logcat;

import org.jspecify.annotations.NullMarked;
