/** Reads a device's event log, and picks from its replay what to show. */
@NullMarked
package dev.appflow.workbench.explain;

import org.jspecify.annotations.NullMarked;
