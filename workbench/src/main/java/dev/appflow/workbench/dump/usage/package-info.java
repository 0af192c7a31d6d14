/** Reads dumpsys usagestats. */
@NullMarked
package dev.appflow.workbench.dump.usage;

import org.jspecify.annotations.NullMarked;
