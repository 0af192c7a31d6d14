/** Reads copies of /proc files. */
@NullMarked
package dev.appflow.workbench.dump.proc;

import org.jspecify.annotations.NullMarked;
